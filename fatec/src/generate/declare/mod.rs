//! The types and items of the generated module.

mod callable;
mod host;
mod outline;
mod pointer;
mod reflect;
mod rust_type;
mod saves;
mod shape;
mod story;
mod user_type;

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub(super) use pointer::Path;
pub(crate) use rust_type::erased;

use super::Generator;
use super::spelling::{Case, Namespace};
use crate::program::{SequenceId, Type};

/// Types that the story never declares, collected as its code turns out to need them.
#[derive(Debug, Default)]
pub(super) struct Derived {
    /// By the type that they point to.
    pointers: BTreeMap<Type, OpenEnum<Path>>,
    lambdas: BTreeMap<Type, OpenEnum<callable::Callee>>,
    sequences: BTreeMap<Type, OpenEnum<SequenceId>>,
    /// The fields of `Heap`, by whether they hold locals and by their cells' type.
    cells: BTreeMap<(bool, Type), Ident>,
    cell_names: Namespace,
    /// The variants of `Locals`. A slot with no type holds a cell.
    shapes: BTreeMap<Vec<Option<Type>>, Ident>,
    shape_names: Namespace,
    reflected: Vec<reflect::Reflected>,
}

/// An enum that gets a variant for each kind of value that the story makes.
#[derive(Debug)]
struct OpenEnum<Key> {
    name: Ident,
    variants: Vec<(Key, Ident)>,
    indices: BTreeMap<Key, usize>,
    names: Namespace,
}

impl<Key: Clone + Ord> OpenEnum<Key> {
    fn new(name: Ident) -> Self {
        let names = Namespace::without(&["Null", "Unset"]);
        Self { name, variants: Vec::new(), indices: BTreeMap::new(), names }
    }

    /// The path of the variant for `key`, which is named after `hint` if it is new.
    fn variant(&mut self, key: Key, hint: &str) -> TokenStream {
        let index = *self.indices.entry(key.clone()).or_insert_with(|| {
            self.variants.push((key, self.names.claim(hint, Case::Camel)));
            self.variants.len() - 1
        });
        let (name, variant) = (&self.name, &self.variants[index].1);
        quote!(#name::#variant)
    }
}

impl Generator<'_> {
    /// Comes after all other code, which may add to these.
    pub(super) fn derived_types(&mut self) -> TokenStream {
        [
            self.sequence_types(),
            self.lambda_types(),
            self.pointer_types(),
            self.heap(),
            self.locals_type(),
        ]
        .into_iter()
        .collect()
    }
}
