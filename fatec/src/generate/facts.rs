//! What the generator must know of the whole program before it writes any part.

use std::collections::{HashMap, HashSet};

use super::weight::is_long;
use crate::program::{
    Block, Branch, Expr, ExprKind, GlobalId, LambdaId, LocalId, NodeId, Op, Program, SequenceId,
    Stmt, StmtKind, Target, Walk,
};

/// How deep plain sequences may call each other on the native stack.
const PLAIN_DEPTH: usize = 32;
/// A range with constant bounds and no more rounds than this needs no place to rest at.
const SHORT_RANGE: i128 = 1000;
/// How many expressions inlining a plain sequence may add to the story, over all its visits.
const INLINED_SIZE: usize = 256;

#[derive(Debug, Default)]
pub(super) struct Facts {
    pub addressed_locals: HashSet<LocalId>,
    pub addressed_globals: HashSet<GlobalId>,
    pub written_locals: HashSet<LocalId>,
    pub uses_heap: bool,
    pub calls_host: bool,
    pub has_partials: bool,
    /// The order of the lambdas in the source.
    pub lambda_ranks: HashMap<LambdaId, usize>,
    /// Sequences that some `visits` asks about.
    pub counted: HashSet<SequenceId>,
    /// Visited sequences that neither pause, nor loop without bound, nor recurse: Rust functions.
    pub plain: HashSet<SequenceId>,
    /// Small plain sequences that a loop visits. Their faults make them look too large to rustc.
    pub inlined: HashSet<SequenceId>,
    /// Statements and blocks with a point inside them at which the story can stop.
    splitting: HashSet<NodeId>,
}

impl Facts {
    pub fn of(program: &Program) -> Self {
        let mut facts = Self::default();
        program.each_expr(&mut |expr| facts.note_expr(expr));
        for sequence in program.sequences.values() {
            sequence.body.each_stmt(&mut |stmt| facts.note_stmt(stmt));
        }
        let mut lambdas: Vec<_> = program.lambdas.iter().map(|(id, it)| (it.span, id)).collect();
        lambdas.sort();
        facts.lambda_ranks = lambdas.into_iter().map(|(_, id)| id).zip(0..).collect();
        facts.find_plain(program);
        for sequence in program.sequences.values() {
            facts.mark_splits(&sequence.body);
        }
        facts.find_inlined(program);
        facts
    }

    pub fn splits(&self, node: NodeId) -> bool {
        self.splitting.contains(&node)
    }

