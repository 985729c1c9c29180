//! `Story`, the type that a host holds, and the list of what the module exports.

use proc_macro2::TokenStream;
use quote::quote;

use crate::generate::code::Code;
use crate::generate::spelling::{Case, Namespace};
use crate::generate::{Generator, Purpose};
use crate::program::{Program, Type};

impl Generator<'_> {
    pub(in crate::generate) fn story_type(&mut self) -> TokenStream {
        let story = if self.purpose == Purpose::Player {
            quote!(
                pub struct Story;
            )
        } else {
            self.host_interface()
        };
        let playable = (!self.facts.calls_host).then(|| {
            quote! {
                impl rt::Playable for Story {
                    type Script = Script;

                    #[inline]
                    fn resume(frame: &mut Frame, g: &mut Globals, heap: &mut Heap, cx: &mut Context) -> Trapped<Step> {
                        resume(frame, g, heap, cx)
                    }
                }
            }
        });
        quote! {
            #story

            /// What `advance` returns.
            pub type Event = rt::Event<Effect, Command, Input>;

            /// A text with this story's effects.
            pub type Text = rt::Text<Effect>;

            type Context = rt::Context<Script>;
            type Frame = rt::Frame<Locals>;

            /// Names this story's types for the runtime.
            #[derive(Clone, Debug)]
            pub struct Script;

            impl rt::Script for Script {
                type Globals = Globals;
                type Heap = Heap;
                type Locals = Locals;
                type Effect = Effect;
                type Command = Command;
                type Input = Input;

                fn tables() -> &'static rt::Tables {
                    TABLES.get_or_init(tables)
                }

                fn end_locals(heap: &mut Heap) {
                    heap.end_locals();
                }
            }

            #playable
        }
    }

    fn host_interface(&mut self) -> TokenStream {
        let (advance, starts) = (self.advance_methods(), self.start_methods());
        let (saves, save_host) = self.save_methods();
        quote! {
            /// The whole state of one playthrough. A clone goes on from the same place.
            ///
            /// ```text
            /// let mut story = Story::new(seed);
            /// loop {
            ///     match story.advance()? {
            ///         Event::Text(text) => println!("{text}"),
            ///         Event::Choice(options) => story.choose(pick(&options))?,
            ///         Event::Prompt(prompt) => story.answer(&ask(&prompt))?,
            ///         Event::End => break,
            ///         _ => {}
            ///     }
            /// }
            /// ```
            #[derive(Clone)]
            pub struct Story {
                machine: rt::Machine<Script>,
            }

            impl Story {
                /// The story before its first line. One seed always gives the same random numbers.
                pub fn new(seed: u64) -> Self {
                    Self { machine: rt::Machine::new(seed) }
                }

                #advance

                /// Takes an option of the open choice, counting from 0.
                pub fn choose(&mut self, index: usize) -> Result<(), rt::InputError> {
                    self.machine.choose(index)
                }

                /// Answers the open prompt with a line as a player would type it.
                pub fn answer(&mut self, line: &str) -> Result<(), rt::InputError> {
                    self.machine.answer(line)
                }

                /// Answers the open int prompt.
                pub fn answer_int(&mut self, number: i64) -> Result<(), rt::InputError> {
                    self.machine.answer_int(number)
                }

                /// Answers the open float prompt.
                pub fn answer_float(&mut self, number: f64) -> Result<(), rt::InputError> {
                    self.machine.answer_float(number)
                }

                /// The globals and externals as they are now.
                pub fn globals(&self) -> &Globals {
                    &self.machine.globals
                }

                /// The globals and externals, to change. A global's initial value is stored when the
                /// story reaches its declaration, so give a new story its settings through externals.
                pub fn globals_mut(&mut self) -> &mut Globals {
                    &mut self.machine.globals
                }

                /// Makes `advance` return `Event::Busy` after this many loop rounds, visits and jumps
                /// without another event. `None`, the default, sets no limit.
                pub fn set_budget(&mut self, steps: Option<u64>) {
                    self.machine.set_budget(steps);
                }

                /// Sets how much of the calling thread's stack recursive lambdas may use before they
                /// fault. The default is 1 MiB on Unix, and half of that elsewhere.
                pub fn set_stack_limit(&mut self, bytes: usize) {
                    self.machine.set_stack_limit(bytes);
                }

                #saves

                #starts
            }

            #save_host

            impl ::core::fmt::Debug for Story {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    f.debug_struct("Story").field("globals", self.globals()).finish_non_exhaustive()
                }
            }
        }
    }

    fn advance_methods(&self) -> TokenStream {
        let alone = (!self.facts.calls_host).then(|| {
            quote! {
                /// Runs to the next event and no further. At an open choice or prompt, or after the
                /// end, it returns that again.
                pub fn advance(&mut self) -> Result<Event, rt::Fault> {
                    self.machine.advance(resume)
                }
            }
        });
        let hosted = self.has_host().then(|| {
            let host = self.facts.calls_host.then(|| quote!(, host));
            quote! {
                /// Runs to the next event and no further, asking `host` for extra computations. At an
                /// open choice or prompt, or after the end, it returns that again.
                pub fn advance_with(&mut self, host: &mut impl Host) -> Result<Event, rt::Fault> {
                    self.machine.advance(|frame, g, heap, cx| resume(frame, g, heap, cx #host))
                }
            }
        });
        quote!(#alone #hosted)
    }

    fn start_methods(&mut self) -> TokenStream {
        let program = self.program;
        let sequences = program.sequences.iter();
        let sequences: Vec<_> =
            sequences.filter(|(id, it)| *id != Program::TOP_LEVEL && !it.is_instruction).collect();
        let names: Vec<_> =
            sequences.iter().map(|(_, sequence)| format!("start_{}", sequence.name)).collect();
        let names = Namespace::default().claim_all(
            &mut self.names.speller,
            names.iter().map(String::as_str),
            Case::Kept,
        );
        let mut methods = TokenStream::new();
        for ((id, sequence), method) in sequences.into_iter().zip(names) {
            self.scope = Default::default();
            let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
            for &local in &sequence.parameters {
                let (name, ty) = (self.local_name(local), &program.locals[local].ty);
                let (rust_type, converts) =
                    (self.rust_type(ty), matches!(ty, Type::String | Type::Text));
                parameters.push(if converts {
                    quote!(#name: impl Into<#rust_type>)
                } else {
                    quote!(#name: #rust_type)
                });
                arguments.push(Code::value(if converts {
                    quote!(#name.into())
                } else {
                    quote!(#name)
                }));
            }
            let doc = format!(
                "Drops whatever is running, keeps the globals, and goes on at `{}`.",
                sequence.name
            );
            let (doc, frame) = (self.doc(&doc), self.frame(id, &arguments));
            methods.extend(quote!(#doc pub fn #method(&mut self, #(#parameters),*) { self.machine.start(#frame); }));
        }
        methods
    }

    /// A glob of this module gives way to the host's own names, which a list of names would not.
    pub(in crate::generate) fn exports(&self) -> TokenStream {
        let (names, derived) = (&self.names, &self.derived);
        let mut exported =
            vec![quote!(Command), quote!(Effect), quote!(Globals), quote!(Input), quote!(Story)];
        exported.extend(self.has_host().then(|| quote!(Host)));
        exported.extend(self.stores_extras().then(|| quote!(SaveHost)));
        exported.extend((self.purpose == Purpose::Player).then(|| quote!(supply_tables)));
        let pointers = derived.pointers.values().map(|it| &it.name);
        let callables = derived
            .lambdas
            .values()
            .map(|it| &it.name)
            .chain(derived.sequences.values().map(|it| &it.name));
        exported.extend(pointers.chain(callables).map(|name| quote!(#name)));
        let declared = [&names.subtypes, &names.structs, &names.enums, &names.extra_types];
        exported.extend(declared.iter().any(|names| !names.is_empty()).then(|| quote!(types::*)));
        // Were the aliases public, `use fate_runtime::Event` beside a story would draw a warning.
        quote! {
            pub mod exports {
                pub use super::{#(#exported),*};
                pub(crate) use super::{Event, Text};
            }
        }
    }
}
