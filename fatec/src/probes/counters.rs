//! Gives a counter to each stretch of instructions that always run together.

use std::collections::{HashMap, HashSet};

use crate::program::{Block, NodeId, Program, StmtKind, TextPart};
use crate::source::Span;

/// What each counter counts.
#[derive(Clone, Debug, Default)]
pub struct Counters {
    /// The counter of every block and statement.
    pub of_node: HashMap<NodeId, u32>,
    /// Where each counter stands.
    pub spans: Vec<Span>,
    /// The blocks and statements that start a counter.
    leaders: HashSet<NodeId>,
    /// The bodies of `foreach`, which may run for long with no point at which the story can rest.
    pub(super) rounds: HashSet<NodeId>,
}

impl Counters {
    pub fn of(program: &Program) -> Self {
        let mut counters = Self::default();
        program
            .sequences
            .values()
            .for_each(|sequence| counters.add_block(&sequence.body, sequence.span));
        counters
    }

    /// Where the lowering is to leave its marks.
    pub fn marked(&self) -> HashSet<NodeId> {
        self.leaders.clone()
    }

    pub(super) fn add(&mut self, span: Span) -> u32 {
        self.spans.push(span);
        self.spans.len() as u32 - 1
    }

    fn add_block(&mut self, block: &Block, span: Span) {
        let mut counter = self.add(span);
        self.leaders.insert(block.id);
        self.of_node.insert(block.id, counter);
        let mut is_certain = true;
        for stmt in &block.stmts {
            // A loop or a jump has a counter of its own, by which a report finds it.
            let may_repeat =
                matches!(stmt.kind, StmtKind::Loop(_) | StmtKind::ForEach(..) | StmtKind::Jump(..));
            if !is_certain || may_repeat {
                counter = self.add(stmt.span);
                self.leaders.insert(stmt.id);
            }
            self.of_node.insert(stmt.id, counter);
            is_certain = matches!(&stmt.kind, StmtKind::Paragraph(parts)
                if parts.iter().all(|part| matches!(part, TextPart::Prose(_))));
            if let StmtKind::ForEach(_, body) = &stmt.kind {
                self.rounds.insert(body.id);
            }
            stmt.blocks(&mut |block| self.add_block(block, block.span));
        }
    }
}
