//! The way from each generated type to the runtime's `Data` and back, for whatever shows or saves
//! values. None of it is run, or linked, unless the host does one of those.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::emit::tokens::{ident, numbered, with_values};

/// The most fields that one function lists, since rustc's time grows with the square of its size.
const FIELDS: usize = 200;

/// A generated type, as the runtime sees it.
pub(super) enum Form<'s> {
    /// A subtype: the same as the value in it.
    Transparent,
    /// An extra type, with its name.
    Extra(String),
    /// Each field with its name in the story.
    Record(Vec<(Ident, &'s str)>),
    Variants(Vec<Variant<'s>>),
}

pub(super) struct Variant<'s> {
    pub ident: Ident,
    /// What the story calls it, or a description in the story's terms.
    name: &'s str,
    types: Vec<TokenStream>,
}

impl<'s> Variant<'s> {
    pub fn new(rust_name: &str, name: &'s str, types: Vec<TokenStream>) -> Self {
        Self { ident: ident(rust_name), name, types }
    }

    pub fn definition(&self) -> TokenStream {
        with_values(&self.ident, &self.types)
    }
}

impl Form<'_> {
    /// Both ways, for the type at `path`.
    pub fn reflected(&self, path: &TokenStream) -> TokenStream {
        let (shown, value) = (self.shown(path), self.restoration());
        if self.is_absent() {
            return shown;
        }
        quote!(#shown impl rt::Restore for #path { fn from_data(data: &rt::Data) -> Option<Self> { #value } })
    }

    /// The way to `Data` alone, for a type that no save holds.
    pub fn shown(&self, path: &TokenStream) -> TokenStream {
        let data = match self {
            _ if self.is_absent() => return quote!(impl rt::Absent for #path {}),
            Form::Transparent => quote!(rt::Reflect::to_data(&self.0)),
            Form::Extra(name) => quote!(rt::Data::Extra(Str::from_static(#name), self.0.clone())),
            Form::Record(fields) if fields.len() <= FIELDS => record(fields),
            Form::Record(fields) => {
                let parts = fields.chunks(FIELDS).map(record);
                quote!(rt::Data::long_record(&[#(&|| #parts),*]))
            }
            Form::Variants(variants) => {
                let arms = variants.iter().map(|Variant { ident, name, types }| {
                    let values = numbered("value", types.len());
                    let pattern = with_values(ident, &values);
                    quote!(Self::#pattern => rt::Data::variant(#name, &[#(#values),*]))
                });
                quote!(match self { #(#arms),* })
            }
        };
        quote!(impl rt::Reflect for #path { fn to_data(&self) -> rt::Data { #data } })
    }

    fn is_absent(&self) -> bool {
        matches!(self, Form::Variants(variants) if variants.is_empty())
    }

    fn restoration(&self) -> TokenStream {
        match self {
            Form::Transparent | Form::Extra(_) => quote!(rt::restore(data).map(Self)),
            Form::Record(fields) if fields.is_empty() => {
                quote!(rt::refill(data, &mut []).map(|()| Self {}))
            }
            Form::Record(fields) => {
                let fields = fields.iter().map(|field| &field.0);
                quote! {
                    let mut value = <Self as Default>::default();
                    rt::refill(data, &mut [#(&mut value.#fields),*])?;
                    Some(value)
                }
            }
            Form::Variants(variants) => {
                let arms = variants.iter().map(|Variant { ident, name, types }| {
                    let names = numbered("value", types.len());
                    let value = with_values(
                        ident,
                        &names.iter().map(|it| quote!(rt::restore(#it)?)).collect::<Vec<_>>(),
                    );
                    quote!((#name, [#(#names),*]) => Some(Self::#value))
                });
                quote!(match rt::variant_of(data)? { #(#arms,)* _ => None })
            }
        }
    }
}

fn record(fields: &[(Ident, &str)]) -> TokenStream {
    let fields = fields.iter().map(|(ident, name)| quote!((#name, &self.#ident)));
    quote!(rt::Data::record(&[#(#fields),*]))
}
