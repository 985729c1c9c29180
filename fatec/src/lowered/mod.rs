//! The lowered story: plain data in which everything about the generated code is settled.
//!
//! `lower` makes it. `emit` prints it, and the outline and the probes read it.

mod code;
mod derived;
mod layout;
mod names;
mod page;
mod print;
mod routine;
mod types;
mod visit;

pub use code::*;
pub use derived::*;
pub use layout::*;
pub use names::Names;
pub use page::*;
pub use routine::Routine;
pub use types::*;
pub use visit::{Node, Root};

use crate::program::{ComputationId, GlobalId, LambdaId, Program, SequenceId, Table, Type};

#[derive(Debug)]
pub struct Story<'p> {
    /// For its declarations, and the statements that points and slots refer to.
    pub program: &'p Program,
    pub names: Names,
    pub derived: Derived,
    pub scenes: Table<SequenceId, Scene>,
    /// The sequences that never pause, as plain functions.
    pub procedures: Vec<Function>,
    pub lambdas: Table<LambdaId, Function>,
    pub computations: Table<ComputationId, Function>,
    /// For each global that may have to be computed away from its declaration.
    pub first_values: Vec<(GlobalId, Function)>,
    /// The name of each speaker. One that is computed has no words here.
    pub speakers: Page,
    /// Whether functions are handed the heap, and the host.
    pub uses_heap: bool,
    pub calls_host: bool,
    /// `None` for the player, which has no use for one.
    pub interface: Option<Interface>,
}

/// A sequence as a resume function, which runs from one of its points to the next pause.
#[derive(Debug)]
pub struct Scene {
    pub function: Function,
    pub layout: Layout,
    /// `None` if its numbers are the points themselves.
    pub wiring: Option<Wiring>,
}

/// What a host gets besides the story's types.
#[derive(Debug)]
pub struct Interface {
    pub starts: Vec<Start>,
    pub computes: Vec<Compute>,
    /// Whether a save could hold a value of the host's.
    pub stores_extras: bool,
}

/// A method that starts the story at a sequence.
#[derive(Debug)]
pub struct Start {
    pub sequence: SequenceId,
    pub method: String,
    pub parameters: Vec<(String, Type)>,
}

/// A method that evaluates a declared computation or a constant.
#[derive(Debug)]
pub struct Compute {
    pub computation: ComputationId,
    pub method: String,
    pub parameters: Vec<(String, Type)>,
    pub asks_host: bool,
}

impl Story<'_> {
    /// Every function, in the order of their pages.
    pub fn functions(&self) -> impl Iterator<Item = &Function> {
        let scenes = self.scenes.values().map(|scene| &scene.function);
        scenes
            .chain(&self.procedures)
            .chain(self.lambdas.values())
            .chain(self.computations.values())
            .chain(self.first_values.iter().map(|(_, function)| function))
    }

    /// Whether there is a trait `Host`.
    pub fn has_host(&self) -> bool {
        let program = self.program;
        let declares_extras = !program.host_calls.is_empty() || !program.extra_types.is_empty();
        declares_extras && self.interface.is_some()
    }
}
