//! What the lowering must know of the whole program before it starts on any part.

use std::collections::{HashMap, HashSet};

use super::passes::OUTCOMES;
use crate::program::{
    Block, Branch, ComputationId, Edit, EditOp, Entry, Expr, ExprKind, GlobalId, Id, LocalId, Mark,
    NodeId, Op, Program, SequenceId, Stmt, StmtKind, Target, TextPart, Walk,
};

/// How deep plain sequences may call each other on the native stack.
const PLAIN_DEPTH: usize = 32;
/// A range with constant bounds and no more rounds than this needs no place to rest at.
const SHORT_RANGE: i128 = 1000;
/// How many expressions inlining a plain sequence may add to the story, over all its visits.
const INLINED_SIZE: usize = 256;

#[derive(Debug, Default)]
pub(super) struct Analysis {
    addressed_locals: HashSet<LocalId>,
    addressed_globals: HashSet<GlobalId>,
    /// By an instruction.
    pub written_locals: HashSet<LocalId>,
    /// By the `for` of a choice.
    pub updated_locals: HashSet<LocalId>,
    drawing_computations: HashSet<ComputationId>,
    pub uses_heap: bool,
    pub calls_host: bool,
    pub has_glue: bool,
    /// Sequences that some `visits` asks about.
    pub counted: HashSet<SequenceId>,
    /// Visited sequences that neither pause, nor loop without bound, nor recurse: Rust functions.
    pub plain: HashSet<SequenceId>,
    /// Small plain sequences that a loop visits. Their faults make them look too large to rustc.
    pub inlined: HashSet<SequenceId>,
    /// For each statement and block, whether it has a point inside it at which the story can stop.
    splitting: Vec<bool>,
}

impl Analysis {
    pub fn of(program: &Program, has_host: bool) -> Self {
        let mut this = Self { splitting: vec![false; program.node_count()], ..Self::default() };
        program.each_expr(&mut |expr| this.note_expr(expr));
        for sequence in program.sequences.values() {
            sequence.body.each_stmt(&mut |stmt| this.note_stmt(stmt));
        }
        // Each can call only those before it.
        for (id, computation) in program.computations.iter() {
            if this.draws(&computation.body) {
                this.drawing_computations.insert(id);
            }
        }
        this.find_plain(program);
        for sequence in program.sequences.values() {
            this.mark_splits(&sequence.body);
        }
        if program.pause_after_set_up().is_some() {
            this.splitting[program.sequences[Program::TOP_LEVEL].body.id.index()] = true;
        }
        this.calls_host &= has_host;
        this.find_inlined(program);
        this
    }

    /// Whether a statement or block has a point inside it.
    pub fn splits(&self, node: NodeId) -> bool {
        self.splitting[node.index()]
    }

    pub fn is_addressed(&self, local: LocalId) -> bool {
        self.addressed_locals.contains(&local)
    }

    /// Whether evaluating it may use chance, a `vary` or the host. Nothing else that a computation
    /// does can be seen afterwards.
    pub fn draws(&self, expr: &Expr) -> bool {
        expr.any(&|expr| match expr.kind {
            ExprKind::Call(computation, _) => self.drawing_computations.contains(&computation),
            ExprKind::Op(Op::Random, _)
            | ExprKind::Edit(Edit::Apply(EditOp::Shuffle, _), _)
            | ExprKind::Eval(..)
            | ExprKind::HostCall(..)
            | ExprKind::Pick(_)
            | ExprKind::Vary(..) => true,
            _ => false,
        })
    }

