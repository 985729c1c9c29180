//! Fixes which place an expression means, so that it can be used more than once.

use super::{Expr, ExprKind, Local, LocalId, Op, Program, Type};
use crate::source::Span;

/// How a `foreach` goes through its collection.
#[derive(Clone, Debug)]
pub struct Walk {
    /// Evaluated on entry.
    pub pins: Vec<(LocalId, Expr)>,
    /// A place, or a range, that reads the same collection in every round.
    pub source: Expr,
    pub item: LocalId,
    /// Hidden ints: the rounds begun, and their number as fixed on entry.
    pub round: LocalId,
    pub rounds: LocalId,
}

impl Program {
    pub fn hidden_local(&mut self, name: &str, ty: Type, span: Span) -> LocalId {
        self.locals.push(Local { name: name.to_owned(), ty, hidden: true, span })
    }

    pub fn walk(&mut self, mut source: Expr, item: LocalId) -> Walk {
        let name = self.locals[item].name.clone();
        let span = source.span;
        let mut pins = Vec::new();
        if let ExprKind::Op(Op::Range, bounds) = &mut source.kind {
            for (bound, role) in bounds.iter_mut().zip(["from", "to", "step"]) {
                self.pin_value(bound, &format!("{name} {role}"), &mut pins);
            }
        } else if source.is_place() {
            self.pin_path(&mut source, &format!("{name} path"), &|_| true, &mut pins);
        } else {
            self.pin_value(&mut source, &format!("{name} source"), &mut pins);
        }
        let round = self.hidden_local(&format!("{name} round"), Type::Int, span);
        let rounds = self.hidden_local(&format!("{name} rounds"), Type::Int, span);
        Walk { pins, source, item, round, rounds }
    }

    /// Moves the indices and the pointer of `place` that `must_pin` picks into hidden locals, and
    /// returns their declarations.
    pub fn pin_place(
        &mut self,
        place: &mut Expr,
        must_pin: &dyn Fn(&Expr) -> bool,
    ) -> Vec<(LocalId, Expr)> {
        let mut pins = Vec::new();
        self.pin_path(place, "path", must_pin, &mut pins);
        pins
    }

    fn pin_path(
        &mut self,
        place: &mut Expr,
        name: &str,
        must_pin: &dyn Fn(&Expr) -> bool,
        pins: &mut Vec<(LocalId, Expr)>,
    ) {
        let operand = match &mut place.kind {
            ExprKind::Field(whole, _) => return self.pin_path(whole, name, must_pin, pins),
            ExprKind::Index(whole, index) => {
                self.pin_path(whole, name, must_pin, pins);
                index
            }
            ExprKind::Deref(pointer) => pointer,
            _ => return,
        };
        if must_pin(operand) {
            self.pin_value(operand, &format!("{name} {}", pins.len() + 1), pins);
        }
    }

    fn pin_value(&mut self, value: &mut Expr, name: &str, pins: &mut Vec<(LocalId, Expr)>) {
        if !matches!(value.kind, ExprKind::Int(_)) {
            let local = self.hidden_local(name, value.ty.clone(), value.span);
            let read =
                Expr { kind: ExprKind::Local(local), ty: value.ty.clone(), span: value.span };
            pins.push((local, std::mem::replace(value, read)));
        }
    }
}
