//! Gives a counter to each stretch of instructions that always run together, and to each outcome
//! of a conditional that has words.

use std::collections::{HashMap, HashSet};

use crate::program::{Block, Expr, ExprKind, Id, NodeId, Program, StmtKind, TextPart, Type};
use crate::source::Span;

/// What each counter counts.
#[derive(Clone, Debug, Default)]
pub struct Counters {
    /// The counter of every block and statement.
    pub of_node: HashMap<NodeId, u32>,
    /// Where each counter stands.
    pub spans: Vec<Span>,
    /// For each counter of instructions, the last one that it counts. These counters come first.
    pub last_instructions: Vec<Span>,
    /// The outcomes of conditional values that have words. Copies of one share its counter.
    pub of_outcome: HashMap<Span, u32>,
    /// The id by which the lowering marks each of those.
    outcomes: HashMap<Span, NodeId>,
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
        program.each_expr(&mut |expr| {
            let ExprKind::Branch(branch) = &expr.kind else { return };
            for outcome in branch.outcomes().into_iter().filter(|it| has_words(it)) {
                counters.add_outcome(outcome.span, program);
            }
        });
        counters
    }

    /// Where the lowering is to leave its marks.
    pub fn marked(&self) -> (HashSet<NodeId>, HashMap<Span, NodeId>) {
        (self.leaders.clone(), self.outcomes.clone())
    }

    fn add_outcome(&mut self, span: Span, program: &Program) {
        if !self.outcomes.contains_key(&span) {
            let node = NodeId::from_index(program.node_count() + self.outcomes.len());
            let counter = self.add(span);
            self.outcomes.insert(span, node);
            self.of_outcome.insert(span, counter);
            self.of_node.insert(node, counter);
        }
    }

    pub(super) fn add(&mut self, span: Span) -> u32 {
        self.spans.push(span);
        self.spans.len() as u32 - 1
    }

    fn add_block(&mut self, block: &Block, span: Span) {
        let mut counter = self.add(span);
        self.last_instructions.push(span);
        self.leaders.insert(block.id);
        self.of_node.insert(block.id, counter);
        let mut is_certain = true;
        for stmt in &block.stmts {
            // A loop or a jump has a counter of its own, by which a report finds it.
            let may_repeat =
                matches!(stmt.kind, StmtKind::Loop(_) | StmtKind::ForEach(..) | StmtKind::Jump(..));
            if !is_certain || may_repeat {
                counter = self.add(stmt.span);
                self.last_instructions.push(stmt.span);
                self.leaders.insert(stmt.id);
            }
            self.last_instructions[counter as usize] = stmt.span;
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

/// Whether it is a text with words that are written in it.
pub fn has_words(value: &Expr) -> bool {
    match &value.kind {
        ExprKind::Text(parts) => {
            parts.iter().any(|part| matches!(part, TextPart::Prose(it) if !it.trim().is_empty()))
        }
        ExprKind::Convert(inner) => {
            value.ty == Type::Text && matches!(&inner.kind, ExprKind::String(it) if !it.is_empty())
        }
        _ => false,
    }
}
