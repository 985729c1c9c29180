//! One enum for each type that is pointed to, with a variant for each way to reach such a value.

use proc_macro2::TokenStream;
use quote::quote;

use super::reflect::{Form, Variant};
use crate::emit::Emitter;
use crate::emit::tokens::{ident, parameter};
use crate::lowered::{Member, NULL, OpenEnum, Path};
use crate::program::{Id, Type};

/// What a variant holds, and the results of following it for reading and for writing.
struct Route {
    held: Option<(TokenStream, TokenStream)>,
    read: TokenStream,
    write: TokenStream,
}

impl Emitter<'_> {
    pub(super) fn pointer_types(&self, reflection: &mut TokenStream) -> TokenStream {
        let types = self.story.derived.pointers.iter();
        types.map(|(target, paths)| self.pointer_type(target, paths, reflection)).collect()
    }

    fn pointer_type(
        &self,
        target: &Type,
        paths: &OpenEnum<Path>,
        reflection: &mut TokenStream,
    ) -> TokenStream {
        let (mut variants, mut reads, mut writes) =
            (vec![Variant::new("Null", NULL, Vec::new())], Vec::new(), Vec::new());
        for (path, variant) in paths.iter() {
            let Route { held, read, write } = self.route(target, path);
            let (binding, ty) = held.map(|(binding, ty)| (quote!((#binding)), ty)).unzip();
            let name = ident(&variant.name);
            reads.push(quote!(Self::#name #binding => #read));
            let binding = if *path == Path::Lent { Some(quote!((_))) } else { binding };
            writes.push(quote!(Self::#name #binding => #write));
            variants.push(Variant::new(
                &variant.name,
                &variant.description,
                ty.into_iter().collect(),
            ));
        }
        let (name, definitions): (_, Vec<_>) =
            (ident(&paths.name), variants.iter().map(Variant::definition).collect());
        reflection.extend(Form::Variants(variants).reflected(&quote!(#name)));

        let reaches = |is_root: fn(&Path) -> bool| {
            paths
                .keys
                .iter()
                .any(|path| is_root(path) || matches!(path, Path::Field(..) | Path::Element(_)))
        };
        let g = parameter("g", reaches(|path| matches!(path, Path::Global(_))));
        let heap = parameter("heap", reaches(|path| matches!(path, Path::Cell | Path::Local)));
        let heap: Vec<_> = self.story.uses_heap.then_some(heap).into_iter().collect();
        let open = self.open();
        let (ty, free) = (self.rust_type(target), self.free_method(target, paths));
        let doc = self.type_doc(&Type::Ptr(target.clone().into()), "The default is null.");
        quote! {
            #doc
            #[derive(Clone, Debug, Default, PartialEq, PartialOrd)]
            #[non_exhaustive]
            pub enum #name { #[default] #(#[doc(hidden)] #definitions),* }

            impl #name {
                #[inline]
                #open fn get<'a>(&'a self, at: At, #g: &'a Globals #(, #heap: &'a Heap)*) -> Trapped<&'a #ty> {
                    match self {
                        Self::Null => Err(rt::Trap::new(rt::Cause::NullPointer, at)),
                        #(#reads,)*
                    }
                }

                #[inline]
                #open fn get_mut<'a>(&self, at: At, #g: &'a mut Globals #(, #heap: &'a mut Heap)*) -> Trapped<&'a mut #ty> {
                    match self {
                        Self::Null => Err(rt::Trap::new(rt::Cause::NullPointer, at)),
                        #(#writes,)*
                    }
                }

                #free
            }
        }
    }

    fn free_method(&self, target: &Type, paths: &OpenEnum<Path>) -> Option<TokenStream> {
        self.story.derived.freed.get(target)?;
        let cell = paths.variants.get(&Path::Cell).map(|variant| {
            let (variant, cells) = (ident(&variant.name), self.cells(false, target));
            quote!(Self::#variant(cell) => heap.#cells.free(cell, at),)
        });
        let others = paths.keys.iter().any(|path| *path != Path::Cell);
        let others =
            others.then(|| quote!(_ => Err(rt::Trap::new(rt::Cause::FreeOfVariable, at)),));
        let open = self.open();
        let at = parameter("at", !paths.keys.is_empty());
        let heap = self.story.uses_heap.then(|| parameter("heap", cell.is_some())).into_iter();
        Some(quote! {
            #open fn free(self, #at: At #(, #heap: &mut Heap)*) -> Trapped<()> {
                match self { Self::Null => Ok(()), #cell #others }
            }
        })
    }

    fn cells(&self, of_locals: bool, ty: &Type) -> proc_macro2::Ident {
        ident(&self.story.derived.cells[&(of_locals, ty.clone())])
    }

    fn route(&self, target: &Type, path: &Path) -> Route {
        let world = if self.story.uses_heap { quote!(at, g, heap) } else { quote!(at, g) };
        let pointer_to = |whole: &Type| self.rust_type(&Type::Ptr(whole.clone().into()));
        match path {
            Path::Cell | Path::Local => {
                let cells = self.cells(*path == Path::Local, target);
                Route {
                    held: Some((quote!(cell), quote!(rt::Cell))),
                    read: quote!(heap.#cells.get(*cell, at)),
                    write: quote!(heap.#cells.get_mut(*cell, at)),
                }
            }
            Path::Lent => {
                let ty = self.rust_type(target);
                Route {
                    held: Some((quote!(lent), quote!(rt::Lent<#ty>))),
                    read: quote!(lent.get(at)),
                    write: quote!(Err(rt::Trap::new(rt::Cause::DeadPointer, at))),
                }
            }
            Path::Global(global) => {
                let field = ident(&self.story.names.globals[global.index()]);
                Route { held: None, read: quote!(Ok(&g.#field)), write: quote!(Ok(&mut g.#field)) }
            }
            Path::Field(whole, index) => {
                let (parent, member) = (pointer_to(whole), self.member(Member::of(whole, *index)));
                Route {
                    held: Some((quote!(rt::Inline(whole)), quote!(rt::Inline<#parent>))),
                    read: quote!(Ok(&whole.get(#world)?.#member)),
                    write: quote!(Ok(&mut whole.get_mut(#world)?.#member)),
                }
            }
            Path::Element(whole) => {
                let (parent, key, index) = match whole {
                    Type::Dict(key, _) => (pointer_to(whole), self.rust_type(key), quote!(&step.1)),
                    _ => (pointer_to(whole), quote!(i64), quote!(step.1)),
                };
                let held = match path.is_boxed() {
                    true => (quote!(step), quote!(rt::Bound<(#parent, #key)>)),
                    false => (quote!(rt::Inline(step)), quote!(rt::Inline<(#parent, #key)>)),
                };
                Route {
                    held: Some(held),
                    read: quote!(step.0.get(#world)?.at(#index, at)),
                    write: quote!(step.0.get_mut(#world)?.at_mut(#index, at)),
                }
            }
        }
    }
}
