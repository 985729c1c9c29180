//! What the frames of one sequence hold, and where they can stand.

pub use fate_runtime::support::Entry;
pub use fate_runtime::support::outline::Role;

use crate::program::{LocalId, NodeId, Type};
use crate::source::Span;

#[derive(Debug, Default)]
pub struct Layout {
    /// In the order of their numbers.
    pub points: Vec<Point>,
    /// What a frame holds once it has started.
    pub frame: Shape,
    /// What it holds before that.
    pub arguments: Shape,
}

/// How the points of a sequence and the numbers in its function correspond.
#[derive(Debug)]
pub struct Wiring {
    /// For each point.
    pub entries: Vec<Entry>,
    /// The point that each number stands for.
    pub points: Vec<u32>,
}

#[derive(Debug)]
pub struct Point {
    /// The statement or option that it belongs to, or the sequence's body.
    pub node: NodeId,
    pub role: Role,
    pub span: Span,
    /// For the body of an option: the variables of the loops and patterns around the option,
    /// outermost first. The context has them.
    pub bound: Shape,
}

/// Some locals, as a variant of `Locals` holds them.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    /// `None` if there are no slots.
    pub variant: Option<String>,
    pub slots: Vec<Slot>,
}

#[derive(Clone, Debug)]
pub struct Slot {
    pub local: LocalId,
    /// `None` if it holds the variable's cell instead of its value.
    pub ty: Option<Type>,
}
