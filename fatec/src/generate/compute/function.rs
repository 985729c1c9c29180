//! Lambdas and declared computations, as plain Rust functions.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::generate::Generator;
use crate::generate::scope::Holder;
use crate::program::Function;

impl Generator<'_> {
    pub(in crate::generate) fn functions(&mut self) -> TokenStream {
        self.register_lambdas();
        let program = self.program;
        let (lambdas, computations) = (self.names.lambdas.clone(), self.names.computations.clone());
        let mut items =
            self.function_module(&quote!(lambdas), program.lambdas.values().zip(lambdas));
        items.extend(self.function_module(
            &quote!(computations),
            program.computations.values().zip(computations),
        ));
        items
    }

    fn function_module<'f>(
        &mut self,
        module: &TokenStream,
        functions: impl Iterator<Item = (&'f Function, Ident)>,
    ) -> TokenStream {
        let functions: Vec<_> =
            functions.map(|(function, name)| self.function(function, &name)).collect();
        if functions.is_empty() {
            return TokenStream::new();
        }
        quote!(mod #module { use super::*; #(#functions)* })
    }

    fn function(&mut self, function: &Function, name: &Ident) -> TokenStream {
        self.begin_function();
        self.scope.has_depth = true;
        let mut prologue = TokenStream::new();
        let mut parameters = Vec::new();
        for &local in &function.parameters {
            self.mark_last_use(local, [&function.body].into_iter());
            let ty = self.rust_type(&self.program.locals[local].ty);
            let (name, loan) = self.adopt(local, Holder::Let);
            prologue.extend(loan);
            parameters.push(quote!(#name: #ty));
        }
        let (result, body) = (self.rust_type(&function.body.ty), self.value(&function.body));
        let world = self.world_parameters(&quote!(&));
        quote! {
            pub(super) fn #name(#(#parameters,)* depth: u32, #world) -> Trapped<#result> {
                #prologue
                Ok(#body)
            }
        }
    }
}
