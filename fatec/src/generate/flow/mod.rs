//! Instructions, and the resume functions that they make up.
//!
//! A sequence is cut into arms at each point where the story can stop. Whatever lies between two
//! points stays structured Rust, so a conditional or loop with no pause in it is Rust's own.

mod arms;
mod choice;
mod conditional;
mod dispatch;
mod elements;
mod repeat;
mod sequence;
mod set_up;
mod statement;
mod transfer;

use std::collections::HashSet;

use arms::{Arm, Exit};

use crate::program::{LocalId, NodeId};
use crate::source::Span;

/// What the frames of one sequence hold, and where they can stand.
#[derive(Debug, Default)]
pub struct Layout {
    /// In the order of their numbers.
    pub points: Vec<Point>,
    /// In the order of its variant of `Locals`. At its start, a frame has the arguments instead.
    pub slots: Vec<Slot>,
    /// The points of options that have variables around them, with those variables.
    pub bound: Vec<(u32, Vec<LocalId>)>,
}

#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub node: NodeId,
    pub role: Role,
    pub span: Span,
}

#[derive(Clone, Debug, Copy, PartialEq, Eq)]
pub enum Role {
    /// Of the sequence, whose body is the node.
    Start,
    /// After a paragraph, a failed assertion, a command or a visit.
    After,
    /// At a choice or prompt, which resuming here offers again.
    Open,
    /// After a prompt, with the answer still to be stored.
    Answered,
    /// At the body of an option, which is the node. The context has the variables of the loops
    /// and patterns around the option, outermost first.
    Chosen,
    /// Before a round of a loop.
    Round,
    /// Where ways meet. No frame ever stands here.
    Passing,
}

#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub local: LocalId,
    /// Whether it holds the variable's cell instead of its value.
    pub in_cell: bool,
}

/// The state machine of the sequence being generated.
#[derive(Debug, Default)]
pub(super) struct Flow {
    points: Vec<Point>,
    bound: Vec<(u32, Vec<LocalId>)>,
    arms: Vec<Arm>,
    /// For each loop around the present instruction: where `break!` goes, and how many cells were
    /// live before it.
    loops: Vec<(Exit, usize)>,
    /// Whether any arm goes on with another, so that the `match` needs a loop around it.
    has_goto: bool,
    is_plain: bool,
    set_up: Option<set_up::SetUp>,
    pub slotted: HashSet<LocalId>,
    /// Bindings of patterns that live in the frame.
    pub framed_bindings: HashSet<LocalId>,
}
