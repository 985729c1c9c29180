//! The `Host` trait, for extra computations and extra types.
//!
//! A story holds a value of the host's in an opaque handle, and calls the host through a private
//! `dyn` trait. So no generated type is generic, and `Story` is `'static` whatever the host borrows.

use proc_macro2::TokenStream;
use quote::quote;

use super::reflect::Form;
use crate::emit::Emitter;
use crate::emit::tokens::{ident, numbered};
use crate::program::{ExtraTypeId, Id, Type};

impl Emitter<'_> {
    pub(super) fn extra_type(
        &self,
        id: ExtraTypeId,
        reflection: &mut TokenStream,
    ) -> (TokenStream, TokenStream) {
        let ty = Type::Extra(id);
        let (name, path) = (ident(&self.story.names.extra_types[id.index()]), self.rust_type(&ty));
        reflection.extend(Form::Extra(self.program.type_name(&ty)).reflected(&path));
        let doc = self.type_doc(&ty, "It holds a value of the host's, or by default none.");
        let definition = quote! {
            #doc
            #[derive(Clone, Debug, Default, PartialEq, PartialOrd)]
            pub struct #name(pub(super) super::rt::Extra);
        };
        let wrap =
            if self.program.extra_types[id].comparable { quote!(comparable) } else { quote!(new) };
        let impls = quote! {
            impl #path {
                /// Wraps a value for the story to keep.
                pub fn new<H: Host + ?Sized>(value: H::#name) -> Self {
                    Self(rt::Extra::#wrap(value))
                }

                /// The value, unless it is still the default or came from another type of host.
                pub fn get<H: Host + ?Sized>(&self) -> Option<&H::#name> {
                    self.0.get()
                }
            }
        };
        (definition, if self.story.has_host() { impls } else { TokenStream::new() })
    }

    pub(super) fn host(&self) -> TokenStream {
        if !self.story.has_host() {
            return self.given();
        }
        let mut members = TokenStream::new();
        for (id, extra) in self.program.extra_types.iter() {
            let (name, doc) = (
                ident(&self.story.names.extra_types[id.index()]),
                self.type_doc(&Type::Extra(id), ""),
            );
            let order = extra.comparable.then(|| quote!(+ PartialOrd));
            members.extend(quote!(#doc type #name: ::core::any::Any + ::core::fmt::Debug + Send + Sync #order;));
        }
        let [mut erased, mut forwards, mut refusals, mut asks] = [const { Vec::new() }; 4];
        for (id, call) in self.program.host_calls.iter() {
            let (name, parameters) =
                (ident(&self.story.names.host_calls[id.index()]), &call.signature.parameters);
            let (names, types) =
                (numbered("argument", parameters.len()), self.rust_types(parameters));
            let result = self.rust_type(&call.result);
            let (mut host_types, mut arguments) = (Vec::new(), Vec::new());
            for ((ty, rust_type), name) in parameters.iter().zip(&types).zip(&names) {
                let own = self.host_type(ty);
                arguments.push(if own.is_some() {
                    quote!(#name.get::<H>())
                } else {
                    quote!(#name)
                });
                host_types.push(own.map_or(rust_type.clone(), |own| quote!(Option<&#own>)));
            }
            let mut answer = quote!(<H as Host>::#name(self, #(#arguments),*));
            let host_result = self
                .host_type(&call.result)
                .inspect(|_| answer = quote!(#result::new::<H>(#answer)));
            let (doc, host_result) =
                (self.signature_doc(&call.signature, None), host_result.unwrap_or(result.clone()));
            members.extend(
                quote!(#doc fn #name(&mut self, #(#names: #host_types),*) -> #host_result;),
            );
            let signature = quote!(fn #name(&mut self, #(#names: #types),*) -> #result);
            forwards.push(quote!(#signature { #answer }));
            refusals.push(
                quote!(fn #name(&mut self, #(_: #types),*) -> #result { rt::NoHost::refuse(self) }),
            );
            erased.push(signature);
            asks.push(quote! {
                pub fn #name(#(#names: #types,)* host: &mut dyn HostCalls) -> #result {
                    HostCalls::#name(host, #(#names),*)
                }
            });
        }
        let open = self.open();
        let calls = self.story.calls_host.then(|| {
            quote! {
                #open trait HostCalls { #(#erased;)* }

                impl<H: Host + ?Sized> HostCalls for &mut H { #(#forwards)* }

                impl HostCalls for rt::NoHost { #(#refusals)* }

                #open mod ask_host { use super::*; #(#asks)* }
            }
        });
        quote! {
            /// What the story asks of the game: its extra types and extra computations.
            ///
            /// Each call happens once, when the story reaches it. An argument of an extra type is
            /// `None` if the story never gave it a value.
            pub trait Host { #members }

            #calls
        }
    }

    /// What the player has in place of a host.
    fn given(&self) -> TokenStream {
        let calls = self.program.host_calls.iter().filter(|(_, call)| call.stub.is_none());
        let functions = calls.map(|(id, call)| {
            let (function, name) =
                (ident(&self.story.names.host_calls[id.index()]), &call.signature.name);
            let (types, result) =
                (self.rust_types(&call.signature.parameters), self.rust_type(&call.result));
            quote! {
                pub fn #function(#(_: #types,)* at: At, cx: &mut Context) -> Trapped<#result> {
                    rt::given(#name, at, cx)
                }
            }
        });
        let functions: Vec<_> = functions.collect();
        if functions.is_empty() {
            quote!()
        } else {
            let open = self.open();
            quote!(#open mod ask_host { use super::*; #(#functions)* })
        }
    }

    /// The host's own type, for an extra type.
    fn host_type(&self, ty: &Type) -> Option<TokenStream> {
        let name =
            self.story.names.declared(ty).filter(|_| matches!(ty, Type::Extra(_))).map(ident)?;
        Some(quote!(Self::#name))
    }
}