    fn note_expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::AddressOf(place) => {
                self.uses_heap = true;
                match place.root().kind {
                    ExprKind::Local(local) => self.addressed_locals.extend([local]),
                    ExprKind::Global(global) => self.addressed_globals.extend([global]),
                    _ => {}
                }
            }
            ExprKind::Deref(_) => self.uses_heap = true,
            ExprKind::Partial(..) => self.has_partials = true,
            ExprKind::HostCall(..) => self.calls_host = true,
            ExprKind::Visits(sequence) => self.counted.extend([*sequence]),
            _ => {}
        }
    }

    fn note_stmt(&mut self, stmt: &Stmt) {
        self.uses_heap |= matches!(stmt.kind, StmtKind::Allocate(_) | StmtKind::Free(_));
        if let Some(ExprKind::Local(local)) = written_place(stmt).map(|place| &place.root().kind) {
            self.written_locals.insert(*local);
        }
    }

    fn find_plain(&mut self, program: &Program) {
        let mut visited = HashSet::new();
        let mut candidates = Vec::new();
        for (id, sequence) in program.sequences.iter() {
            let mut targets = Vec::new();
            let mut qualifies = true;
            sequence.body.each_stmt(&mut |stmt| match &stmt.kind {
                StmtKind::Visit(Target::Named(target), _) => {
                    visited.insert(*target);
                    targets.push(*target);
                }
                StmtKind::Jump(Target::Named(target), _) => targets.push(*target),
                StmtKind::Visit(..) | StmtKind::Jump(..) | StmtKind::End => qualifies = false,
                _ => qualifies &= !stops(stmt),
            });
            candidates.extend(qualifies.then_some((id, targets)));
        }
        candidates.retain(|(id, _)| visited.contains(id));
        for _ in 0..PLAIN_DEPTH {
            let ready =
                |(_, targets): &mut (_, Vec<_>)| targets.iter().all(|id| self.plain.contains(id));
            let ready: Vec<_> = candidates.extract_if(.., ready).collect();
            self.plain.extend(ready.into_iter().map(|(id, _)| id));
        }
    }

    fn find_inlined(&mut self, program: &Program) {
        let mut calls = HashMap::new();
        for sequence in program.sequences.values() {
            sequence.body.each_stmt(&mut |stmt| {
                if let Some(target) = named_target(stmt) {
                    *calls.entry(target).or_insert(0) += 1;
                }
                let body = match &stmt.kind {
                    StmtKind::Loop(repeat) => &repeat.body,
                    StmtKind::ForEach(_, body) => body,
                    _ => return,
                };
                if !self.splits(body.id) {
                    body.each_stmt(&mut |stmt| self.inlined.extend(named_target(stmt)));
                }
            });
        }
        self.inlined.retain(|id| {
            let (mut size, mut is_leaf) = (0, true);
            program.sequences[*id].body.each_stmt(&mut |stmt| {
                is_leaf &= named_target(stmt).is_none();
                stmt.operands(&mut |operand| operand.each(&mut |_| size += 1));
            });
            self.plain.contains(id) && is_leaf && size * calls[id] <= INLINED_SIZE
        });
    }

    fn mark_splits(&mut self, block: &Block) -> bool {
        for stmt in &block.stmts {
            let mut splits = match &stmt.kind {
                StmtKind::Visit(Target::Named(target), _) => !self.plain.contains(target),
                StmtKind::Visit(..) => true,
                _ => stops(stmt),
            };
            stmt.blocks(&mut |inner| splits |= self.mark_splits(inner));
            if splits {
                self.splitting.extend([stmt.id, block.id]);
            }
        }
        self.splits(block.id)
    }

    /// Whether running `body` may change the collection that `walk` reads.
    pub fn disturbs(&self, walk: &Walk, body: &Block) -> bool {
        let is_shared = |root: &Expr| match root.kind {
            ExprKind::Global(global) => self.addressed_globals.contains(&global),
            ExprKind::Local(local) => self.addressed_locals.contains(&local),
            _ => true,
        };
        let source = walk.source.root();
        let mut disturbs = false;
        body.each_stmt(&mut |stmt| {
            disturbs |= match (&stmt.kind, written_place(stmt).map(Expr::root)) {
                (StmtKind::Visit(..), _) => {
                    !matches!(source.kind, ExprKind::Local(_)) || is_shared(source)
                }
                (StmtKind::Free(_), _) => is_shared(source),
                (_, Some(root)) => match (&root.kind, &source.kind) {
                    (ExprKind::Global(a), ExprKind::Global(b)) => a == b,
                    (ExprKind::Local(a), ExprKind::Local(b)) => a == b,
                    _ => is_shared(root) && is_shared(source),
                },
                _ => false,
            };
        });
        disturbs
    }
}

fn named_target(stmt: &Stmt) -> Option<SequenceId> {
    match stmt.kind {
        StmtKind::Visit(Target::Named(target), _) | StmtKind::Jump(Target::Named(target), _) => {
            Some(target)
        }
        _ => None,
    }
}

pub(super) fn written_place(stmt: &Stmt) -> Option<&Expr> {
    match &stmt.kind {
        StmtKind::Assign(place, _) | StmtKind::Edit(_, place) | StmtKind::Allocate(place) => {
            Some(place)
        }
        StmtKind::Prompt(prompt) => Some(&prompt.target),
        _ => None,
    }
}

/// Whether the statement itself, apart from the blocks in it, has a point in it.
fn stops(stmt: &Stmt) -> bool {
    match &stmt.kind {
        StmtKind::Paragraph(_)
        | StmtKind::Choice(_)
        | StmtKind::Prompt(_)
        | StmtKind::Assert(..)
        | StmtKind::Command(..)
        | StmtKind::Loop(_) => true,
        StmtKind::ForEach(walk, _) => is_long_range(walk),
        StmtKind::Branch(branch) => has_arms_apart(branch),
        _ => false,
    }
}

/// Whether each outcome is an arm of the resume function. Those of a `match` need its bindings.
pub(super) fn has_arms_apart(branch: &Branch<Block>) -> bool {
    is_long(branch) && !matches!(branch, Branch::Match { .. })
}

fn is_long_range(walk: &Walk) -> bool {
    let ExprKind::Op(Op::Range, bounds) = &walk.source.kind else { return false };
    match (&bounds[0].kind, &bounds[1].kind) {
        (ExprKind::Int(from), ExprKind::Int(to)) => {
            (i128::from(*to) - i128::from(*from)).abs() > SHORT_RANGE
        }
        _ => true,
    }
}
