//! The order of evaluation: arguments are evaluated once, from left to right as written, and a
//! place is found once.
//!
//! No computation changes a variable, so order can be seen only between arguments that *draw*: on
//! chance, on a `vary` or on the host. Many forms become code that takes its operands in another
//! order, as `(list:access INDEX LIST)` does. For those, every argument that draws, but the last, is
//! evaluated ahead into a variable. The rest of the lowering may then take them in any order.

use super::Lowerer;
use super::scope::{Binding, Scope};
use crate::lowered::Place;
use crate::program::{Block, Callback, Edit, Expr, ExprKind, Op, Pin, Stmt, StmtKind};

/// Whether the code for this form evaluates its operands as they are written.
fn keeps_order(form: &Expr) -> bool {
    match form.kind {
        ExprKind::Op(op, _) => !matches!(
            op,
            Op::IsMember | Op::Count | Op::IndexOf | Op::Get | Op::Slice | Op::Contains
        ),
        ExprKind::Field(..) | ExprKind::Index(..) | ExprKind::AddressOf(_) => false,
        ExprKind::Edit(..) | ExprKind::Iterate(..) => false,
        _ => true,
    }
}

/// The arguments of a form that are still to be evaluated.
struct Arguments<'e, 's> {
    scope: &'s Scope,
    found: Vec<&'e Expr>,
}

impl<'e> Arguments<'e, '_> {
    /// A place and a range are never made into values on the way, so what counts for those is their
    /// indices, pointers and bounds.
    fn add(&mut self, operand: &'e Expr) {
        match operand.kind {
            _ if self.scope.evaluated(operand).is_some() => {}
            ExprKind::Field(..)
            | ExprKind::Index(..)
            | ExprKind::Deref(_)
            | ExprKind::Op(Op::Range | Op::PopLeft | Op::PopRight, _) => {
                operand.operands(&mut |inner| self.add(inner));
            }
            _ => self.found.push(operand),
        }
    }

    /// A callback's body is no argument: it runs after them all.
    fn add_captures(&mut self, callback: &'e Callback) {
        callback.captures.iter().for_each(|(_, value)| self.add(value));
    }

    fn add_edit(&mut self, edit: &'e Edit, original: &'e Expr) {
        match edit {
            Edit::Filter(callback) | Edit::Sort(callback) => self.add_captures(callback),
            Edit::Apply(..) | Edit::SetFields(_) => edit.operands(&mut |operand| self.add(operand)),
        }
        self.add(original);
    }

    fn add_operands(&mut self, form: &'e Expr) {
        match &form.kind {
            ExprKind::Edit(edit, original) => self.add_edit(edit, original),
            ExprKind::Iterate(_, operands, callback) => {
                self.add_captures(callback);
                operands.iter().for_each(|operand| self.add(operand));
            }
            _ => form.operands(&mut |operand| self.add(operand)),
        }
    }
}

/// The pins as they are written, which is not how a path has them.
pub(super) fn written_order(pins: &[Pin]) -> Vec<&Pin> {
    let mut pins: Vec<_> = pins.iter().collect();
    pins.sort_by_key(|(_, value)| value.span.start);
    pins
}

impl Lowerer<'_> {
    /// Those that draw among the arguments that `collect` finds, as they are written.
    fn drawing<'e>(&self, collect: impl FnOnce(&mut Arguments<'e, '_>)) -> Vec<&'e Expr> {
        let mut arguments = Arguments { scope: &self.scope, found: Vec::new() };
        collect(&mut arguments);
        let mut drawing = arguments.found;
        drawing.retain(|argument| self.analysis.draws(argument));
        drawing.sort_by_key(|argument| argument.span.start);
        drawing
    }

    fn evaluate(&mut self, argument: &Expr) {
        let value = self.value(argument);
        let variable = self.spill("argument", value, &argument.ty);
        self.scope.substitute(argument, variable);
    }

    /// Lowers a computation, after those of its arguments that must go first.
    pub(super) fn computation_in_order(
        &mut self,
        form: &Expr,
        lower: fn(&mut Self, &Expr) -> Place,
    ) -> Place {
        if keeps_order(form) {
            return lower(self, form);
        }
        let mut ahead = self.drawing(|arguments| arguments.add_operands(form));
        ahead.pop();
        if ahead.is_empty() {
            return lower(self, form);
        }
        let value = self.computed(|this| {
            ahead.iter().for_each(|argument| this.evaluate(argument));
            let result = lower(this, form);
            this.owned(result, &form.ty)
        });
        self.scope.forget(&ahead);
        value.into()
    }

    /// Lowers an instruction, after those of its arguments that must go first.
    pub(super) fn instruction_in_order(&mut self, stmt: &Stmt, lower: impl FnOnce(&mut Self)) {
        // Only those that change a place take their operands in another order.
        let mut ahead = self.drawing(|arguments| match &stmt.kind {
            StmtKind::Edit(edit, place) => arguments.add_edit(edit, place),
            StmtKind::Assign(..) | StmtKind::Allocate(_) => {
                stmt.operands(&mut |it| arguments.add(it))
            }
            _ => {}
        });
        ahead.pop();
        ahead.iter().for_each(|argument| self.evaluate(argument));
        lower(self);
        self.scope.forget(&ahead);
    }

    /// Finds the places of an instruction that takes several steps, and then lowers those.
    ///
    /// Each step evaluates its own values, so that they see the steps before it. But one that draws
    /// cannot wait for a place that draws and is written after it.
    pub(super) fn steps_in_order(
        &mut self,
        pins: &[Pin],
        steps: &Block,
        lower: impl FnOnce(&mut Self),
    ) {
        let pins = written_order(pins);
        let last = pins.iter().rev().find(|(_, value)| self.analysis.draws(value));
        let ahead = self.drawing(|arguments| {
            let Some(last) = last.map(|(_, value)| value.span.start) else { return };
            for step in &steps.stmts {
                // The map or partition that an instruction stands for spans all its arguments.
                step.operands(&mut |operand| match (operand.span.start..operand.span.end)
                    .contains(&last)
                {
                    true => arguments.add_operands(operand),
                    false => arguments.found.push(operand),
                });
            }
            arguments.found.retain(|argument| argument.span.start < last);
        });
        let mut waiting = ahead.iter().peekable();
        for (local, value) in pins {
            while let Some(argument) = waiting.next_if(|it| it.span.start < value.span.start) {
                self.evaluate(argument);
            }
            let place = self.place(value);
            let place = match self.analysis.is_left_alone(value, steps) {
                true => place,
                false => {
                    let held = self.owned(place, &value.ty);
                    self.spill(&self.program.locals[*local].name, held, &value.ty)
                }
            };
            self.scope.bind(*local, Binding::Alias(place));
        }
        lower(self);
        self.scope.forget(&ahead);
    }
}
