//! The way from each generated type to the runtime's `Data` and back, for whatever shows or saves
//! values. None of it is run, or linked, unless the host does one of those.

use fate_runtime::support::grouped;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::emit::tokens::{ident, number, numbered, tuple, with_values};

/// The most fields that one function lists, since rustc's time grows with the square of its size.
pub(super) const FIELDS: usize = 200;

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
    /// How deep in tuples the variables of a wide frame are.
    depth: usize,
}

impl<'s> Variant<'s> {
    pub fn new(rust_name: &str, name: &'s str, types: Vec<TokenStream>) -> Self {
        Self { ident: ident(rust_name), name, types, depth: 0 }
    }

    pub fn of_frame(name: &'s str, slots: Vec<TokenStream>) -> Self {
        let depth = grouped(vec![0; slots.len()], &|depths| depths[0] + 1)[0];
        Self { depth, ..Self::new(name, name, grouped(slots, &|types| tuple(&types))) }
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
                let arms = variants.iter().map(|Variant { ident, name, types, depth }| {
                    let values = numbered("value", types.len());
                    let pattern = with_values(ident, &values);
                    let flat =
                        (*depth > 0).then(|| number(*depth)).map(|it| quote!(.ungrouped(#it)));
                    quote!(Self::#pattern => rt::Data::variant(#name, &[#(#values),*]) #flat)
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
            Form::Record(fields) if fields.len() > FIELDS => {
                let parts = fields.chunks(FIELDS).map(|part| {
                    let fields = part.iter().map(|field| &field.0);
                    quote!(|value, data| rt::refill(data, &mut [#(&mut value.#fields),*]))
                });
                let size = number(FIELDS);
                quote!(rt::restore_long::<Self>(data, #size, &[#(#parts),*]))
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
                let arms = variants.iter().map(|Variant { ident, name, types, depth }| {
                    let names = numbered("value", types.len());
                    let value = with_values(
                        ident,
                        &names.iter().map(|it| quote!(rt::restore(#it)?)).collect::<Vec<_>>(),
                    );
                    if *depth == 0 {
                        return quote!((#name, [#(#names),*]) => Some(Self::#value));
                    }
                    quote!((#name, slots) => match &rt::Data::groups(slots)[..] {
                        [#(#names),*] => Some(Self::#value),
                        _ => None,
                    })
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
