//! What the top level does for a host that starts a new story at a sequence: everything before it
//! first shows something or leaves, and then the constant initialisers that come later.

use std::collections::{HashMap, HashSet};

use crate::lower::Lowerer;
use crate::lowered::{self, Note, Place, Routine, Step};
use crate::program::{Block, Expr, ExprKind, NodeId, Program, SequenceId, Stmt, StmtKind, Target};

#[derive(Clone, Copy, Debug)]
pub(super) struct SetUp {
    block: NodeId,
    /// The index of the first statement that is no part of it.
    end: usize,
}

impl SetUp {
    pub fn of(program: &Program) -> Self {
        let loud = loud_sequences(program);
        let body = &program.sequences[Program::TOP_LEVEL].body;
        let ends_it = |stmt: &Stmt| match &stmt.kind {
            StmtKind::Visit(Target::Named(target), _) => loud.contains(target),
            StmtKind::Jump(..) | StmtKind::Done => true,
            _ => is_loud(stmt),
        };
        let end = body.stmts.iter().position(|stmt| {
            let mut ends = ends_it(stmt);
            stmt.blocks(&mut |block| block.each_stmt(&mut |inner| ends |= ends_it(inner)));
            ends
        });
        Self { block: body.id, end: end.unwrap_or(body.stmts.len()) }
    }
}

impl Lowerer<'_> {
    /// Whether the set-up ends with `block`.
    pub(super) fn sets_up(&self, block: &Block) -> bool {
        self.flow
            .set_up
            .is_some_and(|set_up| set_up.block == block.id && set_up.end == block.stmts.len())
    }

    /// Ends the set-up, if it ends before the statement at `index`.
    pub(super) fn end_set_up_before(&mut self, block: &Block, index: usize) {
        if !self.flow.set_up.is_some_and(|set_up| set_up.block == block.id && set_up.end == index) {
            return;
        }
        self.push(lowered::Stmt::Note(Note::EndOfSetUp));
        if index == block.stmts.len() {
            return self.perform(Routine::EndsSetUp, [lowered::Expr::context()]);
        }
        let rest = self.straight(|this| {
            for stmt in &block.stmts[index..] {
                if let StmtKind::Initialise(global, value) = &stmt.kind
                    && this.is_constant(value)
                {
                    let value = this.value(value);
                    this.push(lowered::Stmt::Assign(Place::Global(*global), value));
                }
            }
            this.release_cells(0);
            this.push(lowered::Stmt::Leave(Step::Done));
        });
        let has_ended = Routine::EndsSetUp.of([lowered::Expr::context()]);
        self.push(lowered::Stmt::Do(lowered::Expr::when(has_ended, rest)));
    }

    fn is_constant(&self, value: &Expr) -> bool {
        use ExprKind::{Call, Global, Local, Visits};
        let reads_state =
            |expr: &Expr| matches!(expr.kind, Global(_) | Local(_) | Visits(_) | Call(..));
        !self.analysis.draws(value) && !value.any(&reads_state)
    }
}

/// Whether it shows something, ends the story, or goes where that cannot be known.
fn is_loud(stmt: &Stmt) -> bool {
    matches!(
        stmt.kind,
        StmtKind::Paragraph(_)
            | StmtKind::Choice(_)
            | StmtKind::Prompt(_)
            | StmtKind::Command(..)
            | StmtKind::End
            | StmtKind::Visit(Target::Value(_), _)
            | StmtKind::Jump(Target::Value(_), _)
    )
}

fn loud_sequences(program: &Program) -> HashSet<SequenceId> {
    let mut callers: HashMap<SequenceId, Vec<SequenceId>> = HashMap::new();
    let mut found = Vec::new();
    for (id, sequence) in program.sequences.iter() {
        sequence.body.each_stmt(&mut |stmt| match &stmt.kind {
            StmtKind::Visit(Target::Named(target), _)
            | StmtKind::Jump(Target::Named(target), _) => {
                callers.entry(*target).or_default().push(id);
            }
            _ => found.extend(is_loud(stmt).then_some(id)),
        });
    }
    let mut loud = HashSet::new();
    while let Some(id) = found.pop() {
        loud.insert(id);
        found.extend(callers.remove(&id).unwrap_or_default());
    }
    loud
}
