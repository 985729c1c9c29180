//! What only a translated story has.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Emitter;
use crate::emit::tokens::{ident, number};
use crate::program::{Id, Type};

impl Emitter<'_> {
    /// The enum, and the methods of `Story`. The player has neither, so that a new language
    /// compiles nothing.
    pub(super) fn language(&self) -> Option<TokenStream> {
        let translations = &self.program.translations;
        self.story.interface.as_ref().filter(|_| self.program.is_translated())?;
        let codes: Vec<_> = translations.codes().collect();
        let names: Vec<_> = self.story.names.languages.iter().map(|name| ident(name)).collect();
        let (docs, count) =
            (codes.iter().map(|code| self.doc(&format!("`{code}`"))), number(codes.len()));
        let own = quote!(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash);
        let derives = self.derives_holding(std::iter::empty(), own);
        Some(quote! {
            /// The language that the story is written in, and those of its translations.
            #derives
            pub enum Language { #[default] #(#docs #names),* }

            impl Language {
                /// The source first, and then in the order of their codes.
                pub const ALL: [Self; #count] = [#(Self::#names),*];

                /// Its tag, such as `pt-BR`.
                pub fn code(self) -> &'static str {
                    [#(#codes),*][self as usize]
                }

                /// The one that suits a tag best: `pt-BR` falls back to `pt`.
                pub fn from_code(code: &str) -> Option<Self> {
                    Some(Self::ALL[rt::find_language(Self::ALL.map(Self::code).into_iter(), code)?])
                }
            }

            impl Story {
                /// The language that the story is shown in. A new or a loaded one is in the source.
                pub fn language(&self) -> Language {
                    Language::ALL[self.machine.language()]
                }

                /// Changes what is shown and nothing else. `advance` gives an open choice or prompt
                /// again in the new language.
                pub fn set_language(&mut self, language: Language) {
                    self.machine.set_language(language as usize);
                }

                /// A text from a global or a command, which is in the source language, in the
                /// present one.
                pub fn translate(&self, text: &Text) -> Text {
                    self.machine.translate(text)
                }
            }
        })
    }

    /// Items of `Script`. Any enumeration or bool can be selected on, so that an edit to a
    /// translation changes no code.
    pub(super) fn selectors(&self) -> Option<TokenStream> {
        let program = Some(self.program).filter(|it| it.is_translated())?;
        let globals = program.globals.iter().filter(|it| program.selector_keys(&it.1.ty).is_some());
        let arms = globals.map(|(id, global)| {
            let (rank, name) = (number(id.index()), ident(&self.story.names.globals[id.index()]));
            match global.ty {
                Type::Enum(_) => quote!(#rank => g.#name.name(),),
                Type::Bool => quote!(#rank => rt::bool_name(g.#name),),
                _ => quote!(#rank => rt::bool_name(g.#name.0),),
            }
        });
        Some(quote! {
            const IS_TRANSLATED: bool = true;

            #[allow(unused_variables)]
            fn selector(global: u32, g: &Globals) -> &'static str {
                match global { #(#arms)* _ => "" }
            }
        })
    }
}
