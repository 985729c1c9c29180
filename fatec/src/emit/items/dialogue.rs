//! A story's speakers and tags.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Emitter;
use crate::emit::tokens::{ident, number};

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

                fn find_speaker(id: &str) -> Option<(u32, &'static str)> {
                    <Script as rt::Script>::tables().find_speaker(id)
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
        let docs = speakers
            .map(|speaker| self.declared_doc(speaker.span, &format!("`({}: ...)`", speaker.name)));
        let own = quote!(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash);
        let derives = self.derives_holding(std::iter::empty(), own);
        (!names.is_empty()).then(|| {
            quote! {
                /// Who says a paragraph: see `Text::speaker`.
                #derives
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
        let (variants, form) = self.variants(tags, &self.story.names.tags, None);
        reflection.extend(form.reflected(&quote!(Tag)));
        let held = tags.iter().flat_map(|tag| &tag.parameters);
        let derives = self.derives_holding(held, quote!(Clone, Debug, PartialEq, PartialOrd));
        Some(quote! {
            /// The tags of paragraphs and labels: see `Text::tags`.
            #derives
            pub enum Tag { #(#variants),* }
        })
    }
}
