//! The locals that are in scope.

use std::collections::HashMap;

use crate::program::{ComputationId, GlobalId, Id, LocalId, Program};
use crate::source::Span;

#[derive(Default)]
pub struct Scopes {
    /// The locals of each name, the innermost last, with their places in `declared`.
    pub by_name: HashMap<String, Vec<(LocalId, usize)>>,
    /// The locals of all open scopes, in order.
    pub declared: Vec<LocalId>,
    /// Where the innermost scope starts in `declared`.
    pub start: usize,
    /// The text of the innermost scope. `None` at the top level.
    pub span: Option<Span>,
    /// Where the locals of the innermost body start in `declared`. It cannot see the earlier ones.
    pub wall: (usize, Wall),
    /// The last local of each name whose scope has ended.
    pub ended: HashMap<String, LocalId>,
    /// The lambdas around the present form, outermost first.
    pub lambdas: Vec<Captures>,
    /// The label of the innermost option.
    pub echo: Option<Echo>,
    /// That of the shared options that are being checked, and how many those are.
    pub horizon: Option<Horizon>,
    pub shared_depth: usize,
}

/// What a lambda reads of the locals around it.
pub struct Captures {
    /// Where its own locals start in `declared`.
    pub start: usize,
    /// Each with the lambda's copy of it.
    pub copies: Vec<(LocalId, LocalId)>,
}

pub enum Echo {
    Words(String),
    /// The local that keeps it, once that is needed.
    Kept(Option<LocalId>),
}

/// How many globals and computations were declared at some point of the story.
#[derive(Clone, Copy)]
pub struct Horizon(usize, usize);

impl Horizon {
    pub fn of(program: &Program) -> Self {
        Self(program.globals.len(), program.computations.len())
    }

    pub fn sees(self, variable: Variable) -> bool {
        match variable {
            Variable::Local(_) => true,
            Variable::Global(id) => id.index() < self.0,
            Variable::Constant(id) => id.index() < self.1,
        }
    }
}

/// A kind of body that cannot see the locals around it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Wall {
    #[default]
    Sequence,
    Computation,
    /// Of version 1.
    Lambda,
    Options,
    Constant,
    /// Of version 2.
    Global,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Variable {
    Local(LocalId),
    Global(GlobalId),
    Constant(ComputationId),
}

impl Scopes {
    pub fn local(&self, name: &str) -> Option<LocalId> {
        let &(local, place) = self.by_name.get(name)?.last()?;
        (place >= self.wall.0).then_some(local)
    }

    /// The local of this name that a wall hides, and that wall.
    pub fn walled(&self, name: &str) -> Option<(LocalId, Wall)> {
        let &(local, place) = self.by_name.get(name)?.last()?;
        (place < self.wall.0).then_some((local, self.wall.1))
    }

    pub fn visible(&self) -> &[LocalId] {
        &self.declared[self.wall.0..]
    }
}
