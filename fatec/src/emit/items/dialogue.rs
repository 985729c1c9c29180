//! A story's speakers and tags.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Emitter;
use crate::emit::tokens::{ident, number};
use crate::emit::types::Module;

impl Emitter<'_> {
    pub(super) fn dialogue(&self, reflection: &mut TokenStream) -> TokenStream {
        let (speakers, tags) = (self.speakers(), self.tags(reflection));
        let undeclared = quote!(rt::Undeclared);
        let speaker = if speakers.is_some() { quote!(Speaker) } else { undeclared.clone() };
        let tag = if tags.is_some() { quote!(Tag) } else { undeclared };
        let lookup = speakers.is_some().then(|| {
            quote! {
                fn speaker(index: u32) -> Option<Speaker> {
                    Speaker::ALL.get(index as usize).copied()
                }
            }
        });
        quote! {
            #speakers
            #tags

            impl rt::Dialogue for Effect {
                type Speaker = #speaker;
                type Tag = #tag;
                #lookup
            }
        }
    }

    fn speakers(&self) -> Option<TokenStream> {
        let (speakers, count) =
            (self.program.speakers.values(), number(self.program.speakers.len()));
        let names: Vec<_> = self.story.names.speakers.iter().map(|name| ident(name)).collect();
        let docs = speakers.map(|speaker| self.doc(&format!("`({}: ...)`", speaker.name)));
        (!names.is_empty()).then(|| {
            quote! {
                /// Who says a paragraph: see `Text::speaker`.
                #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
                pub enum Speaker { #(#docs #names),* }

                impl Speaker {
                    /// In the order of their declarations.
                    pub const ALL: [Self; #count] = [#(Self::#names),*];
                }
            }
        })
    }

    fn tags(&self, reflection: &mut TokenStream) -> Option<TokenStream> {
        let tags = Some(self.program.tags.values().as_slice()).filter(|tags| !tags.is_empty())?;
        let (variants, form) = self.variants(tags, &self.story.names.tags, Module::Main);
        reflection.extend(form.reflected(&quote!(Tag)));
        Some(quote! {
            /// The tags of paragraphs and labels: see `Text::tags`.
            #[derive(Clone, Debug, PartialEq, PartialOrd)]
            pub enum Tag { #(#variants),* }
        })
    }
}
