//! Visits, jumps, and other ways out of a sequence or loop.

use super::Exit;
use super::statement::step;
use crate::lower::Lowerer;
use crate::lowered::{Access, Callee, Constructor, Expr, Memory, Routine, SceneUse, Step, Stmt};
use crate::program::{self, SequenceId, Target};

impl Lowerer<'_> {
    /// Leaves the sequence by what `leave` pushes.
    pub(super) fn leave(&mut self, leave: impl FnOnce(&mut Self)) {
        self.release_cells(0);
        leave(self);
        self.cut(None);
    }

    pub(super) fn leave_loop(&mut self) {
        let Some(&(exit, cells)) = self.flow.loops.last() else {
            unreachable!("`break!` is in a loop")
        };
        self.release_cells(cells);
        if exit == Exit::Fall {
            self.push(Stmt::Break)
        } else {
            self.goto(exit)
        }
        self.cut(None);
    }

    pub(super) fn visit(
        &mut self,
        stmt: &program::Stmt,
        target: &Target,
        arguments: &[program::Expr],
    ) {
        match target {
            Target::Named(sequence) if self.analysis.plain.contains(sequence) => {
                let arguments = self.values(arguments);
                let callee = Callee::Visited(*sequence, self.site(stmt.span));
                self.push(Stmt::Do(self.procedure_call(callee, arguments)));
            }
            Target::Named(sequence) if arguments.is_empty() && self.settings.is_wired => {
                let scene = self.memory(Memory::Scene(*sequence));
                let visit = |next| Routine::VisitAt.of([Expr::context(), scene, Expr::Point(next)]);
                self.pause(stmt, |next| Stmt::Return(Some(visit(next))));
            }
            Target::Named(sequence) if arguments.is_empty() => {
                self.registry.derived.scene_uses.insert(SceneUse::Visit);
                self.pause(stmt, |next| Stmt::Leave(Step::Visit(*sequence, next)));
            }
            _ => {
                let frame = self.callee(stmt, target, arguments);
                self.pause(stmt, |next| step(Routine::Visit, [frame], next));
            }
        }
    }

    pub(super) fn jump(
        &mut self,
        stmt: &program::Stmt,
        target: &Target,
        arguments: &[program::Expr],
    ) {
        // The cells end before the jump, and its operands may read them.
        let mut early = Vec::new();
        if !self.scope.cells.is_empty() {
            stmt.operands(&mut |operand| early.push(operand));
        }
        for operand in &early {
            let value = self.value(operand);
            let variable = self.spill("argument", value, &operand.ty);
            self.scope.substitute(operand, variable);
        }
        let jump = match target {
            Target::Named(sequence) if self.flow.is_procedure => {
                let arguments = self.values(arguments);
                Stmt::Return(Some(self.procedure_call(Callee::Procedure(*sequence), arguments)))
            }
            Target::Named(sequence) if arguments.is_empty() && self.settings.is_wired => {
                let scene = self.memory(Memory::Scene(*sequence));
                Stmt::Return(Some(Routine::JumpTo.of([Expr::context(), scene])))
            }
            Target::Named(sequence) if arguments.is_empty() => {
                self.registry.derived.scene_uses.insert(SceneUse::Jump);
                Stmt::Leave(Step::Jump(*sequence))
            }
            _ => Stmt::Return(Some(
                Routine::Jump.of([self.callee(stmt, target, arguments), Expr::context()]),
            )),
        };
        self.scope.forget(&early);
        self.leave(|this| this.push(jump));
    }

    pub(super) fn procedure_call(&self, callee: Callee, mut arguments: Vec<Expr>) -> Expr {
        arguments.extend(self.world(Access::Write));
        Expr::Call(callee, arguments)
    }

    /// A frame at the start of the target.
    fn callee(
        &mut self,
        stmt: &program::Stmt,
        target: &Target,
        arguments: &[program::Expr],
    ) -> Expr {
        match target {
            Target::Named(sequence) => {
                let arguments = self.values(arguments);
                self.frame(*sequence, arguments)
            }
            Target::Value(sequence) => {
                let mut operands = vec![self.value(sequence)];
                operands.extend(self.values(arguments));
                operands.push(self.at(stmt.span));
                Routine::Frame.of(operands)
            }
        }
    }

    fn frame(&mut self, sequence: SequenceId, arguments: Vec<Expr>) -> Expr {
        let shape = self.registry.shape_of(&self.program.sequences[sequence].parameters);
        let locals = Constructor::Locals(shape.variant).of(arguments);
        if self.settings.is_wired {
            return Routine::NewFrame.of([self.scene_number(sequence), locals]);
        }
        self.registry.derived.scene_uses.insert(SceneUse::Frame);
        Constructor::Frame(sequence).of([locals])
    }
}
