//! What a story declares: its types, globals, effects, commands and input events.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::reflect::{Form, Variant};
use super::rust_type::Module;
use crate::generate::spelling::printable;
use crate::generate::{Generator, Purpose, code};
use crate::program::{EnumId, Id, Signature, StructId, SubtypeId, Type};

impl Generator<'_> {
    pub(in crate::generate) fn declared_types(&mut self) -> TokenStream {
        let program = self.program;
        let mut definitions = Vec::new();
        definitions.extend(program.subtypes.iter().map(|(id, _)| self.subtype(id)));
        definitions.extend(program.structs.iter().map(|(id, _)| self.structure(id)));
        definitions.extend(program.enums.iter().map(|(id, _)| self.enumeration(id)));
        definitions.extend(program.extra_types.iter().map(|(id, _)| self.extra_type(id)));
        let (definitions, impls): (Vec<_>, Vec<_>) = definitions.into_iter().unzip();

        let mut items = self.globals();
        let names = [&self.names.effects, &self.names.commands, &self.names.inputs].map(Vec::clone);
        items.extend([
            self.signatures("Effect", "The text effects.", program.effects.values(), &names[0]),
            self.signatures(
                "Command",
                "The extra instructions.",
                program.commands.values(),
                &names[1],
            ),
            self.signatures("Input", "The input events.", program.inputs.values(), &names[2]),
        ]);
        if !definitions.is_empty() {
            items.extend(quote!(mod types { #(#definitions)* } #(#impls)*));
        }
        items
    }

    /// Nothing for the player, whose code nobody reads.
    pub(super) fn doc(&self, text: &str) -> TokenStream {
        let text = printable(&format!(" {text}"));
        if self.purpose == Purpose::Player { quote!() } else { quote!(#[doc = #text]) }
    }

    pub(super) fn type_doc(&self, ty: &Type, more: &str) -> TokenStream {
        self.doc(format!("The story's `{}`. {more}", self.program.type_name(ty)).trim_end())
    }

    fn globals(&mut self) -> TokenStream {
        let mut fields = Vec::new();
        let mut named = Vec::new();
        for (id, global) in self.program.globals.iter() {
            let kind = if global.external { "external" } else { "global" };
            let doc = self.doc(&format!(
                "`({kind} {} {})`",
                self.program.type_name(&global.ty),
                global.name
            ));
            let (ty, name) = (self.rust_type(&global.ty), &self.names.globals[id.index()]);
            fields.push(quote!(#doc pub #name: #ty));
            named.push((name.clone(), global.name.clone()));
        }
        self.reflect(quote!(Globals), Form::Record(named));
        let for_hosts = (self.purpose != Purpose::Player).then(|| quote!(Debug, PartialEq));
        quote! {
            /// The story's globals and externals.
            #[derive(Clone, Default, #for_hosts)]
            pub struct Globals { #(#fields),* }
        }
    }

    fn signatures<'s>(
        &mut self,
        name: &str,
        doc: &str,
        signatures: impl Iterator<Item = &'s Signature>,
        idents: &[Ident],
    ) -> TokenStream {
        let (name, doc) = (format_ident!("{name}"), self.doc(doc));
        let variants = self.variants(quote!(#name), signatures, idents, Module::Main);
        quote!(#doc #[derive(Clone, Debug, PartialEq, PartialOrd)] pub enum #name { #(#variants),* })
    }

    fn variants<'s>(
        &mut self,
        path: TokenStream,
        signatures: impl Iterator<Item = &'s Signature>,
        idents: &[Ident],
        module: Module,
    ) -> Vec<TokenStream> {
        let (mut variants, mut definitions) = (Vec::new(), Vec::new());
        for (signature, ident) in signatures.zip(idents) {
            let types: Vec<_> =
                signature.parameters.iter().map(|ty| self.type_in(ty, module)).collect();
            let (doc, variant) = (self.signature_doc(signature), code::with_values(ident, &types));
            definitions.push(quote!(#doc #variant));
            variants.push(Variant::new(
                ident,
                &signature.name,
                self.rust_types(&signature.parameters),
            ));
        }
        self.reflect(path, Form::Variants(variants));
        definitions
    }

    pub(super) fn signature_doc(&self, signature: &Signature) -> TokenStream {
        let types =
            signature.parameters.iter().map(|ty| format!(" {}", self.program.type_name(ty)));
        self.doc(&format!("`({}{})`", signature.name, types.collect::<String>()))
    }

    /// The definition, for the module of types, and the impls, for the main one; likewise below.
    fn subtype(&mut self, id: SubtypeId) -> (TokenStream, TokenStream) {
        let (program, ty) = (self.program, Type::Subtype(id));
        let (name, path, base) =
            (self.names.subtypes[id.index()].clone(), self.rust_type(&ty), program.base(&ty));
        let (inner, doc) = (self.type_in(base, Module::Types), self.type_doc(&ty, ""));
        let copy = self.is_copy(&ty).then(|| quote!(Copy,));
        let total =
            matches!(base, Type::Int | Type::Bool | Type::String).then(|| quote!(Eq, Hash, Ord));
        self.reflect(path.clone(), Form::Transparent);

        let mut impls = display(&path, &quote!(::core::fmt::Display::fmt(&self.0, f)));
        let mut ancestor = &ty;
        while let Type::Subtype(id) = ancestor {
            ancestor = &program.subtypes[*id].parent;
            let to = self.rust_type(ancestor);
            let converted = if ancestor == base { quote!(value.0) } else { quote!(Self(value.0)) };
            impls.extend(
                quote!(impl From<#path> for #to { fn from(value: #path) -> Self { #converted } }),
            );
        }
        let definition = quote! {
            #doc
            #[derive(Clone, #copy Debug, Default, PartialEq, PartialOrd, #total)]
            pub struct #name(pub #inner);
        };
        (definition, impls)
    }

    fn structure(&mut self, id: StructId) -> (TokenStream, TokenStream) {
        let (ty, idents) = (Type::Struct(id), self.names.fields[id.index()].clone());
        let (mut fields, mut named) = (Vec::new(), Vec::new());
        for (field, ident) in self.program.structs[id].fields.iter().zip(idents) {
            let doc =
                self.doc(&format!("`({} {})`", self.program.type_name(&field.ty), field.name));
            let ty = self.type_in(&field.ty, Module::Types);
            fields.push(quote!(#doc pub #ident: #ty));
            named.push((ident, field.name.clone()));
        }
        let path = self.rust_type(&ty);
        self.reflect(path, Form::Record(named));
        let (name, doc) = (&self.names.structs[id.index()], self.type_doc(&ty, ""));
        let definition = quote! {
            #doc
            #[derive(Clone, Debug, Default, PartialEq, PartialOrd)]
            pub struct #name { #(#fields),* }
        };
        (definition, TokenStream::new())
    }

    fn enumeration(&mut self, id: EnumId) -> (TokenStream, TokenStream) {
        let (ty, signatures) = (Type::Enum(id), &self.program.enums[id].variants);
        let (path, idents) = (self.rust_type(&ty), self.names.variants[id.index()].clone());
        let variants = self.variants(path.clone(), signatures.iter(), &idents, Module::Types);
        let defaults: Vec<_> =
            signatures[0].parameters.iter().map(|ty| self.default_value(ty)).collect();
        let first = code::with_values(&idents[0], &defaults);
        let mut impls = quote!(impl Default for #path { fn default() -> Self { Self::#first } });
        let plain = self.is_copy(&ty).then(|| quote!(Copy, Eq, Hash, Ord));
        if plain.is_some() {
            let names = signatures.iter().map(|variant| &variant.name);
            impls.extend(quote! {
                impl #path {
                    /// The variant as the story shows it.
                    pub fn name(self) -> &'static str {
                        match self { #(Self::#idents => #names),* }
                    }
                }
            });
            impls.extend(display(&path, &quote!(f.pad(self.name()))));
        }
        let (name, doc) = (&self.names.enums[id.index()], self.type_doc(&ty, ""));
        (
            quote!(#doc #[derive(Clone, Debug, PartialEq, PartialOrd, #plain)] pub enum #name { #(#variants),* }),
            impls,
        )
    }
}

fn display(path: &TokenStream, body: &TokenStream) -> TokenStream {
    quote! {
        impl ::core::fmt::Display for #path {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #body }
        }
    }
}
