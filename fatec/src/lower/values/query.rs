//! Computations that read a collection, a string, a text or a maybe.

use super::operator::slice;
use crate::lower::Lowerer;
use crate::lowered::{Arm, Callee, Expr, Match, Pattern, Place, Routine, Ty};
use crate::program::{self, Op, Type};
use crate::source::Span;

impl Lowerer<'_> {
    pub(super) fn query(
        &mut self,
        op: Op,
        operands: &[program::Expr],
        expr: &program::Expr,
    ) -> Expr {
        let (first, span) = (&operands[0], expr.span);
        let (routine, operands) = match op {
            Op::Range => (Routine::RangeToList, Vec::from_iter(self.lazy_range(expr))),
            Op::PopLeft => (Routine::PopLeft, vec![self.value(first)]),
            Op::PopRight => (Routine::PopRight, vec![self.value(first)]),
            Op::MaybeOr => return self.maybe_or(first, &operands[1]),
            Op::JoinText => {
                let routine = if self.program.is_translated() {
                    Routine::JoinLines
                } else {
                    Routine::JoinText
                };
                (routine, vec![self.borrow(first), self.borrow(&operands[1])])
            }
            Op::Concat => {
                return self.appended_copy(expr).unwrap_or_else(|| self.concat(operands, span));
            }
            Op::Join => (Routine::Join, vec![self.str(first), self.borrow(&operands[1])]),
            Op::Split => (Routine::Split, vec![self.str(first), self.str(&operands[1])]),
            Op::Contains => (Routine::Contains, vec![self.str(&operands[1]), self.str(first)]),
            Op::Decimals => (Routine::Decimals, self.values(operands)),
            Op::Upper => (Routine::Upper, vec![self.str(first)]),
            Op::Lower => (Routine::Lower, vec![self.str(first)]),
            Op::Size if first.ty == Type::String => (Routine::StringSize, vec![self.str(first)]),
            Op::Slice if expr.ty == Type::String => (
                Routine::StringSlice,
                vec![self.value(first), self.value(&operands[1]), self.str(&operands[2])],
            ),
            _ => return self.method(op, operands, span),
        };
        self.call(routine, operands, span)
    }

    pub(super) fn concat(&mut self, strings: &[program::Expr], span: Span) -> Expr {
        let strings = slice(strings.iter().map(|string| self.str(string)).collect());
        self.call(Routine::Concat, vec![strings], span)
    }

    fn maybe_or(&mut self, maybe: &program::Expr, fallback: &program::Expr) -> Expr {
        let (subject, value) =
            (self.value(maybe), self.draft.temporary("value", Ty::Story(fallback.ty.clone())));
        let variant = |index, variables| Pattern::Variant(maybe.ty.clone(), index, variables);
        let some = Arm::new(
            variant(1, vec![Some(value)]),
            self.owned(Place::Variable(value), &fallback.ty).into(),
        );
        let none = Arm::new(variant(0, Vec::new()), self.value(fallback).into());
        Expr::Match(Box::new(Match { subject, arms: vec![some, none] }))
    }

    /// A query that is a method of its last operand.
    fn method(&mut self, op: Op, operands: &[program::Expr], span: Span) -> Expr {
        let (arguments, subject) = (&operands[..operands.len() - 1], &operands[operands.len() - 1]);
        let range = matches!(op, Op::Size | Op::IsMember | Op::Slice)
            .then(|| self.lazy_range(subject))
            .flatten();
        let (is_range, is_dict) = (range.is_some(), matches!(subject.ty, Type::Dict(..)));
        let routine = match op {
            Op::Size if is_range => Routine::RangeSize,
            Op::Slice if is_range => Routine::RangeSlice,
            Op::Get if is_dict => Routine::Get,
            Op::Get => Routine::GetSigned,
            Op::Size => Routine::Size,
            Op::Slice => Routine::Slice,
            Op::IsEmpty => Routine::IsEmpty,
            Op::IsMember => Routine::Has,
            Op::Count => Routine::Count,
            Op::IndexOf => Routine::IndexOf,
            Op::Keys => Routine::KeyList,
            Op::Values => Routine::ValueList,
            Op::IsSome => Routine::IsSome,
            Op::PlainText => Routine::PlainText,
            _ => unreachable!("{op:?} is no method"),
        };
        let looks_up =
            matches!(routine, Routine::Has | Routine::Count | Routine::IndexOf | Routine::Get);
        let mut operands = vec![range.unwrap_or_else(|| self.borrow(subject))];
        operands.extend(
            arguments.iter().map(|it| if looks_up { self.borrow(it) } else { self.value(it) }),
        );
        let result = match looks_up && !is_range {
            true => Expr::Call(Callee::Lookup(routine, subject.ty.clone().into()), operands),
            false => self.call(routine, operands, span),
        };
        if op == Op::Get { Routine::Cloned.of([result]) } else { result }
    }
}
