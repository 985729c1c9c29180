//! Names the indices and the pointer of a place, for a form that uses the place more than once.
//!
//! Each is then one argument, however often the place is mentioned. When it is evaluated is for
//! `lower` to say.

use super::{Expr, ExprKind, Local, LocalId, Op, Program, Type};
use crate::source::Span;

/// An argument, and the hidden local that stands for it.
pub type Pin = (LocalId, Expr);

/// How a `foreach` goes through its collection.
#[derive(Clone, Debug)]
pub struct Walk {
    /// Evaluated on entry.
    pub pins: Vec<Pin>,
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
                pins.extend(self.pin(bound, &format!("{name} {role}")));
            }
        } else if source.is_place() {
            pins = self.pin_place(&mut source);
        } else {
            pins.extend(self.pin(&mut source, &format!("{name} source")));
        }
        let round = self.hidden_local(&format!("{name} round"), Type::Int, span);
        let rounds = self.hidden_local(&format!("{name} rounds"), Type::Int, span);
        Walk { pins, source, item, round, rounds }
    }

    /// Replaces the pointer and the indices of `place` by hidden locals, from its root outwards.
    pub fn pin_place(&mut self, place: &mut Expr) -> Vec<Pin> {
        match &mut place.kind {
            ExprKind::Field(whole, _) => self.pin_place(whole),
            ExprKind::Index(whole, index) => {
                let mut pins = self.pin_place(whole);
                let name = if matches!(whole.ty, Type::Dict(..)) { "key" } else { "index" };
                pins.extend(self.pin(index, name));
                pins
            }
            ExprKind::Deref(pointer) => self.pin(pointer, "pointer").into_iter().collect(),
            _ => Vec::new(),
        }
    }

    fn pin(&mut self, value: &mut Expr, name: &str) -> Option<Pin> {
        if matches!(value.kind, ExprKind::Int(_)) {
            return None;
        }
        let local = self.hidden_local(name, value.ty.clone(), value.span);
        let read = Expr { kind: ExprKind::Local(local), ty: value.ty.clone(), span: value.span };
        Some((local, std::mem::replace(value, read)))
    }
}
