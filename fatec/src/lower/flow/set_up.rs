//! What the top level does so that a story can be entered elsewhere: it counts its declarations,
//! and ends early for a host that starts a new story at a sequence.

use std::collections::HashSet;

use crate::lower::Lowerer;
use crate::lowered::{Access, Expr, Note, Role, Routine, Step, Stmt, World};
use crate::program::{Block, NodeId, Program};

#[derive(Debug)]
pub(super) struct SetUp {
    block: NodeId,
    /// The index of the first statement that is no part of it. `None` if there is no sequence.
    end: Option<usize>,
    /// The index of each declaration.
    declarations: Vec<usize>,
    /// How many of them are counted when the story is made.
    early: usize,
    /// See [`Program::pause_after_set_up`].
    pause: Option<usize>,
    /// The declarations that another conversation may have made already.
    anticipated: HashSet<NodeId>,
}

impl SetUp {
    pub fn of(program: &Program) -> Self {
        let declarations = program.declarations();
        let has_starts = program.has_starts();
        let anticipated =
            declarations.iter().filter(|it| has_starts && it.kind.obstacle().is_none());
        Self {
            pause: program.pause_after_set_up(),
            anticipated: anticipated.map(|it| it.stmt.id).collect(),
            block: program.sequences[Program::TOP_LEVEL].body.id,
            end: has_starts.then(|| program.set_up_end()),
            declarations: declarations.iter().map(|it| it.index).collect(),
            early: program.early_declarations(),
        }
    }
}

impl Lowerer<'_> {
    fn set_up_of(&self, block: &Block) -> Option<&SetUp> {
        self.flow.set_up.as_ref().filter(|set_up| set_up.block == block.id)
    }

    /// Whether the set-up ends with `block`.
    pub(super) fn sets_up(&self, block: &Block) -> bool {
        self.set_up_of(block).is_some_and(|set_up| set_up.end == Some(block.stmts.len()))
    }

    /// The index of the statement of `block` before which the top level can wait, if any.
    pub(super) fn pause_in(&self, block: &Block) -> Option<usize> {
        self.set_up_of(block)?.pause
    }

    /// A global that got its first value for another conversation keeps what it has now.
    pub(super) fn declare_global(&mut self, stmt: NodeId, declare: impl FnOnce(&mut Self)) {
        if !self.flow.set_up.as_ref().is_some_and(|it| it.anticipated.contains(&stmt)) {
            return declare(self);
        }
        let declare = self.straight(declare);
        self.push(Stmt::Do(Expr::when(Routine::IsDeclaring.of([Expr::context()]), declare)));
    }

    /// What comes before the statement at `index`, or at the end, if `block` is the top level.
    pub(super) fn track_set_up(&mut self, block: &Block, index: usize) {
        let Some(SetUp { end, declarations, early, .. }) = self.set_up_of(block) else { return };
        let passed = declarations.partition_point(|declaration| *declaration < index);
        let (is_end, next) = (*end == Some(index), declarations.get(passed).copied());
        if passed > *early && declarations[passed - 1] + 1 == index && next != Some(index) {
            let count = Expr::Number(passed as u32);
            self.perform(Routine::CountDeclarations, [Expr::context(), count]);
        }
        if is_end {
            let pause = self.pause_in(block).map(|index| &block.stmts[index]);
            let point = pause.map(|stmt| self.point(stmt.id, Role::Ready, stmt.span));
            self.end_set_up(index == block.stmts.len(), next.is_some(), point.unwrap_or(0));
            point.into_iter().for_each(|point| self.continue_at(point));
        }
    }

    fn end_set_up(&mut self, is_last: bool, skips_declarations: bool, ready: u32) {
        self.push(Stmt::Note(Note::EndOfSetUp));
        let has_ended = Routine::EndsSetUp.of([Expr::context()]);
        if is_last {
            return self.push(Stmt::Do(has_ended));
        }
        let rest = self.straight(|this| {
            if skips_declarations {
                let heap = match this.analysis.uses_heap {
                    true => Expr::World(World::Heap, Access::Read),
                    false => Routine::NoHeap.of([]),
                };
                let globals = Expr::World(World::Globals, Access::Write);
                this.perform(Routine::FinishDeclarations, [globals, heap, Expr::context()]);
            }
            let is_lent = Routine::IsTopLevelLent.of([Expr::context()]);
            this.push(Stmt::Do(Expr::when(is_lent, vec![Stmt::Leave(Step::Ready(ready))])));
            this.release_cells(0);
            this.push(Stmt::Leave(Step::Done));
        });
        self.push(Stmt::Do(Expr::when(has_ended, rest)));
    }
}
