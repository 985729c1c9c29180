//! The Rust type for each type of Fate.

use std::sync::Arc;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::OpenEnum;
use crate::generate::spelling::Case;
use crate::generate::{Generator, code};
use crate::program::{Id, Type};

/// How long the name of a type that is named after its parts may grow.
const NAME_LENGTH: usize = 48;

/// The type without the difference between the two kinds of pointer, which only the checker knows.
pub(crate) fn erased(ty: &Type) -> Type {
    let one = |ty: &Type| Arc::new(erased(ty));
    let all = |types: &[Type]| types.iter().map(erased).collect();
    match ty {
        Type::Ptr(target) | Type::ConstPtr(target) => Type::Ptr(one(target)),
        Type::List(element) => Type::List(one(element)),
        Type::Set(element) => Type::Set(one(element)),
        Type::Maybe(value) => Type::Maybe(one(value)),
        Type::Dict(key, value) => Type::Dict(one(key), one(value)),
        Type::Pair(car, cdr) => Type::Pair(one(car), one(cdr)),
        Type::Tuple(parts) => Type::Tuple(all(parts)),
        Type::Lambda(result, parameters) => Type::Lambda(one(result), all(parameters)),
        Type::Sequence(parameters) => Type::Sequence(all(parameters)),
        _ => ty.clone(),
    }
}

/// Where a type is written. The story's own types have a module to themselves, so that they may
/// have any name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Module {
    Main,
    Types,
}

