//! Blocks, and the instructions that neither branch, loop, choose nor leave.

use super::Exit;
use crate::lower::Lowerer;
use crate::lower::scope::Storage;
use crate::lower::values::Bindings;
use crate::lowered::{
    Access, Block, Constructor, Expr, Message, MessageKind, Note, Path, Place, Role, Routine, Step,
    Stmt, Ty, World, erased,
};
use crate::program::{self, Mark, NodeId, StmtKind, TextPart};

impl Lowerer<'_> {
    /// A block, whose scope opens with the locals of `bindings`.
    pub(super) fn run(&mut self, block: &program::Block, bindings: Bindings, exit: Exit) -> Block {
        self.run_after(|_| bindings, block, exit)
    }

    /// A block, after a prologue that binds the locals with which its scope opens.
    pub(super) fn run_after(
        &mut self,
        prologue: impl FnOnce(&mut Self) -> Bindings,
        block: &program::Block,
        exit: Exit,
    ) -> Block {
        let (cells, storage) = (self.scope.cells.len(), self.storage_in(block.id));
        self.chained(exit, |this| {
            for (local, variable) in prologue(this) {
                this.receive(local, variable, storage);
            }
            this.extend(block, cells, Some(exit));
        })
    }

    /// Where the variables live that are in scope all through a statement or block.
    pub(super) fn storage_in(&self, node: NodeId) -> Storage {
        if self.analysis.splits(node) { Storage::Frame } else { Storage::Let }
    }

    /// Adds a block to the present one, and ends all cells but the first `cells`. `exit` is where
    /// control goes next, if nothing else follows the block.
    pub(super) fn extend(&mut self, block: &program::Block, cells: usize, exit: Option<Exit>) {
        let last_split = block.stmts.iter().rposition(|stmt| self.analysis.splits(stmt.id));
        let last_split = last_split.max(self.pause_in(block));
        self.mark(block.id);
        for (index, stmt) in block.stmts.iter().enumerate() {
            if self.flow.chain.is_cut_off {
                break;
            }
            self.track_set_up(block, index);
            self.mark(stmt.id);
            if let StmtKind::Local(local, value) = &stmt.kind {
                let value = self.value(value);
                self.declare(
                    *local,
                    value,
                    if last_split > Some(index) { Storage::Frame } else { Storage::Let },
                );
            } else {
                let is_last = index + 1 == block.stmts.len() && self.scope.cells.len() == cells;
                let exit = exit.filter(|_| is_last && !self.sets_up(block));
                self.instruction_in_order(stmt, |this| this.statement(stmt, exit));
            }
        }
        self.track_set_up(block, block.stmts.len());
        self.release_cells(cells);
        self.scope.cells.truncate(cells);
    }

    fn mark(&mut self, node: NodeId) {
        if self.settings.marked.contains(&node) {
            self.push(Stmt::Mark(node));
        }
    }

    fn statement(&mut self, stmt: &program::Stmt, exit: Option<Exit>) {
        match &stmt.kind {
            StmtKind::Local(..) => unreachable!("its block declares it"),
            // The story is made with it. Lowering it still notes the variants that its value needs.
            StmtKind::Initialise(_, value) if self.program.is_early(stmt) => {
                drop(self.value(value))
            }
            StmtKind::Initialise(global, value) => self.declare_global(stmt.id, |this| {
                let value = this.value(value);
                this.push(Stmt::Assign(Place::Global(*global), value));
            }),
            StmtKind::Assign(place, value) => self.assign(place, value),
            StmtKind::Edit(edit, place) => self.edit_in_place(edit, place, stmt.span),
            StmtKind::Allocate(place) => self.allocate(place),
            StmtKind::Free(pointer) => {
                self.registry.derived.freed.extend(pointer.ty.pointee().map(erased));
                let mut operands = vec![self.value(pointer), self.at(stmt.span)];
                operands.extend(
                    self.analysis.uses_heap.then_some(Expr::World(World::Heap, Access::Write)),
                );
                self.perform(Routine::Free, operands);
            }
            StmtKind::Block(block) => self.extend(block, self.scope.cells.len(), exit),
            StmtKind::Steps(pins, steps) => {
                self.steps_in_order(pins, steps, |this| {
                    this.extend(steps, this.scope.cells.len(), None)
                });
            }
            StmtKind::Branch(branch) => self.conditional(stmt, branch, exit),
            StmtKind::Loop(repeat) => self.repeat(stmt, repeat),
            StmtKind::ForEach(walk, body) => self.for_each(stmt, walk, body),
            StmtKind::Break => self.leave_loop(),
            StmtKind::Done => self.leave(|this| this.goto(Exit::Done)),
            StmtKind::End => self.leave(|this| this.push(Stmt::Leave(Step::End))),
            StmtKind::Visit(target, arguments) => self.visit(stmt, target, arguments),
            StmtKind::Jump(target, arguments) => self.jump(stmt, target, arguments),
            StmtKind::Choice(entries) => self.choice(stmt, entries, exit),
            StmtKind::Paragraph(parts) => self.paragraph(stmt, parts),
            StmtKind::Prompt(prompt) => self.prompt(stmt, prompt),
            StmtKind::Assert(test, message) => self.assertion(stmt, test, message),
            StmtKind::Command(command, arguments) => {
                self.release_held(stmt);
                let command = Constructor::Command(*command).of(self.values(arguments));
                self.pause(stmt, |next| step(Routine::Command, [command], next));
            }
        }
    }

    /// Leaves by what `leave` makes of the point after `stmt`.
    pub(super) fn pause(&mut self, stmt: &program::Stmt, leave: impl FnOnce(u32) -> Stmt) {
        let next = self.point(stmt.id, Role::After, stmt.span);
        self.cut_after(leave(next), Some(next));
    }

    /// Lets a translation select on the globals.
    pub(super) fn read_selectors(&mut self) {
        if self.program.is_translated() {
            self.perform(
                Routine::ReadSelectors,
                [Expr::context(), Expr::World(World::Globals, Access::Read)],
            );
        }
    }

    /// The line and the arguments of a message, after a note on it.
    pub(super) fn noted(
        &mut self,
        kind: MessageKind,
        parts: &[TextPart],
        stmt: &program::Stmt,
    ) -> [Expr; 2] {
        self.read_selectors();
        let (stmts, (line, arguments)) =
            self.collected(|this| this.message(kind, parts, stmt.span));
        self.push(Stmt::Note(Note::Message(line)));
        self.scope.out.extend(stmts);
        [Expr::Line(line), arguments]
    }

    fn paragraph(&mut self, stmt: &program::Stmt, parts: &[TextPart]) {
        let (speaker, spoken) = match parts {
            [TextPart::Mark(Mark::Speaker(speaker, None), _), rest @ ..] => (Some(*speaker), rest),
            _ => (None, parts),
        };
        let can_vanish = self.program.is_version_2(stmt.span)
            && !parts.iter().any(|it| matches!(it, TextPart::Prose(words) if words.trim() != ""));
        if let Some(words) = TextPart::words(spoken).filter(|_| !can_vanish) {
            let message = Message::of_words(MessageKind::Paragraph, words, stmt.span);
            let line = self.add_message(Message { speaker, ..message });
            self.push(Stmt::Note(Note::Message(line)));
            return self.pause(stmt, |next| Stmt::Leave(Step::Say(line, next)));
        }
        let message = self.noted(MessageKind::Paragraph, parts, stmt);
        let routine = if can_vanish { Routine::ShowAny } else { Routine::Show };
        self.pause(stmt, |next| step(routine, message, next));
    }

    /// Shows a paragraph that glue holds back, and then comes back here. The machine does that
    /// itself for the events that it can give again.
    fn release_held(&mut self, stmt: &program::Stmt) {
        if self.analysis.has_glue {
            let here = self.point(stmt.id, Role::Open, stmt.span);
            self.continue_at(here);
            let release = vec![step(Routine::ReleaseHeld, [], here)];
            self.push(Stmt::Do(Expr::when(Routine::IsHolding.of([Expr::context()]), release)));
        }
    }

    fn assertion(&mut self, stmt: &program::Stmt, test: &program::Expr, message: &[TextPart]) {
        let (fails, next) = (self.negation(test), self.point(stmt.id, Role::After, stmt.span));
        let complaint = self.chained(Exit::Fall, |this| {
            this.release_held(stmt);
            let message = this.noted(MessageKind::Assertion, message, stmt);
            this.push(step(Routine::Complain, message, next));
        });
        self.push(Stmt::Do(Expr::when(fails, complaint)));
        self.continue_at(next);
    }

    fn allocate(&mut self, place: &program::Expr) {
        let Some(ty) = place.ty.pointee() else { unreachable!("only a pointer is allocated") };
        let (variant, cells) =
            (self.registry.pointer(ty, Path::Cell), self.registry.cells(false, ty));
        let (target, default) = (self.find(place), Expr::Default(Ty::Story(ty.clone())));
        let cell = Routine::Allocate.of([
            Place::Cells(cells).borrowed_mutably(),
            default,
            self.at(place.span),
        ]);
        self.push(Stmt::Assign(target, variant.of([cell])));
    }
}

/// Returns the step that `routine` makes of its operands, a point and the context.
pub(super) fn step(routine: Routine, operands: impl Into<Vec<Expr>>, point: u32) -> Stmt {
    let mut operands = operands.into();
    operands.extend([Expr::Point(point), Expr::context()]);
    Stmt::Return(Some(routine.of(operands)))
}
