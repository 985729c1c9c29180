//! The methods of `Story` that save and load, and the trait by which the host's values get in.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Emitter;
use crate::emit::tokens::ident;
use crate::program::{Id, Type};

impl Emitter<'_> {
    pub(super) fn stores_extras(&self) -> bool {
        self.story.interface.as_ref().is_some_and(|interface| interface.stores_extras)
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
            pub fn save_with(&self, host: &mut (impl SaveHost + ?Sized)) -> Vec<u8> {
                self.machine.save_with(|name, value| save_extra(host, name, value))
            }

            #load
            pub fn load_with(bytes: &[u8], host: &mut (impl SaveHost + ?Sized)) -> Result<Self, rt::LoadError> {
                let machine = rt::Machine::load_with(bytes, |name, bytes| load_extra(host, name, bytes))?;
                Ok(Self { machine })
            }

            #recover
            pub fn recover_with(bytes: &[u8], host: &mut (impl SaveHost + ?Sized)) -> Result<rt::Recovered<Self>, rt::LoadError> {
                let recovered = rt::Machine::recover_with(bytes, |name, bytes| load_extra(host, name, bytes))?;
                Ok(recovered.map(|machine| Self { machine }))
            }
        };
        (methods, self.save_host())
    }

    fn save_host(&self) -> TokenStream {
        let (mut members, mut saves, mut loads) = (Vec::new(), Vec::new(), Vec::new());
        for (id, _) in self.program.extra_types.iter() {
            let (names, name) = (&self.story.names, self.program.type_name(&Type::Extra(id)));
            let [save, load] =
                names.extra_methods[id.index()].each_ref().map(|method| ident(method));
            let ident = ident(&names.extra_types[id.index()]);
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

            fn save_extra<H: SaveHost + ?Sized>(host: &mut H, name: &str, value: &rt::Extra) -> Option<Vec<u8>> {
                match name { #(#saves,)* _ => None }
            }

            fn load_extra<H: SaveHost + ?Sized>(host: &mut H, name: &str, bytes: &[u8]) -> Option<rt::Extra> {
                match name { #(#loads,)* _ => None }
            }
        }
    }
}