    fn note_expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::AddressOf(place) => match place.root().kind {
                ExprKind::Local(local) => {
                    self.addressed_locals.insert(local);
                    self.uses_heap = true;
                }
                ExprKind::Global(global) => self.addressed_globals.extend([global]),
                _ => {}
            },
            ExprKind::Text(parts) => self.note_glue(parts),
            ExprKind::HostCall(..) => self.calls_host = true,
            ExprKind::Visits(sequence) => self.counted.extend([*sequence]),
            _ => {}
        }
    }

    fn note_glue(&mut self, parts: &[TextPart]) {
        self.has_glue |= parts.iter().any(|part| matches!(part, TextPart::Mark(Mark::Glue, _)));
    }

    fn note_stmt(&mut self, stmt: &Stmt) {
        if let StmtKind::Paragraph(parts) = &stmt.kind {
            self.note_glue(parts);
        }
        self.uses_heap |= matches!(stmt.kind, StmtKind::Allocate(_));
        if let Some(ExprKind::Local(local)) = written_place(stmt).map(|place| &place.root().kind) {
            self.written_locals.insert(*local);
        }
        if let StmtKind::Choice(entries) = &stmt.kind {
            self.updated_locals.extend(updated_by(entries));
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
                (self.splitting[stmt.id.index()], self.splitting[block.id.index()]) = (true, true);
            }
        }
        self.splits(block.id)
    }

    /// Whether a pointer may lead to the variable at `root`, or `root` is behind one.
    fn is_shared(&self, root: &Expr) -> bool {
        match root.kind {
            ExprKind::Global(global) => self.addressed_globals.contains(&global),
            ExprKind::Local(local) => self.is_addressed(local),
            _ => true,
        }
    }

    /// Whether running `body` may change what `place` holds.
    pub fn may_change(&self, body: &Block, place: &Expr) -> bool {
        let read = place.root();
        let mut changes = false;
        body.each_stmt(&mut |stmt| {
            changes |= match (&stmt.kind, written_place(stmt).map(Expr::root)) {
                (StmtKind::Visit(..), _) => {
                    !matches!(read.kind, ExprKind::Local(_)) || self.is_shared(read)
                }
                (StmtKind::Free(_), _) => self.is_shared(read),
                (_, Some(written)) => match (&written.kind, &read.kind) {
                    (ExprKind::Global(a), ExprKind::Global(b)) => a == b,
                    (ExprKind::Local(a), ExprKind::Local(b)) => a == b,
                    _ => self.is_shared(written) && self.is_shared(read),
                },
                _ => false,
            };
        });
        changes
    }

    /// Whether `value` can be read at any time during `body`, with one result and no fault.
    pub fn is_left_alone(&self, value: &Expr, body: &Block) -> bool {
        matches!(value.kind, ExprKind::String(_))
            || self.is_plain_read(value) && !self.may_change(body, value)
    }

    /// Whether it is a variable, or a field of one, that is not kept in the heap.
    pub fn is_plain_read(&self, value: &Expr) -> bool {
        match &value.kind {
            ExprKind::Field(whole, _) => self.is_plain_read(whole),
            ExprKind::Local(local) => !self.is_addressed(*local),
            kind => matches!(kind, ExprKind::Global(_)),
        }
    }

    /// Whether gathering `entries` may change the collection that `walk` reads, or the heap that
    /// it is in.
    pub fn disturbs(&self, entries: &[Entry], walk: &Walk) -> bool {
        let source = walk.source.root();
        updated_by(entries).into_iter().any(|local| {
            matches!(source.kind, ExprKind::Local(read) if read == local)
                || self.is_addressed(local) && self.is_shared(source)
        })
    }
}

/// The variables that the `for`s among these entries update.
fn updated_by(entries: &[Entry]) -> Vec<LocalId> {
    let mut updated = Vec::new();
    for entry in entries {
        entry.each(&mut |entry| {
            if let Entry::For(repeat) = entry {
                updated.extend(repeat.updates.iter().map(|(local, _)| *local));
            }
        });
    }
    updated
}

fn named_target(stmt: &Stmt) -> Option<SequenceId> {
    match stmt.kind {
        StmtKind::Visit(Target::Named(target), _) | StmtKind::Jump(Target::Named(target), _) => {
            Some(target)
        }
        _ => None,
    }
}

fn written_place(stmt: &Stmt) -> Option<&Expr> {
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
    branch.outcomes().len() > OUTCOMES && !matches!(branch, Branch::Match { .. })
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
