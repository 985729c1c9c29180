//! When a value of one type can stand for another.

use crate::check::common::build::{convert, expr, is_open, mistake};
use crate::check::state::Checker;
use crate::program::{Expr, ExprKind, Op, StructId, TextPart, Type};
use crate::source::Span;

/// Whether `value` is made of constants alone, so that it takes whatever subtype is expected.
pub fn is_literal(value: &Expr) -> bool {
    use Op::*;
    match &value.kind {
        ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::Bool(_) | ExprKind::String(_) => true,
        ExprKind::Text(_) | ExprKind::Vary(..) => true,
        ExprKind::Op(
            Add | Subtract | Multiply | Divide | Modulo | Power | Min | Max | Abs | Clamp | Random,
            operands,
        ) => operands.iter().all(is_literal),
        ExprKind::Branch(branch) => branch.outcomes().into_iter().all(is_literal),
        _ => false,
    }
}

impl Checker<'_> {
    /// Whether any value of type `from` can be used as a `to`.
    pub fn fits(&self, from: &Type, to: &Type) -> bool {
        match (from, to) {
            _ if from == to => true,
            (Type::Unknown, _) | (_, Type::Unknown) | (Type::String, Type::Text) => true,
            (Type::Subtype(id), _) => self.fits(&self.program.subtypes[*id].parent, to),
            (Type::List(from) | Type::Set(from), Type::List(to))
            | (Type::Set(from), Type::Set(to))
            | (Type::Maybe(from), Type::Maybe(to)) => self.fits(from, to),
            (Type::Dict(a, b), Type::Dict(c, d)) | (Type::Pair(a, b), Type::Pair(c, d)) => {
                self.fits(a, c) && self.fits(b, d)
            }
            (Type::Tuple(from), Type::Tuple(to)) => {
                from.len() == to.len()
                    && from.iter().zip(&**to).all(|(from, to)| self.fits(from, to))
            }
            (Type::Ptr(from), Type::ConstPtr(to)) => from == to,
            (Type::Struct(from), Type::Struct(to)) => self.have_same_fields(*from, *to),
            _ => false,
        }
    }

    fn have_same_fields(&self, from: StructId, to: StructId) -> bool {
        let (fields, others) =
            (&self.program.structs[from].fields, &self.program.structs[to].fields);
        fields.len() == others.len()
            && fields.iter().all(|field| {
                let other = self.names.member(&Type::Struct(to), &field.name);
                other.and_then(|index| others.get(index)).is_some_and(|other| other.ty == field.ty)
            })
    }

    /// Whether this very value can be used as a `to`.
    pub fn value_fits(&self, value: &Expr, to: &Type) -> bool {
        self.fits(&value.ty, to)
            || matches!(to, Type::Subtype(_))
                && self.fits(&value.ty, self.program.base(to))
                && is_literal(value)
    }

    /// Whether a bare word is a literal where a `ty` is expected.
    pub fn takes_words(&self, ty: &Type) -> bool {
        matches!(self.program.base(ty), Type::String | Type::Text)
    }

    pub fn to_base(&self, value: Expr) -> Expr {
        let base = self.program.base(&value.ty).clone();
        convert(value, &base)
    }

    pub fn coerce(&mut self, value: Expr, to: &Type) -> Expr {
        self.coerce_for(value, to, None)
    }

    /// `owner` is the declaration that asks for the type, with its name.
    pub fn coerce_for(&mut self, mut value: Expr, to: &Type, owner: Option<(Span, &str)>) -> Expr {
        if value.ty == *to {
            return value;
        }
        if !self.value_fits(&value, to) {
            let mut error = self.mismatch(&value, to);
            if let Some((span, name)) = owner {
                error = error.related(span, format!("`{name}` is declared here"));
            }
            self.report(error);
            return mistake(value.span);
        }
        if *self.program.base(to) == Type::Text && *self.program.base(&value.ty) == Type::String {
            value = match value.kind {
                ExprKind::String(words) => {
                    self.note_prose(value.span);
                    expr(ExprKind::Text(vec![TextPart::Prose(words)]), Type::Text, value.span)
                }
                _ => convert(self.to_base(value), &Type::Text),
            };
        }
        convert(value, to)
    }

    /// Gives all of `values` one type, which is `hint` if they all fit that. `subject` says what
    /// they are, as in "the results of `cond`".
    pub fn unify(
        &mut self,
        mut values: Vec<&mut Expr>,
        hint: Option<&Type>,
        subject: &str,
    ) -> Option<Type> {
        if values.iter().any(|value| value.ty == Type::Unknown) {
            return None;
        }
        // Sets stay sets, since what is done to them may come before they become a list.
        let are_sets = values.iter().all(|value| matches!(value.ty, Type::Set(_)));
        let as_set = match hint {
            Some(Type::List(element)) if are_sets => Some(Type::Set(element.clone())),
            _ => None,
        };
        let hint = as_set
            .iter()
            .chain(hint)
            .find(|hint| values.iter().all(|value| is_open(value) || self.value_fits(value, hint)));
        let ty = match hint {
            Some(hint) => hint.clone(),
            None => self.join(&values, subject)?,
        };
        for value in &mut values {
            let taken = std::mem::replace(*value, mistake(Span::default()));
            **value = match is_open(&taken) {
                true => self.none(Some(&ty), taken.span)?,
                false => self.coerce(taken, &ty),
            };
        }
        Some(ty)
    }

    fn join(&mut self, values: &[&mut Expr], subject: &str) -> Option<Type> {
        // Literals come last, since they adapt to the others.
        let closed = values.iter().filter(|value| !is_open(value));
        let (literals, others): (Vec<_>, Vec<_>) = closed.partition(|value| is_literal(value));
        let mut values_in_turn = others.into_iter().chain(literals);
        let Some(mut widest) = values_in_turn.next() else {
            return self.none(None, values.first()?.span).map(|none| none.ty);
        };
        for value in values_in_turn {
            if self.value_fits(value, &widest.ty) {
                continue;
            }
            if !self.fits(&widest.ty, &value.ty) {
                return self.fail(self.mixture(widest, value, subject));
            }
            widest = value;
        }
        Some(widest.ty.clone())
    }
}
