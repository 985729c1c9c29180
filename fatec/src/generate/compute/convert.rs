//! Conversions between types that a story may use for one another.

use quote::quote;

use crate::generate::Generator;
use crate::generate::code::{self, Code};
use crate::generate::declare::erased;
use crate::program::Type;

impl Generator<'_> {
    pub(in crate::generate) fn convert(&mut self, value: Code, from: &Type, to: &Type) -> Code {
        if erased(from) == erased(to) {
            return value;
        }
        let program = self.program;
        let path = self.type_path(to);
        match (from, to) {
            (Type::Subtype(_), _) => {
                self.convert(value.field(code::number(0)), program.base(from), to)
            }
            (_, Type::Subtype(_)) => {
                let base = self.converted_value(value, from, program.base(to));
                Code::value(quote!(#path(#base)))
            }
            (Type::String, Type::Text) => {
                let string = self.owned(value, from);
                Code::value(quote!(Text::from(#string)))
            }
            (Type::Set(from), Type::List(to)) if erased(from) == erased(to) => {
                let set = value.receiver();
                Code::value(quote!(#set.to_list()))
            }
            (Type::Maybe(from), Type::Maybe(to)) => {
                let (maybe, item) = (value.receiver(), self.temporary("value"));
                let converted = self.converted_value(Code::shared(quote!(#item)), from, to);
                let from = self.rust_type(from);
                Code::value(quote!(#maybe.as_ref().map(|#item: &#from| #converted)))
            }
            _ => match from.element().zip(to.element()) {
                Some((from_item, to_item)) => {
                    let (collection, item) = (value.receiver(), self.temporary("item"));
                    let iter =
                        if matches!(from, Type::Dict(..)) { quote!(entries) } else { quote!(iter) };
                    let converted =
                        self.converted_value(Code::shared(quote!(#item)), &from_item, &to_item);
                    let to = self.rust_type(to);
                    Code::value(
                        quote!(#collection.#iter().map(|#item| #converted).collect::<#to>()),
                    )
                }
                None => self.convert_parts(value, from, to),
            },
        }
    }

    pub(in crate::generate) fn converted_value(
        &mut self,
        value: Code,
        from: &Type,
        to: &Type,
    ) -> Code {
        let converted = self.convert(value, from, to);
        self.owned(converted, to)
    }

    fn convert_parts(&mut self, value: Code, from: &Type, to: &Type) -> Code {
        let (value, whole) = (self.owned(value, from), self.temporary("parts"));
        let sources = self.parts(from);
        let parts: Vec<_> = (self.parts(to).iter().enumerate())
            .map(|(position, (name, to))| {
                let index = sources.iter().position(|source| name.is_some() && source.0 == *name);
                let index = index.unwrap_or(position);
                let part = self.field(&Code::value(quote!(#whole)), from, index);
                self.converted_value(part, &sources[index].1, to)
            })
            .collect();
        let ty = self.rust_type(from);
        Code::after(quote!(let #whole: #ty = #value;), self.assemble(&parts, to))
    }

    /// The parts of a structure, with their names, or of a pair or tuple.
    pub(in crate::generate) fn parts(&self, ty: &Type) -> Vec<(Option<String>, Type)> {
        match ty {
            Type::Struct(id) => (self.program.structs[*id].fields.iter())
                .map(|field| (Some(field.name.clone()), field.ty.clone()))
                .collect(),
            Type::Pair(car, cdr) => vec![(None, Type::clone(car)), (None, Type::clone(cdr))],
            Type::Tuple(parts) => parts.iter().map(|part| (None, part.clone())).collect(),
            _ => Vec::new(),
        }
    }
}
