//! Lambdas and sequences as values: one enum for each signature.

use proc_macro2::TokenStream;
use quote::quote;

use super::reflect::{Form, Variant};
use crate::emit::Emitter;
use crate::emit::tokens::{ident, number, numbered, parameter, tuple, tuple_part};
use crate::emit::types::{world_name, world_parameter};
use crate::lowered::{Access, Callable, OpenEnum, UNSET, World, is_copy};
use crate::program::{Id, Type};

impl Emitter<'_> {
    pub(super) fn callable_types(&self, reflection: &mut TokenStream) -> TokenStream {
        let types = self.story.derived.callables.iter();
        types.map(|(ty, callables)| self.callable_type(ty, callables, reflection)).collect()
    }

    fn callable_type(
        &self,
        ty: &Type,
        callables: &OpenEnum<Callable>,
        reflection: &mut TokenStream,
    ) -> TokenStream {
        let others = callables.iter().map(|(callable, variant)| {
            let held = if let Callable::Partial(held) = callable {
                Some(tuple(&self.rust_types(held)))
            } else {
                None
            };
            Variant::new(
                &variant.name,
                &variant.description,
                held.iter().map(|it| quote!(rt::Bound<#it>)).collect(),
            )
        });
        let variants: Vec<_> =
            [Variant::new("Unset", UNSET, Vec::new())].into_iter().chain(others).collect();
        let (name, definitions): (_, Vec<_>) =
            (ident(&callables.name), variants.iter().map(Variant::definition).collect());
        reflection.extend(Form::Variants(variants).reflected(&quote!(#name)));

        let (method, order) = match ty {
            Type::Lambda(result, parameters) => {
                (self.call_method(result, parameters, callables), self.lambda_order(callables))
            }
            Type::Sequence(parameters) => (self.frame_method(parameters, callables), None),
            _ => unreachable!("nothing else can be called"),
        };
        let doc = self.type_doc(ty, "The default is not set.");
        let copy = is_copy(self.program, ty).then(|| quote!(Copy,));
        let derived_order = order.is_none().then(|| quote!(, PartialOrd));
        quote! {
            #doc
            #[derive(Clone, #copy Debug, Default, PartialEq #derived_order)]
            #[non_exhaustive]
            pub enum #name { #[default] #(#[doc(hidden)] #definitions),* }

            impl #name { #method }

            #order
        }
    }

    /// The parameters for the arguments of a call, which an enum with no variants leaves unused.
    fn argument_parameters(&self, types: &[Type], is_used: bool) -> Vec<TokenStream> {
        let names =
            (1..=types.len()).map(|number| parameter(&format!("argument_{number}"), is_used));
        names.zip(self.rust_types(types)).map(|(name, ty)| quote!(#name: #ty)).collect()
    }

    fn call_method(
        &self,
        result: &Type,
        parameters: &[Type],
        lambdas: &OpenEnum<Callable>,
    ) -> TokenStream {
        let names = numbered("argument", parameters.len());
        let world: Vec<_> = self.shared_world().map(|world| ident(world_name(world))).collect();
        let arms = lambdas.iter().map(|(callable, variant)| {
            let variant = ident(&variant.name);
            match callable {
                Callable::Lambda(id) => {
                    let function = ident(&self.story.names.lambdas[id.index()]);
                    quote!(Self::#variant => lambdas::#function(#(#names,)* depth, #(#world),*))
                }
                Callable::Partial(held) => {
                    let leading = held.iter().enumerate().skip(1).map(|(index, ty)| {
                        let (part, clone) = (tuple_part(index, held.len()), (!is_copy(self.program, ty)).then(|| quote!(.clone())));
                        quote!(bound.#part #clone)
                    });
                    quote!(Self::#variant(bound) => bound.0.call(#(#leading,)* #(#names,)* at, depth, #(#world),*))
                }
                Callable::Sequence(_) => unreachable!("a sequence is no lambda"),
            }
        });
        let is_used = !lambdas.keys.is_empty();
        let (parameters, result) =
            (self.argument_parameters(parameters, is_used), self.rust_type(result));
        let world = self
            .shared_world()
            .map(|it| world_parameter(it, Access::Read, is_used || it == World::Context));
        let depth = parameter("depth", is_used);
        let open = self.open();
        quote! {
            #[inline]
            #open fn call(&self, #(#parameters,)* at: At, depth: u32, #(#world),*) -> Trapped<#result> {
                let #depth = cx.descend(depth, at)?;
                match self {
                    Self::Unset => Err(rt::Trap::new(rt::Cause::UnsetLambda, at)),
                    #(#arms,)*
                }
            }
        }
    }

    /// A partial lambda stands with the lambda that it binds, which a derived order cannot say.
    fn lambda_order(&self, lambdas: &OpenEnum<Callable>) -> Option<TokenStream> {
        let source_order = self.story.derived.lambda_ranks.as_ref()?;
        let (name, mut ranks, mut ties) = (ident(&lambdas.name), Vec::new(), Vec::new());
        for (index, (callable, variant)) in lambdas.iter().enumerate() {
            let (index, variant) = (number(index), ident(&variant.name));
            if let Callable::Lambda(id) = callable {
                let rank = number(source_order[id] + 1);
                ranks.push(quote!(Self::#variant => (#rank, #index)));
            } else {
                ranks.push(quote!(Self::#variant(bound) => (bound.0.rank().0, #index)));
                ties.push(quote!((Self::#variant(a), Self::#variant(b)) => a.partial_cmp(b)));
            }
        }
        Some(quote! {
            impl #name {
                /// The place of its lambda in the source, and then of its variant.
                fn rank(&self) -> (u32, u32) {
                    match self { Self::Unset => (0, 0), #(#ranks,)* }
                }
            }

            impl PartialOrd for #name {
                fn partial_cmp(&self, other: &Self) -> Option<::core::cmp::Ordering> {
                    match (self, other) {
                        #(#ties,)*
                        _ => self.rank().partial_cmp(&other.rank()),
                    }
                }
            }
        })
    }

    fn frame_method(&self, parameters: &[Type], sequences: &OpenEnum<Callable>) -> TokenStream {
        let names = numbered("argument", parameters.len());
        let arms = sequences.iter().map(|(callable, variant)| {
            let Callable::Sequence(sequence) = callable else {
                unreachable!("a lambda is no sequence")
            };
            let (variant, frame) = (ident(&variant.name), self.frame(*sequence, &names));
            quote!(Self::#variant => Ok(#frame))
        });
        let parameters = self.argument_parameters(parameters, !sequences.keys.is_empty());
        let open = self.open();
        quote! {
            #open fn frame(self, #(#parameters,)* at: At) -> Trapped<rt::Frame<Locals>> {
                match self {
                    Self::Unset => Err(rt::Trap::new(rt::Cause::UnsetSequence, at)),
                    #(#arms,)*
                }
            }
        }
    }
}
