//! Prints a lowered story as Rust. It decides nothing, and cannot fail.

mod apart;
mod code;
mod comments;
#[cfg(feature = "format")]
mod format;
mod items;
mod print;
mod tables;
mod tokens;
mod types;

use std::cell::RefCell;

use proc_macro2::TokenStream;
use quote::quote;

pub use apart::{SceneCode, scene_group};
pub use print::print;

use crate::lowered::{Catalogue, Story};
use crate::program::Program;
use crate::source::Sources;

/// What the generated code is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// For people: with comments, and the prose written out.
    Readable,
    /// For rustc, inside a host's crate.
    Embedded,
    /// For the terminal player: no host interface, and its tables and scenes are supplied when it starts.
    Player,
}

#[derive(Debug)]
pub struct Generated {
    pub tokens: TokenStream,
    /// The packed messages, positions and outline, which `supply` takes for the player.
    pub tables: Vec<u8>,
    /// For the player, the functions of its scenes, each once, in the order of their keys.
    pub scenes: Vec<SceneCode>,
    /// What each `note!(index);` in readable tokens stands for.
    pub notes: Vec<String>,
}

struct Emitter<'s> {
    story: &'s Story<'s>,
    program: &'s Program,
    sources: &'s Sources,
    purpose: Purpose,
    notes: RefCell<Vec<String>>,
}

/// `contents` gives the catalogue and the outline. Only the tables need them, and come last.
pub(crate) fn emit(
    story: &Story<'_>,
    contents: impl FnOnce() -> (Catalogue, Vec<u8>),
    sources: &Sources,
    purpose: Purpose,
    runtime: Option<&str>,
) -> Generated {
    let runtime = tokens::ident(runtime.unwrap_or("fate_runtime"));
    let emitter =
        Emitter { story, program: story.program, sources, purpose, notes: RefCell::default() };
    let (allowed, items) = (emitter.allowed_lints(), emitter.items(&runtime));
    let mut scenes = emitter.scenes_apart();
    let (catalogue, outline) = contents();
    let (tables, packed) = emitter.tables(&catalogue, &outline, &scenes);
    scenes.sort_unstable_by_key(|scene| scene.key);
    scenes.dedup_by_key(|scene| scene.key);
    let open = emitter.open();
    let tokens = quote! {
        #[allow(unused_imports)]
        pub use fate_story::exports::*;

        #allowed
        #open mod fate_story {
            #open use ::#runtime::support::{self as rt, prelude::*};

            #items
            #tables
        }
    };
    Generated { tokens, tables: packed, scenes, notes: emitter.notes.into_inner() }
}

impl Emitter<'_> {
    /// A host may use little of a story, and is not to be told how its author should have written it.
    fn allowed_lints(&self) -> TokenStream {
        let mut variables = self.story.functions().flat_map(|function| function.variables.values());
        let assignments =
            variables.any(|variable| variable.is_mutable).then(|| quote!(unused_assignments,));
        let names = (self.story.names.are_unconventional)
            .then(|| quote!(bindings_with_variant_name, nonstandard_style,));
        quote!(#[allow(dead_code, unreachable_pub, #assignments #names clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction, rustdoc::all)])
    }

    /// The visibility of what scenes use. A player's are in other crates.
    fn open(&self) -> Option<TokenStream> {
        (self.purpose == Purpose::Player).then(|| quote!(pub))
    }

    /// A comment in readable code, and nothing in other code.
    fn note(&self, text: impl FnOnce() -> String) -> TokenStream {
        if self.purpose != Purpose::Readable {
            return TokenStream::new();
        }
        let mut notes = self.notes.borrow_mut();
        notes.push(tokens::printable(&text()));
        let index = tokens::number(notes.len() - 1);
        quote!(note!(#index);)
    }

    /// Nothing for the player, whose code nobody reads.
    fn doc(&self, text: &str) -> TokenStream {
        if self.purpose == Purpose::Player {
            return TokenStream::new();
        }
        let text = tokens::printable(&format!(" {text}"));
        quote!(#[doc = #text])
    }
}
