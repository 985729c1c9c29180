//! Attaches the story's names to its values, for whatever shows or saves them.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::generate::weight::PART;
use crate::generate::{Generator, code};

/// A generated type, as the runtime sees it.
#[derive(Debug)]
pub(super) struct Reflected {
    pub path: TokenStream,
    pub form: Form,
}

#[derive(Debug)]
pub(super) enum Form {
    /// A subtype: the same as the value in it.
    Transparent,
    /// An extra type, with its name.
    Extra(String),
    /// Each field with its name in the story.
    Record(Vec<(Ident, String)>),
    Variants(Vec<Variant>),
}

#[derive(Clone, Debug)]
pub(super) struct Variant {
    pub ident: Ident,
    /// What the story calls it, or a description in the story's terms.
    pub name: String,
    pub types: Vec<TokenStream>,
}

impl Variant {
    pub fn new(ident: &Ident, name: impl Into<String>, types: Vec<TokenStream>) -> Self {
        Self { ident: ident.clone(), name: name.into(), types }
    }

    pub fn definition(&self) -> TokenStream {
        code::with_values(&self.ident, &self.types)
    }
}

impl Generator<'_> {
    pub(super) fn reflect(&mut self, path: TokenStream, form: Form) {
        self.derived.reflected.push(Reflected { path, form });
    }

    pub(in crate::generate) fn reflection(&self) -> TokenStream {
        let impls = self.derived.reflected.iter().map(|Reflected { path, form }| {
            let data = to_data(form);
            quote!(impl rt::Reflect for #path { fn to_data(&self) -> rt::Data { #data } })
        });
        let restoration = self.restoration();
        quote! {
            /// The story's names for its values.
            mod reflection { use super::*; #(#impls)* #restoration }
        }
    }
}

fn to_data(form: &Form) -> TokenStream {
    match form {
        Form::Transparent => quote!(rt::Reflect::to_data(&self.0)),
        Form::Extra(name) => quote!(rt::Data::Extra(Str::from_static(#name), self.0.clone())),
        Form::Record(fields) if fields.len() <= PART => record(fields),
        Form::Record(fields) => {
            let parts = fields.chunks(PART).map(record);
            quote!(rt::Data::long_record(&[#(&|| #parts),*]))
        }
        Form::Variants(variants) if variants.is_empty() => quote!(match *self {}),
        Form::Variants(variants) => {
            let arms = variants.iter().map(|Variant { ident, name, types }| {
                let values: Vec<_> =
                    (1..=types.len()).map(|number| format_ident!("value_{number}")).collect();
                let pattern = code::with_values(ident, &values);
                quote!(Self::#pattern => rt::Data::variant(#name, &[#(#values),*]))
            });
            quote!(match self { #(#arms),* })
        }
    }
}

fn record(fields: &[(Ident, String)]) -> TokenStream {
    let fields = fields.iter().map(|(ident, name)| quote!((#name, &self.#ident)));
    quote!(rt::Data::record(&[#(#fields),*]))
}
