//! The Rust type for each type of Fate.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::tokens::{ident, tuple, tuple_part};
use crate::lowered::{Access, Member, Ty, World, type_arguments};
use crate::program::{Id, Type};

/// Where a type is written. The story's own types have a module to themselves, so that they may
/// have any name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Module {
    Main,
    Types,
}

impl Emitter<'_> {
    pub(super) fn rust_type(&self, ty: &Type) -> TokenStream {
        self.type_in(ty, Module::Main)
    }

    pub(super) fn rust_types(&self, types: &[Type]) -> Vec<TokenStream> {
        types.iter().map(|ty| self.rust_type(ty)).collect()
    }

    pub(super) fn type_in(&self, ty: &Type, module: Module) -> TokenStream {
        let (main, types) = if module == Module::Main {
            (quote!(), quote!(types::))
        } else {
            (quote!(super::), quote!())
        };
        if let Some(name) = self.story.names.declared(ty).map(ident) {
            return quote!(#types #name);
        }
        if let Some(name) = self.story.derived.name(ty).map(ident) {
            return quote!(#main #name);
        }
        let parts: Vec<_> =
            type_arguments(ty).into_iter().map(|part| self.type_in(part, module)).collect();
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
            _ => tuple(&parts),
        }
    }

    /// The type as it stands before `::` in an expression.
    pub(super) fn type_path(&self, ty: &Type) -> TokenStream {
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
        let arguments = type_arguments(ty).into_iter().map(|argument| self.rust_type(argument));
        quote!(#generic::<#(#arguments),*>)
    }

    pub(super) fn ty(&self, ty: &Ty) -> TokenStream {
        match ty {
            Ty::Story(ty) => self.rust_type(ty),
            Ty::Unit => quote!(()),
            Ty::Index => quote!(u32),
            Ty::Str => quote!(&str),
            Ty::Cell => quote!(rt::Cell),
            Ty::Loan => quote!(rt::Loan),
            Ty::Arguments => quote!(rt::Arguments<Effect>),
            Ty::Step => quote!(Step),
            Ty::Inferred => quote!(_),
        }
    }

    pub(super) fn default_value(&self, ty: &Type) -> TokenStream {
        match ty {
            Type::Int => quote!(0),
            Type::Float => quote!(0.0),
            Type::Bool => quote!(false),
            _ => {
                let ty = self.type_path(ty);
                quote!(#ty::default())
            }
        }
    }

    /// What follows the dot.
    pub(super) fn member(&self, member: Member) -> TokenStream {
        match member {
            Member::Part(index, length) => tuple_part(index, length),
            Member::Field(id, index) => {
                let name = ident(&self.story.names.fields[id.index()][index]);
                quote!(#name)
            }
        }
    }

    /// What every generated function takes last, in this story.
    pub(super) fn shared_world(&self) -> impl Iterator<Item = World> {
        let (heap, host) = (
            self.story.uses_heap.then_some(World::Heap),
            self.story.calls_host.then_some(World::Host),
        );
        [Some(World::Globals), heap, Some(World::Context), host].into_iter().flatten()
    }
}

pub(super) fn world_name(world: World) -> &'static str {
    match world {
        World::Point => "at",
        World::Locals => "locals",
        World::Depth => "depth",
        World::Globals => "g",
        World::Heap => "heap",
        World::Context => "cx",
        World::Host => "host",
    }
}

pub(super) fn world_parameter(world: World, access: Access, is_used: bool) -> TokenStream {
    let name = super::tokens::parameter(world_name(world), is_used);
    let mutable = (access == Access::Write).then(|| quote!(mut));
    match world {
        World::Point => quote!(#mutable #name: u32),
        World::Locals => quote!(#name: &mut Locals),
        World::Depth => quote!(#name: u32),
        World::Globals => quote!(#name: &#mutable Globals),
        World::Heap => quote!(#name: &#mutable Heap),
        World::Context => quote!(#name: &mut Context),
        World::Host => quote!(#name: &mut dyn HostCalls),
    }
}
