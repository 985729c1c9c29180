//! One enum for each type that is pointed to, with a variant for each way to reach such a value,
//! and the heap that holds the cells.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::erased;
use super::reflect::{Form, Variant};
use crate::generate::Generator;
use crate::generate::code::Code;
use crate::generate::spelling::Case;
use crate::program::{GlobalId, Id, Type};

/// The last step of a pointer's path. A step into a value holds the pointer to that value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::generate) enum Path {
    /// A cell that `allocate!` made.
    Cell,
    /// The cell of a sequence's variable.
    Local,
    /// A variable of a computation.
    Lent,
    Global(GlobalId),
    Field(Type, usize),
    Element(Type),
}

/// What a variant holds, and the arms that follow it for reading and for writing.
struct Route {
    variant: Variant,
    read: TokenStream,
    write: TokenStream,
}

impl Generator<'_> {
    pub(in crate::generate) fn pointer_variant(
        &mut self,
        target: &Type,
        path: Path,
    ) -> TokenStream {
        let (path, hint) = match path {
            Path::Cell => (path, "Cell".into()),
            Path::Local => (path, "Local".into()),
            Path::Lent => (path, "Lent".into()),
            Path::Global(global) => (path, self.program.globals[global].name.clone()),
            Path::Field(whole, index) => {
                let part = self.part_name(&whole, index);
                (Path::Field(erased(&whole), index), format!("{} {part}", self.words(&whole)))
            }
            Path::Element(whole) => {
                (Path::Element(erased(&whole)), format!("{} element", self.words(&whole)))
            }
        };
        if let Path::Field(whole, _) | Path::Element(whole) = &path {
            self.pointer_to(whole);
        }
        self.pointer_to(target);
        let hint = self.names.speller.spell(&hint, Case::Camel);
        let pointers = self.derived.pointers.get_mut(&erased(target));
        pointers.map(|pointers| pointers.variant(path, &hint)).unwrap_or_default()
    }

    fn pointer_to(&mut self, target: &Type) -> TokenStream {
        self.rust_type(&Type::Ptr(target.clone().into()))
    }

    fn part_name(&self, whole: &Type, index: usize) -> String {
        self.parts(whole).swap_remove(index).0.unwrap_or_else(|| index.to_string())
    }

    /// The field of `Heap` for what `allocate!` makes of this type.
    pub(in crate::generate) fn heap_cells(&mut self, ty: &Type) -> Ident {
        self.cells(false, ty)
    }

    /// The field of `Heap` for the locals of this type whose address is taken.
    pub(in crate::generate) fn local_cells(&mut self, ty: &Type) -> Ident {
        self.cells(true, ty)
    }

    fn cells(&mut self, of_locals: bool, ty: &Type) -> Ident {
        let key = (of_locals, erased(ty));
        if !self.derived.cells.contains_key(&key) {
            self.rust_type(ty);
            let name = format!("{} {}", self.words(ty), if of_locals { "locals" } else { "cells" });
            let name = self
                .derived
                .cell_names
                .claim(&self.names.speller.spell(&name, Case::Snake), Case::Snake);
            self.derived.cells.insert(key.clone(), name);
        }
        self.derived.cells[&key].clone()
    }

    pub(super) fn pointer_types(&mut self) -> TokenStream {
        let types = self
            .derived
            .pointers
            .iter()
            .map(|(ty, it)| (ty.clone(), it.name.clone(), it.variants.clone()));
        let types: Vec<_> = types.collect();
        types.iter().map(|(target, name, paths)| self.pointer_type(target, name, paths)).collect()
    }

    fn pointer_type(
        &mut self,
        target: &Type,
        name: &Ident,
        paths: &[(Path, Ident)],
    ) -> TokenStream {
        let ty = self.rust_type(target);
        let routes: Vec<_> =
            paths.iter().map(|(path, ident)| self.route(target, path, ident)).collect();
        let (reads, writes) =
            (routes.iter().map(|route| &route.read), routes.iter().map(|route| &route.write));
        let definitions = routes.iter().map(|route| route.variant.definition());
        let free = paths.iter().find(|(path, _)| *path == Path::Cell).map(|(_, ident)| {
            let cells = self.heap_cells(target);
            quote!(Self::#ident(cell) => heap.#cells.free(cell, at),)
        });
        let doc = self.type_doc(&Type::Ptr(target.clone().into()), "The default is null.");
        let items = quote! {
            #doc
            #[derive(Clone, Debug, Default, PartialEq, PartialOrd)]
            #[non_exhaustive]
            pub enum #name { #[default] #[doc(hidden)] Null, #(#[doc(hidden)] #definitions),* }

            impl #name {
                #[inline]
                fn get<'a>(&'a self, at: At, g: &'a Globals, heap: &'a Heap) -> Trapped<&'a #ty> {
                    match self {
                        Self::Null => Err(rt::Trap::new(rt::Cause::NullPointer, at)),
                        #(#reads,)*
                    }
                }

                #[inline]
                fn get_mut<'a>(&self, at: At, g: &'a mut Globals, heap: &'a mut Heap) -> Trapped<&'a mut #ty> {
                    match self {
                        Self::Null => Err(rt::Trap::new(rt::Cause::NullPointer, at)),
                        #(#writes,)*
                    }
                }

                fn free(self, at: At, heap: &mut Heap) -> Trapped<()> {
                    match self {
                        Self::Null => Ok(()),
                        #free
                        _ => Err(rt::Trap::new(rt::Cause::FreeOfVariable, at)),
                    }
                }
            }
        };
        let null = Variant::new(&format_ident!("Null"), "null", Vec::new());
        let variants = [null].into_iter().chain(routes.into_iter().map(|route| route.variant));
        self.reflect(quote!(#name), Form::Variants(variants.collect()));
        items
    }

    fn route(&mut self, target: &Type, path: &Path, ident: &Ident) -> Route {
        let route =
            |name: String, held: Option<TokenStream>, binding: TokenStream, read, write| Route {
                variant: Variant::new(ident, name, held.into_iter().collect()),
                read: quote!(Self::#ident #binding => #read),
                write: quote!(Self::#ident #binding => #write),
            };
        match path {
            Path::Cell | Path::Local => {
                let cells = self.cells(*path == Path::Local, target);
                let name = if *path == Path::Local { "local" } else { "cell" };
                let (read, write) =
                    (quote!(heap.#cells.get(*cell, at)), quote!(heap.#cells.get_mut(*cell, at)));
                route(name.into(), Some(quote!(rt::Cell)), quote!((cell)), read, write)
            }
            Path::Lent => {
                let (ty, ended) = (
                    self.rust_type(target),
                    quote!(Err(rt::Trap::new(rt::Cause::DeadPointer, at))),
                );
                route(
                    "lent".into(),
                    Some(quote!(rt::Lent<#ty>)),
                    quote!((lent)),
                    quote!(lent.get(at)),
                    ended,
                )
            }
            Path::Global(global) => {
                let (field, name) =
                    (&self.names.globals[global.index()], &self.program.globals[*global].name);
                route(
                    format!("global {name}"),
                    None,
                    quote!(),
                    quote!(Ok(&g.#field)),
                    quote!(Ok(&mut g.#field)),
                )
            }
            Path::Field(whole, index) => {
                let name = format!(
                    "field {} of {}",
                    self.part_name(whole, *index),
                    self.program.type_name(whole)
                );
                let read =
                    self.field(&Code::shared(quote!(whole.get(at, g, heap)?)), whole, *index);
                let write =
                    self.field(&Code::unique(quote!(whole.get_mut(at, g, heap)?)), whole, *index);
                let parent = self.pointer_to(whole);
                route(
                    name,
                    Some(quote!(rt::Bound<#parent>)),
                    quote!((whole)),
                    quote!(Ok(&#read)),
                    quote!(Ok(&mut #write)),
                )
            }
            Path::Element(whole) => {
                let (key, index) = match whole {
                    Type::Dict(key, _) => (self.rust_type(key), quote!(&step.1)),
                    _ => (quote!(i64), quote!(step.1)),
                };
                let (name, parent) = (
                    format!("element of {}", self.program.type_name(whole)),
                    self.pointer_to(whole),
                );
                let read = quote!(step.0.get(at, g, heap)?.at(#index, at));
                let write = quote!(step.0.get_mut(at, g, heap)?.at_mut(#index, at));
                route(name, Some(quote!(rt::Bound<(#parent, #key)>)), quote!((step)), read, write)
            }
        }
    }

    pub(super) fn heap(&mut self) -> TokenStream {
        let cells = self.derived.cells.clone();
        let fields: Vec<_> = (cells.iter())
            .map(|((_, ty), name)| {
                let ty = self.rust_type(ty);
                quote!(#name: rt::Cells<#ty>)
            })
            .collect();
        let named = cells.values().map(|name| (name.clone(), name.to_string()));
        self.reflect(quote!(Heap), Form::Record(named.collect()));
        let locals = cells.iter().filter(|((of_locals, _), _)| *of_locals).map(|(_, name)| name);
        quote! {
            /// What `allocate!` made, and the locals whose address is taken.
            #[derive(Clone, Default)]
            pub struct Heap { #(#fields),* }

            impl Heap {
                fn end_locals(&mut self) {
                    #(self.#locals.release_all();)*
                }
            }
        }
    }
}
