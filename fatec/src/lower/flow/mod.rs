//! Instructions, and the resume functions that they make up.
//!
//! A sequence is cut into arms at each point where the story can stop. Whatever lies between two
//! points stays structured, so a conditional or loop with no pause in it is Rust's own.

mod choice;
mod conditional;
mod prompt;
mod repeat;
mod sequence;
mod set_up;
mod statement;
mod transfer;

use std::mem::{replace, take};

use super::Lowerer;
use crate::lowered::{Block, Expr, Point, Role, Shape, Step, Stmt, Wiring};
use crate::program::NodeId;
use crate::source::Span;

/// The state machine of the sequence being lowered.
#[derive(Debug, Default)]
pub(super) struct Flow {
    points: Vec<Point>,
    /// Each with its point.
    arms: Vec<(u32, Block)>,
    chain: Chain,
    /// For each loop around the present instruction: where `break!` goes, and how many cells were
    /// live before it.
    loops: Vec<(Exit, usize)>,
    is_procedure: bool,
    set_up: Option<set_up::SetUp>,
    wiring: Option<Wiring>,
}

/// Where control goes after a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    /// On to whatever follows it.
    Fall,
    Point(u32),
    /// Out of the sequence.
    Done,
}

/// A block as it is cut at its points. Its first stretch stays where the block is entered, and each
/// later one becomes an arm.
#[derive(Debug, Default)]
struct Chain {
    /// That of the present stretch, unless it is the first.
    point: Option<u32>,
    first: Option<Block>,
    /// Whether nothing can reach what would come next.
    is_cut_off: bool,
}

impl Lowerer<'_> {
    fn point(&mut self, node: NodeId, role: Role, span: Span) -> u32 {
        self.flow.points.push(Point { node, role, span, bound: Shape::default() });
        self.flow.points.len() as u32 - 1
    }

    /// The first stretch of what `lower` pushes, which ends by going to `exit`.
    fn chained(&mut self, exit: Exit, lower: impl FnOnce(&mut Self)) -> Block {
        let (out, chain) = (take(&mut self.scope.out), take(&mut self.flow.chain));
        lower(self);
        self.goto(exit);
        self.cut(None);
        self.scope.out = out;
        replace(&mut self.flow.chain, chain).first.unwrap_or_default()
    }

    /// Ends the present stretch, which control has left. The next starts at `next`.
    fn cut(&mut self, next: Option<u32>) {
        let (stretch, chain) = (take(&mut self.scope.out).into(), &mut self.flow.chain);
        match chain.point {
            _ if chain.is_cut_off => {}
            Some(point) => self.flow.arms.push((point, stretch)),
            None => chain.first = Some(stretch),
        }
        (chain.point, chain.is_cut_off) = (next, next.is_none());
    }

    /// Leaves by `stmt`, and goes on at `next`.
    fn cut_after(&mut self, stmt: Stmt, next: Option<u32>) {
        self.push(stmt);
        self.cut(next);
    }

    /// Makes what follows an arm of its own, at `point`.
    fn continue_at(&mut self, point: u32) {
        self.cut_after(Stmt::Goto(Expr::Point(point)), Some(point));
    }

    fn goto(&mut self, exit: Exit) {
        match exit {
            Exit::Fall => {}
            Exit::Point(point) => self.push(Stmt::Goto(Expr::Point(point))),
            Exit::Done if self.flow.is_procedure => self.push(Stmt::Return(None)),
            Exit::Done => self.push(Stmt::Leave(Step::Done)),
        }
    }

    /// Where the ways through a statement meet: at `exit`, or else at a new point.
    fn join(&mut self, stmt: &crate::program::Stmt, exit: Option<Exit>) -> (Exit, Option<u32>) {
        if let Some(exit) = exit {
            return (exit, None);
        }
        let join = self.point(stmt.id, Role::Passing, stmt.span);
        (Exit::Point(join), Some(join))
    }
}
