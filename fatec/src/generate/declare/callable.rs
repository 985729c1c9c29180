//! Lambdas and sequences as values: one enum for each signature.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::erased;
use super::reflect::{Form, Variant};
use crate::generate::Generator;
use crate::generate::code::{self, Code};
use crate::generate::spelling::Case;
use crate::program::{Expr, Id, LambdaId, SequenceId, Type};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Callee {
    Lambda(LambdaId),
    /// A lambda of this type, with its leading arguments.
    Partial(Type),
}

impl Generator<'_> {
    /// Gives the variants the order of the source, in which lambdas compare.
    pub(in crate::generate) fn register_lambdas(&mut self) {
        let mut lambdas: Vec<_> =
            self.facts.lambda_ranks.iter().map(|(&id, &rank)| (rank, id)).collect();
        lambdas.sort_unstable();
        for (_, lambda) in lambdas {
            self.lambda_value(lambda);
        }
    }

    pub(in crate::generate) fn lambda_value(&mut self, id: LambdaId) -> TokenStream {
        let lambda = &self.program.lambdas[id];
        let parameters =
            lambda.parameters.iter().map(|&local| self.program.locals[local].ty.clone());
        let ty = Type::Lambda(lambda.body.ty.clone().into(), parameters.collect());
        let hint =
            self.names.speller.spell(&self.names.lambdas[id.index()].to_string(), Case::Camel);
        self.lambda_variant(&ty, Callee::Lambda(id), &hint)
    }

    pub(in crate::generate) fn partial(
        &mut self,
        lambda: &Expr,
        arguments: &[Expr],
        ty: &Type,
    ) -> Code {
        self.rust_type(&lambda.ty);
        let variant = self.lambda_variant(ty, Callee::Partial(erased(&lambda.ty)), "Partial");
        let bound: Vec<_> =
            [lambda].into_iter().chain(arguments).map(|value| self.value(value)).collect();
        let bound = code::tuple(&bound);
        Code::value(quote!(#variant(rt::Bound::new(#bound))))
    }

    fn lambda_variant(&mut self, ty: &Type, callee: Callee, hint: &str) -> TokenStream {
        self.rust_type(ty);
        self.derived
            .lambdas
            .get_mut(&erased(ty))
            .map(|lambdas| lambdas.variant(callee, hint))
            .unwrap_or_default()
    }

    pub(in crate::generate) fn sequence_value(
        &mut self,
        sequence: SequenceId,
        ty: &Type,
    ) -> TokenStream {
        self.rust_type(ty);
        let hint = self.names.scenes[sequence.index()].to_string();
        self.derived
            .sequences
            .get_mut(&erased(ty))
            .map(|values| values.variant(sequence, &hint))
            .unwrap_or_default()
    }

    pub(super) fn lambda_types(&mut self) -> TokenStream {
        let types = self
            .derived
            .lambdas
            .iter()
            .map(|(ty, it)| (ty.clone(), it.name.clone(), it.variants.clone()));
        let types: Vec<_> = types.collect();
        types.iter().map(|(ty, name, callees)| self.lambda_type(ty, name, callees)).collect()
    }

    fn lambda_type(&mut self, ty: &Type, name: &Ident, callees: &[(Callee, Ident)]) -> TokenStream {
        let Type::Lambda(result, parameters) = ty else { return TokenStream::new() };
        let (names, world) = (argument_names(parameters.len()), self.world());
        let (mut variants, mut arms) = (Vec::new(), Vec::new());
        for (callee, ident) in callees {
            match callee {
                Callee::Lambda(id) => {
                    let function = &self.names.lambdas[id.index()];
                    arms.push(
                        quote!(Self::#ident => lambdas::#function(#(#names,)* depth, #world)),
                    );
                    variants.push(Variant::new(ident, function.to_string(), Vec::new()));
                }
                Callee::Partial(source) => {
                    let Type::Lambda(_, all) = source else { continue };
                    let held: Vec<_> = [source]
                        .into_iter()
                        .chain(&all[..all.len() - parameters.len()])
                        .cloned()
                        .collect();
                    let part =
                        |index| code::tuple_part(&Code::shared(quote!(bound)), index, held.len());
                    let leading: Vec<_> = (1..held.len())
                        .map(|index| self.owned(part(index), &held[index]))
                        .collect();
                    let lambda = part(0);
                    arms.push(quote!(Self::#ident(bound) => #lambda.call(#(#leading,)* #(#names,)* at, depth, #world)));
                    let (name, held) =
                        (self.program.type_name(source), code::tuple(&self.rust_types(&held)));
                    variants.push(Variant::new(
                        ident,
                        format!("partial {name}"),
                        vec![quote!(rt::Bound<#held>)],
                    ));
                }
            }
        }
        let (types, result) = (self.rust_types(parameters), self.rust_type(result));
        let order = self.lambda_order(name, callees);
        let definition = self.callable_enum(ty, name, variants, order.is_none());
        let world = self.world_parameters(&quote!(&));
        quote! {
            #definition
            #order

            impl #name {
                #[inline]
                fn call(&self, #(#names: #types,)* at: At, depth: u32, #world) -> Trapped<#result> {
                    let depth = cx.descend(depth, at)?;
                    match self {
                        Self::Unset => Err(rt::Trap::new(rt::Cause::UnsetLambda, at)),
                        #(#arms,)*
                    }
                }
            }
        }
    }

    /// A partial lambda stands with the lambda that it binds, which a derived order cannot say.
    fn lambda_order(&self, name: &Ident, callees: &[(Callee, Ident)]) -> Option<TokenStream> {
        if !self.facts.has_partials {
            return None;
        }
        let (mut ranks, mut ties) = (Vec::new(), Vec::new());
        for (index, (callee, ident)) in callees.iter().enumerate() {
            let index = code::number(index);
            match callee {
                Callee::Lambda(id) => {
                    let rank = code::number(self.facts.lambda_ranks[id] + 1);
                    ranks.push(quote!(Self::#ident => (#rank, #index)));
                }
                Callee::Partial(_) => {
                    ranks.push(quote!(Self::#ident(bound) => (bound.0.rank().0, #index)));
                    ties.push(quote!((Self::#ident(a), Self::#ident(b)) => a.partial_cmp(b)));
                }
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

    pub(super) fn sequence_types(&mut self) -> TokenStream {
        let types = self
            .derived
            .sequences
            .iter()
            .map(|(ty, it)| (ty.clone(), it.name.clone(), it.variants.clone()));
        let types: Vec<_> = types.collect();
        types
            .into_iter()
            .map(|(ty, name, sequences)| self.sequence_type(&ty, &name, sequences))
            .collect()
    }

    fn sequence_type(
        &mut self,
        ty: &Type,
        name: &Ident,
        mut sequences: Vec<(SequenceId, Ident)>,
    ) -> TokenStream {
        let Type::Sequence(parameters) = ty else { return TokenStream::new() };
        sequences.sort_by_key(|(sequence, _)| *sequence);
        let names = argument_names(parameters.len());
        let arguments: Vec<_> = names.iter().map(|name| Code::value(quote!(#name))).collect();
        let (mut variants, mut arms) = (Vec::new(), Vec::new());
        for (sequence, ident) in &sequences {
            let frame = self.frame(*sequence, &arguments);
            arms.push(quote!(Self::#ident => Ok(#frame)));
            variants.push(Variant::new(
                ident,
                format!("sequence {}", self.program.sequences[*sequence].name),
                Vec::new(),
            ));
        }
        let (types, definition) =
            (self.rust_types(parameters), self.callable_enum(ty, name, variants, true));
        quote! {
            #definition

            impl #name {
                fn frame(self, #(#names: #types,)* at: At) -> Trapped<Frame> {
                    match self {
                        Self::Unset => Err(rt::Trap::new(rt::Cause::UnsetSequence, at)),
                        #(#arms,)*
                    }
                }
            }
        }
    }

    fn callable_enum(
        &mut self,
        ty: &Type,
        name: &Ident,
        mut variants: Vec<Variant>,
        derives_order: bool,
    ) -> TokenStream {
        variants.insert(0, Variant::new(&format_ident!("Unset"), "not set", Vec::new()));
        let definitions: Vec<_> = variants.iter().map(Variant::definition).collect();
        self.reflect(quote!(#name), Form::Variants(variants));
        let (doc, copy) =
            (self.type_doc(ty, "The default is not set."), self.is_copy(ty).then(|| quote!(Copy,)));
        let order = derives_order.then(|| quote!(, PartialOrd));
        quote! {
            #doc
            #[derive(Clone, #copy Debug, Default, PartialEq #order)]
            #[non_exhaustive]
            pub enum #name { #[default] #(#[doc(hidden)] #definitions),* }
        }
    }
}

pub(super) fn argument_names(count: usize) -> Vec<Ident> {
    (1..=count).map(|number| format_ident!("argument_{number}")).collect()
}
