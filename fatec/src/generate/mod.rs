//! Turns a typed program into Rust. It cannot fail: what the checker accepts, rustc accepts.
//!
//! Generated functions share one convention. Computations borrow the globals `g` and the `heap`,
//! and only instructions change them, so no computation can conflict with a borrow held by another.
//! The context `cx` and the `host` are borrowed mutably, and so always come last in a call.

mod code;
mod compute;
mod declare;
mod facts;
mod flow;
#[cfg(feature = "format")]
mod format;
mod names;
mod print;
mod probes;
mod scope;
mod spelling;
mod tables;
mod weight;

use proc_macro2::TokenStream;
use quote::quote;

pub(crate) use code::TUPLE_PARTS;
pub(crate) use declare::erased;
pub use flow::{Layout, Point, Role, Slot};
pub use print::print;
pub use probes::{Counters, generate_with_probes};

use crate::program::Program;
use crate::source::Sources;

/// What the generated code is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// For people: with comments, and the prose written out.
    Readable,
    /// For rustc, inside a host's crate.
    Embedded,
    /// For the terminal player: no host interface, and the tables are supplied when it starts.
    Player,
}

#[derive(Debug)]
pub struct Generated {
    pub tokens: TokenStream,
    /// The packed prose and positions, which `supply_tables` takes for [`Purpose::Player`].
    pub tables: Vec<u8>,
    /// What each `note!(index);` in readable tokens stands for.
    pub notes: Vec<String>,
    /// What saves know of the story. It is in the tables too.
    pub outline: Vec<u8>,
    /// One for each sequence.
    pub layouts: Vec<Layout>,
}

pub fn generate(program: &Program, sources: &Sources, purpose: Purpose) -> Generated {
    Generator::new(program, sources, purpose).story()
}

struct Generator<'p> {
    program: &'p Program,
    sources: &'p Sources,
    purpose: Purpose,
    facts: facts::Facts,
    names: names::Names,
    tables: tables::TableBuilder,
    derived: declare::Derived,
    /// One for each sequence generated so far.
    layouts: Vec<Layout>,
    notes: Vec<String>,
    /// The function being generated.
    scope: scope::Scope,
    flow: flow::Flow,
    probes: Option<probes::Probes>,
}

impl<'p> Generator<'p> {
    fn new(program: &'p Program, sources: &'p Sources, purpose: Purpose) -> Self {
        Self {
            program,
            sources,
            purpose,
            facts: facts::Facts::of(program),
            names: names::Names::of(program),
            tables: tables::TableBuilder::default(),
            derived: declare::Derived::default(),
            layouts: Vec::new(),
            notes: Vec::new(),
            scope: scope::Scope::default(),
            flow: flow::Flow::default(),
            probes: None,
        }
    }

    fn story(mut self) -> Generated {
        let functions = self.functions();
        let sequences = self.sequences();
        let types = self.declared_types();
        let host = self.host();
        let story = self.story_type();
        let derived = self.derived_types();
        let reflection = self.reflection();
        let exports = self.exports();
        let outline = self.outline();
        let (tables, packed) = self.table_items(&outline);
        let tokens = quote! {
            #[allow(unused_imports)]
            pub use self::fate_story::exports::*;

            // A story may be as redundant as its author likes, and a host may use little of it.
            #[allow(
                bindings_with_variant_name,
                dead_code,
                irrefutable_let_patterns,
                non_camel_case_types,
                non_snake_case,
                unreachable_code,
                unreachable_patterns,
                unreachable_pub,
                unused_assignments,
                unused_braces,
                unused_comparisons,
                unused_imports,
                unused_mut,
                unused_parens,
                unused_variables,
                clippy::all,
                clippy::nursery,
                clippy::pedantic,
                clippy::restriction
            )]
            mod fate_story {
                use ::fate_runtime::support::{self as rt, At, Dict, Line, List, Part, Set, Step, Str, Trapped};

                #exports
                #story
                #host
                #types
                #sequences
                #functions
                #derived
                #reflection
                #tables
            }
        };
        Generated { tokens, tables: packed, notes: self.notes, outline, layouts: self.layouts }
    }

    /// A call that may fault, as a statement. rustc is slow over `?`, so only people get that.
    fn attempt(&self, call: &TokenStream) -> TokenStream {
        match self.purpose {
            Purpose::Readable => quote!(#call?;),
            _ => quote!(if let Err(trap) = #call { return Err(trap); }),
        }
    }

    /// A comment in readable code, and nothing in other code.
    fn note(&mut self, text: impl FnOnce(&Self) -> String) -> TokenStream {
        if self.purpose != Purpose::Readable {
            return TokenStream::new();
        }
        self.notes.push(spelling::printable(&text(self)));
        let index = code::number(self.notes.len() - 1);
        quote!(note!(#index);)
    }
}
