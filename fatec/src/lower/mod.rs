//! Turns a typed program into a lowered story, and settles everything about its code.
//!
//! `analysis` looks over the whole program first. Each function is then built by one walk, over its
//! instructions in `flow` and its computations in `values`, with `order` saying what is evaluated
//! ahead of what. The `passes` rewrite the result.

mod analysis;
mod derived;
mod draft;
mod flow;
mod interface;
mod names;
mod order;
mod passes;
mod scope;
mod spelling;
mod values;

use std::collections::{HashMap, HashSet};

use crate::lowered::{Message, MessageKind, Page, Story};
use crate::program::{NodeId, Program};
use crate::source::Span;

#[derive(Debug, Default)]
pub struct Settings {
    /// Whether a host holds the story, and needs an interface to it.
    pub for_host: bool,
    /// Whether the tables hold plain paragraphs and the numbers of sequences, in place of the code.
    pub is_wired: bool,
    /// The blocks and statements whose code starts with a `Stmt::Mark`.
    pub marked: HashSet<NodeId>,
    /// Likewise the outcomes of conditional values, which have no ids of their own.
    pub marked_outcomes: HashMap<Span, NodeId>,
}

pub fn lower<'p>(program: &'p Program, settings: &Settings) -> Story<'p> {
    let mut lowerer = Lowerer {
        program,
        settings,
        analysis: analysis::Analysis::of(program, settings.for_host),
        registry: derived::Registry::of(program),
        draft: draft::Draft::new(program),
        scope: scope::Scope::default(),
        flow: flow::Flow::default(),
    };
    let lambdas = lowerer.lambdas();
    let computations = lowerer.computations();
    let first_values = lowerer.first_values();
    let (scenes, procedures) = lowerer.sequences();
    let interface = settings.for_host.then(|| lowerer.interface());
    let names = program
        .speakers
        .values()
        .map(|it| Message::of_words(MessageKind::Name, it.words.clone(), it.span));
    let speakers = Page { messages: names.collect(), ..Page::default() };
    let Lowerer { analysis, registry, .. } = lowerer;
    let (names, derived) = registry.finish();
    let (uses_heap, calls_host) = (analysis.uses_heap, analysis.calls_host);
    Story {
        program,
        names,
        derived,
        scenes,
        procedures,
        lambdas,
        computations,
        first_values,
        speakers,
        uses_heap,
        calls_host,
        interface,
    }
}

struct Lowerer<'p> {
    program: &'p Program,
    settings: &'p Settings,
    analysis: analysis::Analysis,
    registry: derived::Registry<'p>,
    /// The function being lowered, as are the next two.
    draft: draft::Draft<'p>,
    scope: scope::Scope,
    flow: flow::Flow,
}