impl Generator<'_> {
    pub(in crate::generate) fn rust_type(&mut self, ty: &Type) -> TokenStream {
        self.type_in(ty, Module::Main)
    }

    pub(super) fn rust_types(&mut self, types: &[Type]) -> Vec<TokenStream> {
        types.iter().map(|ty| self.rust_type(ty)).collect()
    }

    pub(super) fn type_in(&mut self, ty: &Type, module: Module) -> TokenStream {
        let (main, types) = if module == Module::Main {
            (quote!(), quote!(types::))
        } else {
            (quote!(super::), quote!())
        };
        if let Some(name) = self.declared_name(ty) {
            return quote!(#types #name);
        }
        if let Some(name) = self.derived_name(ty) {
            return quote!(#main #name);
        }
        let parts: Vec<_> =
            arguments(ty).into_iter().map(|part| self.type_in(part, module)).collect();
        match ty {
            Type::Int => quote!(i64),
            Type::Float => quote!(f64),
            Type::Bool => quote!(bool),
            Type::String => quote!(#main Str),
            Type::Text => quote!(#main Text),
            Type::List(_) => quote!(#main List<#(#parts),*>),
            Type::Set(_) => quote!(#main Set<#(#parts),*>),
            Type::Dict(..) => quote!(#main Dict<#(#parts),*>),
            Type::Maybe(_) => quote!(Option<#(#parts),*>),
            _ => code::tuple(&parts),
        }
    }

    /// The type as it stands before `::` in an expression.
    pub(in crate::generate) fn type_path(&mut self, ty: &Type) -> TokenStream {
        let generic = match ty {
            Type::List(_) => quote!(List),
            Type::Set(_) => quote!(Set),
            Type::Dict(..) => quote!(Dict),
            Type::Maybe(_) => quote!(Option),
            Type::Pair(..) | Type::Tuple(_) => {
                let tuple = self.rust_type(ty);
                return quote!(<#tuple>);
            }
            _ => return self.rust_type(ty),
        };
        let arguments = arguments(ty).into_iter().map(|argument| self.rust_type(argument));
        quote!(#generic::<#(#arguments),*>)
    }

    pub(super) fn declared_name(&self, ty: &Type) -> Option<&Ident> {
        match ty {
            Type::Subtype(id) => self.names.subtypes.get(id.index()),
            Type::Struct(id) => self.names.structs.get(id.index()),
            Type::Enum(id) => self.names.enums.get(id.index()),
            Type::Extra(id) => self.names.extra_types.get(id.index()),
            _ => None,
        }
    }

    /// The enum of a pointer, lambda or sequence type, which is made when it is first asked for.
    pub(super) fn derived_name(&mut self, ty: &Type) -> Option<Ident> {
        let derived = &self.derived;
        let known = match ty {
            Type::Ptr(target) | Type::ConstPtr(target) => {
                derived.pointers.get(&erased(target)).map(|it| &it.name)
            }
            Type::Lambda(..) => derived.lambdas.get(&erased(ty)).map(|it| &it.name),
            Type::Sequence(_) => derived.sequences.get(&erased(ty)).map(|it| &it.name),
            _ => return None,
        };
        if let Some(name) = known {
            return Some(name.clone());
        }
        for argument in arguments(ty) {
            self.rust_type(argument);
        }
        let name = self.names.types.claim(&self.words(ty), Case::Camel);
        match erased(ty) {
            Type::Ptr(target) => drop(
                self.derived.pointers.insert(Type::clone(&target), OpenEnum::new(name.clone())),
            ),
            ty @ Type::Lambda(..) => {
                drop(self.derived.lambdas.insert(ty, OpenEnum::new(name.clone())))
            }
            ty => drop(self.derived.sequences.insert(ty, OpenEnum::new(name.clone()))),
        }
        Some(name)
    }

    /// A name for a type, made of those of its parts: `IntListPtr`.
    pub(super) fn words(&self, ty: &Type) -> String {
        if let Some(name) = self.declared_name(ty) {
            // Joined to other words, one in another script might draw a lint.
            return Some(name.to_string())
                .filter(|name| name.is_ascii())
                .unwrap_or("Custom".into());
        }
        let joined = |types: &[&Type]| -> String {
            types
                .iter()
                .flat_map(|ty| self.words(ty).into_bytes())
                .take(NAME_LENGTH)
                .map(char::from)
                .collect()
        };
        let parts = arguments(ty);
        let kind = match ty {
            Type::Int => "Int",
            Type::Float => "Float",
            Type::Bool => "Bool",
            Type::String => "Str",
            Type::Text => "Text",
            Type::List(_) => "List",
            Type::Set(_) => "Set",
            Type::Dict(..) => "Dict",
            Type::Maybe(_) => "Maybe",
            Type::Pair(..) => "Pair",
            Type::Ptr(_) | Type::ConstPtr(_) => "Ptr",
            Type::Lambda(..) => {
                return format!("{}To{}Lambda", joined(&parts[1..]), joined(&parts[..1]));
            }
            Type::Sequence(_) => "Sequence",
            _ => "Tuple",
        };
        joined(&parts) + kind
    }

    pub(in crate::generate) fn is_copy(&self, ty: &Type) -> bool {
        match self.program.base(ty) {
            Type::Int | Type::Float | Type::Bool | Type::Sequence(_) => true,
            Type::Enum(id) => {
                self.program.enums[*id].variants.iter().all(|variant| variant.parameters.is_empty())
            }
            Type::Pair(..) | Type::Tuple(_) | Type::Maybe(_) => {
                arguments(ty).iter().all(|part| self.is_copy(part))
            }
            _ => false,
        }
    }
}

/// The types that `ty` is written with.
pub(super) fn arguments(ty: &Type) -> Vec<&Type> {
    match ty {
        Type::List(one)
        | Type::Set(one)
        | Type::Maybe(one)
        | Type::Ptr(one)
        | Type::ConstPtr(one) => vec![one],
        Type::Dict(first, second) | Type::Pair(first, second) => vec![first, second],
        Type::Tuple(parts) | Type::Sequence(parts) => parts.iter().collect(),
        Type::Lambda(result, parameters) => {
            [&**result].into_iter().chain(parameters.iter()).collect()
        }
        _ => Vec::new(),
    }
}
