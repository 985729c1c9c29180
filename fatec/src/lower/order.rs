//! The order of evaluation: arguments are evaluated once, from left to right as written, and a
//! place is found once.
//!
//! No computation changes a variable, so order can be seen only between arguments that *draw*: on
//! chance, on a `vary` or on the host. Many forms become code that takes its operands in another
//! order, as `(list:access INDEX LIST)` does. For those, every argument that draws, but the last, is
//! evaluated ahead into a variable. The rest of the lowering may then take them in any order.

use super::Lowerer;
use super::scope::Binding;
use crate::lowered::{self, Place};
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

/// Adds what `operand` evaluates. A place and a range are never made into values on the way, so for
/// those that is their indices, pointers and bounds.
fn add<'e>(operand: &'e Expr, arguments: &mut Vec<&'e Expr>) {
    match operand.kind {
        ExprKind::Field(..)
        | ExprKind::Index(..)
        | ExprKind::Deref(_)
        | ExprKind::Op(Op::Range | Op::PopLeft | Op::PopRight, _) => {
            operand.operands(&mut |inner| add(inner, arguments));
        }
        _ => arguments.push(operand),
    }
}

/// A callback's body is no argument: it runs after them all.
fn add_captures<'e>(callback: &'e Callback, arguments: &mut Vec<&'e Expr>) {
    callback.captures.iter().for_each(|(_, value)| add(value, arguments));
}

fn add_edit<'e>(edit: &'e Edit, original: &'e Expr, arguments: &mut Vec<&'e Expr>) {
    match edit {
        Edit::Filter(callback) | Edit::Sort(callback) => add_captures(callback, arguments),
        Edit::Apply(..) | Edit::SetFields(_) => {
            edit.operands(&mut |operand| add(operand, arguments))
        }
    }
    add(original, arguments);
}

fn add_operands<'e>(form: &'e Expr, arguments: &mut Vec<&'e Expr>) {
    match &form.kind {
        ExprKind::Edit(edit, original) => add_edit(edit, original, arguments),
        ExprKind::Iterate(_, operands, callback) => {
            add_captures(callback, arguments);
            operands.iter().for_each(|operand| add(operand, arguments));
        }
        _ => form.operands(&mut |operand| add(operand, arguments)),
    }
}

/// The arguments of an instruction that changes a place. Other instructions keep their order.
fn arguments_of(stmt: &Stmt) -> Vec<&Expr> {
    let mut arguments = Vec::new();
    match &stmt.kind {
        StmtKind::Edit(edit, place) => add_edit(edit, place, &mut arguments),
        StmtKind::Assign(..) | StmtKind::Allocate(_) | StmtKind::Local(..) => {
            stmt.operands(&mut |operand| add(operand, &mut arguments));
        }
        _ => {}
    }
    arguments
}

/// The pins as they are written, which is not how a path has them.
pub(super) fn written_order(pins: &[Pin]) -> Vec<&Pin> {
    let mut pins: Vec<_> = pins.iter().collect();
    pins.sort_by_key(|(_, value)| value.span.start);
    pins
}

impl Lowerer<'_> {
    /// Those of `arguments` that draw and are still to be evaluated, as they are written.
    fn drawing<'e>(&self, mut arguments: Vec<&'e Expr>) -> Vec<&'e Expr> {
        arguments.retain(|it| self.scope.evaluated(it).is_none() && self.analysis.draws(it));
        arguments.sort_by_key(|argument| argument.span.start);
        arguments
    }

    fn ahead<'e>(&self, arguments: Vec<&'e Expr>) -> Vec<&'e Expr> {
        if arguments.len() < 2 {
            return Vec::new();
        }
        let mut drawing = self.drawing(arguments);
        drawing.pop();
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
        let mut arguments = Vec::new();
        if !keeps_order(form) {
            add_operands(form, &mut arguments);
        }
        let ahead = self.ahead(arguments);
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
        let ahead = self.ahead(arguments_of(stmt));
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
        let mut arguments = Vec::new();
        if let Some((_, last)) = last {
            for argument in steps.stmts.iter().flat_map(arguments_of) {
                // The map or partition that an instruction stands for spans all its arguments.
                match (argument.span.start..argument.span.end).contains(&last.span.start) {
                    true => add_operands(argument, &mut arguments),
                    false => arguments.push(argument),
                }
            }
            arguments.retain(|argument| argument.span.start < last.span.start);
        }
        let ahead = self.drawing(arguments);
        let mut waiting = ahead.iter().peekable();
        for (local, value) in pins {
            while let Some(argument) = waiting.next_if(|it| it.span.start < value.span.start) {
                self.evaluate(argument);
            }
            let place = self.place(value);
            let place = match self.analysis.is_left_alone(value, steps) {
                true => place,
                false => {
                    let held: lowered::Expr = self.owned(place, &value.ty);
                    self.spill(&self.program.locals[*local].name, held, &value.ty)
                }
            };
            self.scope.bind(*local, Binding::Alias(place));
        }
        lower(self);
        self.scope.forget(&ahead);
    }
}
