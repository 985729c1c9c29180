//! The types and items of the generated module.

mod callable;
mod derives;
mod dialogue;
mod host;
mod language;
mod machine;
mod pointer;
mod reflect;
mod saves;
mod story;
mod user_type;
mod world;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::tokens::ident;
use super::{Emitter, Purpose};

impl Emitter<'_> {
    pub(super) fn items(&self, runtime: &Ident) -> TokenStream {
        let mut reflection = TokenStream::new();
        let items = [
            self.exports(runtime),
            self.story_type(),
            self.language().unwrap_or_default(),
            self.host(),
            self.declared_types(&mut reflection),
            self.dialogue(&mut reflection),
            self.functions(),
            self.callable_types(&mut reflection),
            self.pointer_types(&mut reflection),
            self.machine(&mut reflection),
        ];
        quote! {
            #(#items)*

            /// The story's names for its values.
            mod reflection { use super::*; #reflection }
        }
    }

    /// A glob of this module gives way to the host's own names, which a list of names would not.
    fn exports(&self, runtime: &Ident) -> TokenStream {
        let (story, names, derived) = (self.story, &self.story.names, &self.story.derived);
        let mut exported = vec!["Command", "Effect", "Globals", "Input", "Story"];
        exported.extend(story.has_host().then_some("Host"));
        exported.extend((!names.speakers.is_empty()).then_some("Speaker"));
        exported.extend((!names.tags.is_empty()).then_some("Tag"));
        exported.extend(
            (self.program.is_translated() && story.interface.is_some()).then_some("Language"),
        );
        exported.extend(self.stores_extras().then_some("SaveHost"));
        exported.extend((self.purpose == Purpose::Player).then_some("supply"));
        exported.extend(derived.pointers.values().map(|it| &*it.name));
        exported.extend(derived.callables.values().map(|it| &*it.name));
        let exported = exported.into_iter().map(ident);
        let declared = [&names.subtypes, &names.structs, &names.enums, &names.extra_types];
        let declared = declared.iter().any(|names| !names.is_empty()).then(|| quote!(types::*));
        let runtime = self.story.interface.is_some().then(|| {
            quote! {
                /// All of `fate-runtime`, with this story's enums filled into `Event` and `Text`. A
                /// crate that uses the story needs no dependency on the runtime.
                pub mod story_runtime {
                    pub use super::super::{Event, Text};
                    pub use ::#runtime::*;
                }
            }
        });
        // Were the aliases public, `use fate_runtime::Event` beside a story would draw a warning.
        quote! {
            #[allow(unused_imports)]
            pub mod exports {
                pub use super::{#(#exported,)* #declared};
                pub(crate) use super::{Event, Text};
                #runtime
            }
        }
    }
}
