//! `Story`, the type that a host holds.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Emitter;
use crate::emit::tokens::ident;
use crate::lowered::{Interface, Start};
use crate::program::{Sequence, Type};

impl Emitter<'_> {
    pub(super) fn story_type(&self) -> TokenStream {
        let story = self.story.interface.as_ref().map_or(
            quote!(
                pub struct Story;
            ),
            |it| self.host_interface(it),
        );
        quote! {
            #story

            /// What `advance` returns.
            pub type Event = rt::Event<Effect, Command, Input>;

            /// A text with this story's effects.
            pub type Text = rt::Text<Effect>;
        }
    }

    fn host_interface(&self, interface: &Interface) -> TokenStream {
        let (advance, starts) =
            (self.advance_methods(), interface.starts.iter().map(|start| self.start_method(start)));
        let computes = interface.computes.iter().map(|compute| self.compute_method(compute));
        let (world, story_trait) = (self.world_methods(), self.story_trait());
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

                /// The globals and externals, to change. A global of version 1 gets its initial value
                /// when the story reaches its declaration, so give a new story its settings through externals.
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

                #world

                #(#starts)*

                #(#computes)*
            }

            #story_trait

            #save_host

            impl ::core::fmt::Debug for Story {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    f.debug_struct("Story").field("globals", self.globals()).finish_non_exhaustive()
                }
            }
        }
    }

    fn advance_methods(&self) -> TokenStream {
        let alone = (!self.story.calls_host).then(|| {
            quote! {
                /// Runs to the next event and no further. At an open choice or prompt, or after the
                /// end, it returns that again.
                #[inline(always)]
                pub fn advance(&mut self) -> Result<Event, rt::Fault> {
                    self.machine.advance(resume)
                }
            }
        });
        let hosted = self.story.has_host().then(|| {
            let (name, host) = match self.story.calls_host {
                true => (quote!(mut host), Some(quote!(, &mut host))),
                false => (quote!(_host), None),
            };
            quote! {
                /// Runs to the next event and no further, asking `host` for extra computations. At an
                /// open choice or prompt, or after the end, it returns that again.
                #[inline(always)]
                pub fn advance_with(&mut self, #name: &mut (impl Host + ?Sized)) -> Result<Event, rt::Fault> {
                    self.machine.advance(|frame, g, heap, cx| resume(frame, g, heap, cx #host))
                }
            }
        });
        quote!(#alone #hosted)
    }

    /// As a method declares them, and as it passes them on.
    pub(super) fn host_parameters(
        &self,
        parameters: &[(String, Type)],
    ) -> (Vec<TokenStream>, Vec<TokenStream>) {
        let parameters =
            parameters.iter().map(|(name, ty)| match (ident(name), self.rust_type(ty)) {
                (name, rust_type) if matches!(ty, Type::String | Type::Text) => {
                    (quote!(#name: impl Into<#rust_type>), quote!(#name.into()))
                }
                (name, rust_type) => (quote!(#name: #rust_type), quote!(#name)),
            });
        parameters.unzip()
    }

    fn start_method(&self, start: &Start) -> TokenStream {
        let (parameters, arguments) = self.host_parameters(&start.parameters);
        let Sequence { name, span, .. } = &self.program.sequences[start.sequence];
        let doc = self.declared_doc(
            *span,
            &format!(
                "Drops whatever the current conversation is running, and goes on at `{name}`."
            ),
        );
        let (method, frame) = (ident(&start.method), self.frame(start.sequence, &arguments));
        quote!(#doc pub fn #method(&mut self, #(#parameters),*) { self.machine.start(#frame); })
    }
}
