//! The methods of `Story` for a game with many conversations, and its `FateStory`.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Emitter;
use crate::emit::tokens::ident;
use crate::emit::types::world_name;
use crate::lowered::Compute;
use crate::program::Id;

impl Emitter<'_> {
    /// They are inline, so that rustc makes no code for those that the host leaves unused.
    pub(super) fn world_methods(&self) -> TokenStream {
        let names = self.program.globals.values().map(|global| &global.name);
        let fields: Vec<_> = self.story.names.globals.iter().map(|name| ident(name)).collect();
        let both = if fields.is_empty() { quote!(_, _) } else { quote!(old, new) };
        quote! {
            /// Drops whatever the current conversation is running, and goes on at a sequence that
            /// has no parameters.
            #[inline]
            pub fn start(&mut self, sequence: &str) -> Result<(), rt::StartError> {
                self.machine.start_named(sequence)
            }

            /// The names that `start` accepts.
            #[inline]
            pub fn sequences(&self) -> Vec<&'static str> {
                self.machine.sequences()
            }

            /// Makes the conversation of that name the current one. A new one is at its end.
            #[inline]
            pub fn switch_to(&mut self, conversation: &str) {
                self.machine.switch_to(conversation);
            }

            /// The name of the current conversation. A story begins in `"main"`.
            #[inline]
            pub fn conversation(&self) -> &str {
                self.machine.conversation()
            }

            /// The names of all conversations, in order.
            #[inline]
            pub fn conversations(&self) -> Vec<&str> {
                self.machine.conversations()
            }

            /// Ends a conversation and forgets it, or returns false if there is none of that name.
            /// `"main"` is never forgotten, and becomes the current one if that is closed.
            #[inline]
            pub fn close(&mut self, conversation: &str) -> bool {
                self.machine.close(conversation)
            }

            /// The conversations that loading could not resume, each with the reason.
            #[inline]
            pub fn lost_conversations(&self) -> &[(String, String)] {
                self.machine.lost_conversations()
            }

            /// Withdraws the open choice or prompt. The next `advance` gathers it again, from the
            /// globals as they are then, and with the same chance and varies.
            #[inline]
            pub fn refresh(&mut self) {
                self.machine.refresh();
            }

            /// The story's names for the globals that differ from what they were at the last call.
            /// The first call on a new or loaded story names them all.
            #[inline]
            pub fn changed_globals(&mut self) -> Vec<&'static str> {
                self.machine.changed_globals(&[#(#names),*], |#both| Vec::from([#(old.#fields != new.#fields),*]))
            }
        }
    }

    pub(super) fn compute_method(&self, compute: &Compute) -> TokenStream {
        let computation = &self.program.computations[compute.computation];
        let (mut parameters, arguments) = self.host_parameters(&compute.parameters);
        let function = ident(&self.story.names.computations[compute.computation.index()]);
        let world = self.shared_world().map(|it| ident(world_name(it)));
        let mut call = quote!(computations::#function(#(#arguments,)* 0, #(#world),*));
        if compute.asks_host {
            parameters.push(quote!(mut host: &mut (impl Host + ?Sized)));
            call = quote!({ let host = &mut host; #call });
        } else {
            call = self.without_host(call);
        }
        let doc = format!("The value of `{}` now. Asking changes nothing.", computation.name);
        let (doc, method) = (self.declared_doc(computation.span, &doc), ident(&compute.method));
        let (heap, result) = (
            crate::emit::tokens::parameter("heap", self.story.uses_heap),
            self.rust_type(&computation.body.ty),
        );
        quote! {
            #doc
            #[inline]
            pub fn #method(&self, #(#parameters),*) -> Result<#result, rt::Fault> {
                self.machine.compute(|g, #heap, cx| #call)
            }
        }
    }

    /// Each method calls the one that `Story` has of its own.
    pub(super) fn story_trait(&self) -> TokenStream {
        let (calls_host, stores_extras) = (self.story.calls_host, self.stores_extras());
        let bound = match (stores_extras, calls_host) {
            (true, _) => quote!(SaveHost+),
            (false, true) => quote!(Host+),
            (false, false) => quote!(),
        };
        let advance = match calls_host {
            true => quote!(
                fn advance_with(&mut self, host: &mut H) -> Result<Event, rt::Fault> {
                    self.advance_with(host)
                }
            ),
            false => quote!(
                fn advance_with(&mut self, _: &mut H) -> Result<Event, rt::Fault> {
                    self.advance()
                }
            ),
        };
        let (host, [save, load, recover]) = match stores_extras {
            true => (
                quote!(host),
                [
                    quote!(save_with(host)),
                    quote!(load_with(bytes, host)),
                    quote!(recover_with(bytes, host)),
                ],
            ),
            false => (quote!(_), [quote!(save()), quote!(load(bytes)), quote!(recover(bytes))]),
        };
        let languages = self.program.is_translated().then(|| {
            quote! {
                fn language_codes(&self) -> Vec<&'static str> { Language::ALL.map(Language::code).to_vec() }
                fn set_language_code(&mut self, code: &str) -> bool {
                    Language::from_code(code).map(|it| self.set_language(it)).is_some()
                }
            }
        });
        quote! {
            impl<H: #bound ?Sized> rt::FateStory<H> for Story {
                type Effect = Effect;
                type Command = Command;
                type Input = Input;
                type Globals = Globals;

                #advance
                fn save_with(&self, #host: &mut H) -> Vec<u8> { self.#save }
                fn load_with(bytes: &[u8], #host: &mut H) -> Result<Self, rt::LoadError> { Self::#load }
                fn recover_with(bytes: &[u8], #host: &mut H) -> Result<rt::Recovered<Self>, rt::LoadError> { Self::#recover }
                #languages
                rt::forward_story_methods!();
            }
        }
    }
}
