//! The derives that a story asks for, beside those that its types always have.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::tokens::ident;
use crate::emit::{Emitter, Purpose};
use crate::program::{Derive, Type};

impl Emitter<'_> {
    /// For a declared type, which has the traits `own` already.
    pub(super) fn derives_of(&self, ty: &Type, own: TokenStream) -> TokenStream {
        let is_asked =
            |it: &Derive| it.types.contains(ty) || it.types.is_empty() && self.program.is_plain(ty);
        self.derives(own, &is_asked)
    }

    /// For a type of the interface, such as `Globals`, which holds values of the types `held`.
    pub(super) fn derives_holding<'t>(
        &self,
        held: impl Iterator<Item = &'t Type> + Clone,
        own: TokenStream,
    ) -> TokenStream {
        let is_plain = || held.clone().all(|ty| self.program.is_plain(ty));
        self.derives(own, &|it| it.types.is_empty() && is_plain())
    }

    fn derives(&self, own: TokenStream, is_asked: &dyn Fn(&Derive) -> bool) -> TokenStream {
        let mut taken: Vec<_> = own.clone().into_iter().map(|it| it.to_string()).collect();
        let mut paths = Vec::new();
        let asked = self.program.derives.iter().filter(|_| self.purpose != Purpose::Player);
        for Derive { path, .. } in asked.filter(|it| is_asked(it)) {
            // Every type has these, if not by a derive.
            if !taken.contains(path) && !matches!(&**path, "Clone" | "Default") {
                taken.push(path.clone());
                let names = path.split("::").map(ident);
                paths.push(quote!(#(#names)::*));
            }
        }
        let asked = (!paths.is_empty()).then(|| quote!(#[derive(#(#paths),*)]));
        quote!(#[derive(#own)] #asked)
    }
}
