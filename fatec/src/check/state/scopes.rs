//! The locals that are in scope.

use std::collections::HashMap;

use crate::program::{GlobalId, LocalId};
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
}

/// A kind of body that cannot see the locals around it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Wall {
    #[default]
    Sequence,
    Computation,
    Lambda,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Variable {
    Local(LocalId),
    Global(GlobalId),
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
