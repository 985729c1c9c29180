//! `Locals`, whose variants all frames with the same types of slots share.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::erased;
use super::reflect::{Form, Variant};
use crate::generate::Generator;
use crate::generate::spelling::Case;
use crate::program::{LocalId, Type};

/// How many slots a variant is named after.
const NAMED_SLOTS: usize = 4;

impl Generator<'_> {
    pub(in crate::generate) fn shape_of(&mut self, locals: &[LocalId]) -> TokenStream {
        let types: Vec<_> =
            locals.iter().map(|&local| Some(self.program.locals[local].ty.clone())).collect();
        self.shape(&types)
    }

    /// The variant for these slots. One with no type holds a cell.
    pub(in crate::generate) fn shape(&mut self, slots: &[Option<Type>]) -> TokenStream {
        if slots.is_empty() {
            return quote!(Locals::None);
        }
        let slots: Vec<_> = slots.iter().map(|slot| slot.as_ref().map(erased)).collect();
        if !self.derived.shapes.contains_key(&slots) {
            for ty in slots.iter().flatten() {
                self.rust_type(ty);
            }
            let word =
                |slot: &Option<Type>| slot.as_ref().map_or("Cell".into(), |ty| self.words(ty));
            let name: String = slots.iter().take(NAMED_SLOTS).map(word).collect();
            let name = self.derived.shape_names.claim(&name, Case::Camel);
            self.derived.shapes.insert(slots.clone(), name);
        }
        let name = &self.derived.shapes[&slots];
        quote!(Locals::#name)
    }

    pub(super) fn locals_type(&mut self) -> TokenStream {
        let mut variants = vec![Variant::new(&format_ident!("None"), "", Vec::new())];
        for (slots, ident) in self.derived.shapes.clone() {
            let types = slots
                .iter()
                .map(|slot| slot.as_ref().map_or(quote!(rt::Cell), |ty| self.rust_type(ty)));
            variants.push(Variant::new(&ident, ident.to_string(), types.collect()));
        }
        let definitions: Vec<_> = variants.iter().map(Variant::definition).collect();
        self.reflect(quote!(Locals), Form::Variants(variants));
        quote! {
            /// The variables of a frame. Sequences with the same types of variables share a variant.
            #[derive(Clone, Default)]
            pub enum Locals { #[default] #(#definitions),* }
        }
    }
}
