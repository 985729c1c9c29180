//! What a story declares: its types, globals, effects, commands and input events.

use proc_macro2::TokenStream;
use quote::quote;

use super::reflect::{FIELDS, Form, Variant};
use crate::emit::tokens::{ident, with_values};
use crate::emit::types::Module;
use crate::emit::{Emitter, Purpose};
use crate::lowered::is_copy;
use crate::program::{EnumId, Id, Signature, StructId, SubtypeId, Type};
use crate::source::Span;

impl Emitter<'_> {
    pub(super) fn declared_types(&self, reflection: &mut TokenStream) -> TokenStream {
        let (program, names) = (self.program, &self.story.names);
        let mut definitions = Vec::new();
        definitions.extend(program.subtypes.iter().map(|(id, _)| self.subtype(id, reflection)));
        definitions.extend(program.structs.iter().map(|(id, _)| self.structure(id, reflection)));
        definitions.extend(program.enums.iter().map(|(id, _)| self.enumeration(id, reflection)));
        definitions
            .extend(program.extra_types.iter().map(|(id, _)| self.extra_type(id, reflection)));
        let (definitions, impls): (Vec<_>, Vec<_>) = definitions.into_iter().unzip();

        let mut items = self.globals(reflection);
        for (name, doc, signatures, variants, is_saved) in [
            (quote!(Effect), "The text effects.", program.effects.values(), &names.effects, true),
            (quote!(Input), "The input events.", program.inputs.values(), &names.inputs, true),
            (
                quote!(Command),
                "The extra instructions.",
                program.commands.values(),
                &names.commands,
                false,
            ),
        ] {
            let (doc, (variants, form)) =
                (self.doc(doc), self.variants(signatures.as_slice(), variants, None));
            let held = signatures.flat_map(|it| &it.parameters);
            let derives = self.derives_holding(held, quote!(Clone, Debug, PartialEq, PartialOrd));
            items.extend(quote!(#doc #derives pub enum #name { #(#variants),* }));
            reflection.extend(if is_saved { form.reflected(&name) } else { form.shown(&name) });
        }
        if !definitions.is_empty() {
            let open = self.open();
            items.extend(quote!(#open mod types { #(#definitions)* } #(#impls)*));
        }
        items
    }

    pub(super) fn type_doc(&self, ty: &Type, more: &str) -> TokenStream {
        let program = self.program;
        let text = format!("The story's `{}`. {more}", program.type_name(ty));
        let span = match ty {
            Type::Subtype(id) => program.subtypes[*id].span,
            Type::Struct(id) => program.structs[*id].span,
            Type::Enum(id) => program.enums[*id].span,
            Type::Extra(id) => program.extra_types[*id].span,
            _ => return self.doc(text.trim_end()),
        };
        self.declared_doc(span, text.trim_end())
    }

    fn globals(&self, reflection: &mut TokenStream) -> TokenStream {
        let mut fields = Vec::new();
        let mut named = Vec::new();
        for (id, global) in self.program.globals.iter() {
            let kind = if global.external { "external" } else { "global" };
            let doc = self.declared_doc(
                global.span,
                &format!("`({kind} {} {})`", self.program.type_name(&global.ty), global.name),
            );
            let (ty, name) =
                (self.rust_type(&global.ty), ident(&self.story.names.globals[id.index()]));
            fields.push(quote!(#doc pub #name: #ty));
            named.push((name, &*global.name));
        }
        reflection.extend(Form::Record(named).reflected(&quote!(Globals)));
        let for_hosts = (self.purpose != Purpose::Player).then(|| quote!(Debug, PartialEq));
        let held = self.program.globals.values().map(|global| &global.ty);
        let written = self.traits_of_many_globals();
        let derived = written.is_none().then(|| quote!(Clone, Default,));
        let derives = self.derives_holding(held, quote!(#derived #for_hosts));
        quote! {
            /// The story's globals and externals.
            #derives
            pub struct Globals { #(#fields),* }
            #written
        }
    }

    /// A derive would have the code for each string, text and collection inlined into one function.
    fn traits_of_many_globals(&self) -> Option<TokenStream> {
        let names = self.story.names.globals.iter().map(|name| ident(name));
        let copied = self.program.globals.values().map(|it| is_copy(self.program, &it.ty));
        let fields: Vec<_> = names.zip(copied).collect();
        if fields.iter().filter(|(_, is_copy)| !is_copy).count() <= FIELDS {
            return None;
        }
        let blanks = fields.iter().map(|(name, is_copy)| match is_copy {
            true => quote!(#name: Default::default()),
            false => quote!(#name: rt::blank()),
        });
        let parts = fields.chunks(FIELDS).map(|part| {
            let copies = part.iter().map(|(name, is_copy)| match is_copy {
                true => quote!(to.#name = from.#name;),
                false => quote!(rt::copy(&mut to.#name, &from.#name);),
            });
            quote!(|to, from| { #(#copies)* })
        });
        Some(quote! {
            impl Default for Globals {
                #[inline(never)]
                fn default() -> Self { Self { #(#blanks),* } }
            }

            impl Clone for Globals {
                fn clone(&self) -> Self { rt::clone_long(self, &[#(#parts),*]) }
            }
        })
    }

    /// The definitions of the variants, and their form. `owner` is where a declared enumeration is.
    pub(super) fn variants<'s>(
        &self,
        signatures: &'s [Signature],
        names: &[String],
        owner: Option<Span>,
    ) -> (Vec<TokenStream>, Form<'s>) {
        let module = if owner.is_some() { Module::Types } else { Module::Main };
        let variants = signatures.iter().zip(names).map(|(signature, name)| {
            let types = signature.parameters.iter().map(|ty| self.type_in(ty, module));
            let variant = Variant::new(name, &signature.name, types.collect());
            let (doc, definition) = (self.signature_doc(signature, owner), variant.definition());
            (quote!(#doc #definition), variant)
        });
        let (definitions, variants) = variants.unzip();
        (definitions, Form::Variants(variants))
    }

    pub(super) fn signature_doc(&self, signature: &Signature, owner: Option<Span>) -> TokenStream {
        let types =
            signature.parameters.iter().map(|ty| format!(" {}", self.program.type_name(ty)));
        self.member_doc(
            signature.span,
            owner,
            &format!("`({}{})`", signature.name, types.collect::<String>()),
        )
    }

    /// The definition, for the module of types, and the impls, for the main one; likewise below.
    fn subtype(&self, id: SubtypeId, reflection: &mut TokenStream) -> (TokenStream, TokenStream) {
        let (program, ty) = (self.program, Type::Subtype(id));
        let (name, path, base) =
            (ident(&self.story.names.subtypes[id.index()]), self.rust_type(&ty), program.base(&ty));
        let (inner, doc) = (self.type_in(base, Module::Types), self.type_doc(&ty, ""));
        let copy = is_copy(self.program, &ty).then(|| quote!(Copy,));
        let total =
            matches!(base, Type::Int | Type::Bool | Type::String).then(|| quote!(Eq, Hash, Ord));
        reflection.extend(Form::Transparent.reflected(&path));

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
        let derives = self
            .derives_of(&ty, quote!(Clone, #copy Debug, Default, PartialEq, PartialOrd, #total));
        let definition = quote! {
            #doc
            #derives
            pub struct #name(pub #inner);
        };
        (definition, impls)
    }

    fn structure(&self, id: StructId, reflection: &mut TokenStream) -> (TokenStream, TokenStream) {
        let (ty, idents) =
            (Type::Struct(id), self.story.names.fields[id.index()].iter().map(|it| ident(it)));
        let (mut fields, mut named) = (Vec::new(), Vec::new());
        for (field, ident) in self.program.structs[id].fields.iter().zip(idents) {
            let text = format!("`({} {})`", self.program.type_name(&field.ty), field.name);
            let doc = self.member_doc(field.span, Some(self.program.structs[id].span), &text);
            let ty = self.type_in(&field.ty, Module::Types);
            fields.push(quote!(#doc pub #ident: #ty));
            named.push((ident, &*field.name));
        }
        reflection.extend(Form::Record(named).reflected(&self.rust_type(&ty)));
        let (name, doc) = (ident(&self.story.names.structs[id.index()]), self.type_doc(&ty, ""));
        let derives = self.derives_of(&ty, quote!(Clone, Debug, Default, PartialEq, PartialOrd));
        let definition = quote! {
            #doc
            #derives
            pub struct #name { #(#fields),* }
        };
        (definition, TokenStream::new())
    }

    fn enumeration(&self, id: EnumId, reflection: &mut TokenStream) -> (TokenStream, TokenStream) {
        let (ty, signatures) = (Type::Enum(id), &self.program.enums[id].variants);
        let (path, names) = (self.rust_type(&ty), &self.story.names.variants[id.index()]);
        let (variants, form) = self.variants(signatures, names, Some(self.program.enums[id].span));
        let idents: Vec<_> = names.iter().map(|name| ident(name)).collect();
        reflection.extend(form.reflected(&path));
        let defaults: Vec<_> =
            signatures[0].parameters.iter().map(|ty| self.default_value(ty)).collect();
        let first = with_values(&idents[0], &defaults);
        let mut impls = quote!(impl Default for #path { fn default() -> Self { Self::#first } });
        let plain = is_copy(self.program, &ty).then(|| quote!(Copy, Eq, Hash, Ord));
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
        let (name, doc) = (ident(&self.story.names.enums[id.index()]), self.type_doc(&ty, ""));
        let derives = self.derives_of(&ty, quote!(Clone, Debug, PartialEq, PartialOrd, #plain));
        (quote!(#doc #derives pub enum #name { #(#variants),* }), impls)
    }
}

fn display(path: &TokenStream, body: &TokenStream) -> TokenStream {
    quote! {
        impl ::core::fmt::Display for #path {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #body }
        }
    }
}
