//! Short ways to build typed expressions.

use crate::program::{Expr, ExprKind, Type};
use crate::source::Span;

pub fn expr(kind: ExprKind, ty: Type, span: Span) -> Expr {
    Expr { kind, ty, span }
}

/// Stands for a value whose mistake has been reported.
pub fn mistake(span: Span) -> Expr {
    expr(ExprKind::Default, Type::Unknown, span)
}

pub fn known(value: Expr) -> Option<Expr> {
    (value.ty != Type::Unknown).then_some(value)
}

/// Wraps `value` so that it has type `to`, which the caller knows to be allowed.
pub fn convert(value: Expr, to: &Type) -> Expr {
    if value.ty == *to {
        return value;
    }
    let span = value.span;
    expr(ExprKind::Convert(Box::new(value)), to.clone(), span)
}

pub fn field(whole: Expr, index: usize, ty: Type, span: Span) -> Expr {
    expr(ExprKind::Field(Box::new(whole), index), ty, span)
}

/// A `(none)` that waits for `unify` to give it the type of its neighbours.
pub fn open_none(span: Span) -> Expr {
    expr(ExprKind::Variant(0, Vec::new()), Type::Maybe(Type::Unknown.into()), span)
}

pub fn is_open(value: &Expr) -> bool {
    matches!(&value.ty, Type::Maybe(inner) if **inner == Type::Unknown)
}
