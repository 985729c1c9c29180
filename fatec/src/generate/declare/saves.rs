//! What saving needs of generated code: a way back from data to each type, and methods of `Story`.
//! None of it is run, or linked, unless the host saves.

use heck::ToSnakeCase;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::reflect::{Form, Reflected, Variant};
use super::rust_type::arguments;
use crate::generate::spelling::{Case, Namespace};
use crate::generate::{Generator, Purpose, code};
use crate::program::{Id, Type};

impl Generator<'_> {
    pub(super) fn restoration(&self) -> TokenStream {
        let is_state = |reflected: &&Reflected| reflected.path.to_string() != "Command";
        let impls = self.derived.reflected.iter().filter(is_state).map(|Reflected { path, form }| {
            let value = from_data(form);
            quote!(impl rt::Restore for #path { fn from_data(data: &rt::Data) -> Option<Self> { #value } })
        });
        impls.collect()
    }

    /// Whether a save could hold a value of the host's.
    pub(super) fn stores_extras(&self) -> bool {
        fn has_extra(ty: &Type) -> bool {
            matches!(ty, Type::Extra(_)) || arguments(ty).into_iter().any(has_extra)
        }
        let program = self.program;
        let variants = program.enums.values().flat_map(|ty| &ty.variants);
        let signatures = variants.chain(program.effects.values()).chain(program.inputs.values());
        let mut types = (program.globals.values().map(|global| &global.ty))
            .chain(program.locals.values().map(|local| &local.ty))
            .chain(program.structs.values().flat_map(|ty| &ty.fields).map(|field| &field.ty))
            .chain(signatures.flat_map(|signature| &signature.parameters));
        self.purpose != Purpose::Player && !program.extra_types.is_empty() && types.any(has_extra)
    }

    /// The methods, and the trait that they need if there is one.
    pub(super) fn save_methods(&self) -> (TokenStream, TokenStream) {
        let (save, load, recover) = (
            quote! {
                /// The whole state as bytes, which this version of the story and later ones load.
                #[inline]
            },
            quote! {
                /// The story as it was saved. `advance` then gives the open choice or prompt, or
                /// else the next event.
                ///
                /// A save from before an edit resumes at the same place, or is refused.
                #[inline]
            },
            quote! {
                /// The globals that fit, from a save that could not be loaded. Go on with one of the
                /// `start_` methods.
                #[inline]
            },
        );
        if !self.stores_extras() {
            let methods = quote! {
                #save
                pub fn save(&self) -> Vec<u8> {
                    self.machine.save()
                }

                #load
                pub fn load(bytes: &[u8]) -> Result<Self, rt::LoadError> {
                    rt::Machine::load(bytes).map(|machine| Self { machine })
                }

                #recover
                pub fn recover(bytes: &[u8]) -> Result<rt::Recovered<Self>, rt::LoadError> {
                    Ok(rt::Machine::recover(bytes)?.map(|machine| Self { machine }))
                }
            };
            return (methods, TokenStream::new());
        }
        let methods = quote! {
            #save
            pub fn save_with(&self, host: &mut impl SaveHost) -> Vec<u8> {
                self.machine.save_with(|name, value| save_extra(host, name, value))
            }

            #load
            pub fn load_with(bytes: &[u8], host: &mut impl SaveHost) -> Result<Self, rt::LoadError> {
                let machine = rt::Machine::load_with(bytes, |name, bytes| load_extra(host, name, bytes))?;
                Ok(Self { machine })
            }

            #recover
            pub fn recover_with(bytes: &[u8], host: &mut impl SaveHost) -> Result<rt::Recovered<Self>, rt::LoadError> {
                let recovered = rt::Machine::recover_with(bytes, |name, bytes| load_extra(host, name, bytes))?;
                Ok(recovered.map(|machine| Self { machine }))
            }
        };
        (methods, self.save_host())
    }

    fn save_host(&self) -> TokenStream {
        let (mut members, mut saves, mut loads) = (Vec::new(), Vec::new(), Vec::new());
        let mut methods = Namespace::default();
        for (id, _) in self.program.extra_types.iter() {
            let (ident, name) =
                (&self.names.extra_types[id.index()], self.program.type_name(&Type::Extra(id)));
            let stem = ident.to_string().to_snake_case();
            let [save, load] =
                ["save", "load"].map(|verb| methods.claim(&format!("{verb}_{stem}"), Case::Snake));
            let save_doc = self.doc(&format!("The bytes that stand for a `{name}` in a save."));
            let load_doc = self
                .doc(&format!("The `{name}` that `{save}` wrote, or `None` to refuse the save."));
            members.push(quote! {
                #save_doc fn #save(&mut self, value: &Self::#ident) -> Vec<u8>;
                #load_doc fn #load(&mut self, bytes: &[u8]) -> Option<Self::#ident>;
            });
            saves.push(quote!(#name => Some(SaveHost::#save(host, value.get()?))));
            loads.push(
                quote!(#name => Some(types::#ident::new::<H>(SaveHost::#load(host, bytes)?).0)),
            );
        }
        quote! {
            /// How the game's own values get into a save and out of it.
            ///
            /// A value is saved and loaded once, however many variables share it.
            pub trait SaveHost: Host { #(#members)* }

            fn save_extra<H: SaveHost>(host: &mut H, name: &str, value: &rt::Extra) -> Option<Vec<u8>> {
                match name { #(#saves,)* _ => None }
            }

            fn load_extra<H: SaveHost>(host: &mut H, name: &str, bytes: &[u8]) -> Option<rt::Extra> {
                match name { #(#loads,)* _ => None }
            }
        }
    }
}

fn from_data(form: &Form) -> TokenStream {
    match form {
        Form::Transparent | Form::Extra(_) => quote!(rt::restore(data).map(Self)),
        Form::Record(fields) => {
            let fields = fields.iter().map(|field| &field.0);
            quote! {
                let mut value = <Self as Default>::default();
                rt::refill(data, &mut [#(&mut value.#fields),*])?;
                Some(value)
            }
        }
        Form::Variants(variants) if variants.is_empty() => quote!(None),
        Form::Variants(variants) => {
            let arms = variants.iter().map(|Variant { ident, name, types }| {
                let names: Vec<_> =
                    (1..=types.len()).map(|number| format_ident!("value_{number}")).collect();
                let values: Vec<_> = names.iter().map(|name| quote!(rt::restore(#name)?)).collect();
                let value = code::with_values(ident, &values);
                quote!((#name, [#(#names),*]) => Self::#value)
            });
            quote!(Some(match rt::variant_of(data)? { #(#arms,)* _ => return None }))
        }
    }
}
