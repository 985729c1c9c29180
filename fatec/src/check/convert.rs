//! When a value of one type can stand for another.

use super::scopes::Variable;
use super::{Checker, INCOMPATIBLE, expr, mistake};
use crate::diagnostic::Diagnostic;
use crate::program::{Expr, ExprKind, Op, StructId, TextPart, Type};
use crate::source::Span;

/// Whether `value` is made of constants alone, so that it takes whatever subtype is expected.
pub(super) fn is_literal(value: &Expr) -> bool {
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

/// Wraps `value` so that it has type `to`, which the caller knows to be allowed.
pub(super) fn convert(value: Expr, to: &Type) -> Expr {
    if value.ty == *to {
        return value;
    }
    let span = value.span;
    expr(ExprKind::Convert(Box::new(value)), to.clone(), span)
}

impl Checker<'_> {
    /// Whether any value of type `from` can be used as a `to`.
    pub(super) fn fits(&self, from: &Type, to: &Type) -> bool {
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
    pub(super) fn value_fits(&self, value: &Expr, to: &Type) -> bool {
        self.fits(&value.ty, to)
            || matches!(to, Type::Subtype(_))
                && self.fits(&value.ty, self.program.base(to))
                && is_literal(value)
    }

    /// Whether a bare word is a literal where a `ty` is expected.
    pub(super) fn takes_words(&self, ty: &Type) -> bool {
        matches!(self.program.base(ty), Type::String | Type::Text)
    }

    pub(super) fn to_base(&self, value: Expr) -> Expr {
        let base = self.program.base(&value.ty).clone();
        convert(value, &base)
    }

    pub(super) fn coerce(&mut self, value: Expr, to: &Type) -> Expr {
        self.coerce_for(value, to, None)
    }

    /// `owner` is the declaration that asks for the type, with its name.
    pub(super) fn coerce_for(
        &mut self,
        mut value: Expr,
        to: &Type,
        owner: Option<(Span, &str)>,
    ) -> Expr {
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
                    expr(ExprKind::Text(vec![TextPart::Prose(words)]), Type::Text, value.span)
                }
                _ => convert(self.to_base(value), &Type::Text),
            };
        }
        convert(value, to)
    }

    pub(super) fn mismatch(&self, value: &Expr, to: &Type) -> Diagnostic {
        let error = self.wrong_type(value, &self.show(to));
        Diagnostic { hint: self.conversion_hint(value, to), ..error }
    }

    /// The error for a value that is not what `expected` describes.
    pub(super) fn wrong_type(&self, value: &Expr, expected: &str) -> Diagnostic {
        let message = format!("expected {expected}, found {}", self.show(&value.ty));
        let mut error = Diagnostic::error(INCOMPATIBLE, value.span, message);
        if value.ty.pointee().is_some() {
            error = error
                .hint(format!("for the pointer's target, write `(at {})`", self.quote(value.span)));
        }
        self.with_declaration(error, value)
    }

    /// Points at the declaration of `value`, if it is a variable.
    pub(super) fn with_declaration(&self, error: Diagnostic, value: &Expr) -> Diagnostic {
        let (name, ty, span) = match value.kind {
            ExprKind::Global(id) => self.describe(Variable::Global(id)),
            ExprKind::Local(id) if !self.program.locals[id].hidden => {
                self.describe(Variable::Local(id))
            }
            _ => return error,
        };
        error.related(span, format!("`{name}` is declared as {}", self.show(ty)))
    }

    pub(super) fn conversion_hint(&self, value: &Expr, to: &Type) -> Option<String> {
        let (source, name) = (self.quote(value.span), self.program.type_name(to));
        let is_word = !source.starts_with('(') && source != "...";
        let operand =
            if is_word && value.is_place() { format!("(var {source})") } else { source.into() };
        Some(match (self.program.base(&value.ty), self.program.base(to)) {
            (Type::String, _)
                if is_word && !value.is_place() && self.variable(source).is_some() =>
            {
                format!("a bare word is a string here: for the variable, write `(var {source})`")
            }
            (Type::Int, Type::Float) if matches!(value.kind, ExprKind::Int(_)) => {
                format!("write `{source}.0`")
            }
            (Type::Int, Type::Float) => {
                format!("an int never becomes a float by itself: write `(cast {name} {operand})`")
            }
            (Type::Float, Type::Int) => {
                format!("write `(round {source})`, or `(floor {source})` to round down")
            }
            (Type::Int, Type::Bool) if matches!(value.kind, ExprKind::Int(_)) => {
                "a bool is `(true)` or `(false)`".into()
            }
            (Type::Maybe(inner), Type::Bool) if **inner != Type::Bool => {
                format!("test it with `(maybe:is_some {source})`")
            }
            (Type::List(_) | Type::Set(_) | Type::Dict(..), Type::Bool) => {
                format!("test it, as in `(not (is_empty {source}))`")
            }
            (Type::Enum(_), Type::Text) if self.can_display(&value.ty) => {
                format!("for the variant's name, write `(text {operand})`")
            }
            (Type::Enum(_), Type::String) if self.can_display(&value.ty) => {
                format!("for the variant's name, write `(text:plain (text {operand}))`")
            }
            (Type::Int, Type::Bool) => format!("compare it, as in `(> {source} 0)`"),
            (Type::Int | Type::Float, Type::String) if is_word && !value.is_place() => {
                format!("a number is never a string: write `(string {source})`")
            }
            (Type::Int | Type::Float | Type::Bool, Type::Text) => {
                format!("write `(text {operand})`")
            }
            (Type::Text, Type::String) => {
                format!("for its characters alone, write `(text:plain {source})`")
            }
            (Type::Int | Type::Float | Type::Bool, Type::String)
            | (Type::String, Type::Int | Type::Float) => {
                format!("write `(cast {name} {operand})`")
            }
            (from, base) if from == base => format!("write `(cast {name} {operand})`"),
            (Type::List(_), Type::Set(_)) => {
                format!("write `(set:add_all {source} (default {name}))`")
            }
            (Type::ConstPtr(from), Type::Ptr(target)) if from == target => {
                "a read-only pointer never becomes a writable one".into()
            }
            (Type::Maybe(inner), _) if self.fits(inner, to) => {
                format!("it may hold nothing: write `(maybe:or {source} FALLBACK)`, or use `match`")
            }
            (Type::Ptr(target) | Type::ConstPtr(target), _) if self.fits(target, to) => {
                format!("for the pointer's target, write `(at {source})`")
            }
            (_, Type::Maybe(inner)) if self.value_fits(value, inner) => {
                format!("write `(some {source})`")
            }
            (_, Type::Ptr(target) | Type::ConstPtr(target))
                if value.ty == **target && value.is_place() =>
            {
                format!("for a pointer to it, write `(ptr {source})`")
            }
            (Type::Lambda(result, _), _) if self.fits(result, to) => {
                format!("for the lambda's result, write `(eval {source} ...)`")
            }
            _ => return None,
        })
    }

    /// Gives all of `values` one type, which is `hint` if they all fit that. `role` says what
    /// they are, as in "the results of `cond`".
    pub(super) fn unify(
        &mut self,
        mut values: Vec<&mut Expr>,
        hint: Option<&Type>,
        role: &str,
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
            None => self.join(&values, role)?,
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

    fn join(&mut self, values: &[&mut Expr], role: &str) -> Option<Type> {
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
                return self.fail(self.mixture(widest, value, role));
            }
            widest = value;
        }
        Some(widest.ty.clone())
    }

    /// The error for `odd`, which does not have the type of `model` as it should.
    pub(super) fn mixture(&self, model: &Expr, odd: &Expr, role: &str) -> Diagnostic {
        let (expected, found) = (self.show(&model.ty), self.show(&odd.ty));
        let message = format!("{role} must have one type, but mix {expected} and {found}");
        let error = Diagnostic::error(INCOMPATIBLE, odd.span, message)
            .label(format!("this is {found}"))
            .related(model.span, format!("this is {expected}"));
        let hint = match self.program.base(&odd.ty) {
            Type::Float => self.conversion_hint(model, &odd.ty),
            _ => self.conversion_hint(odd, &model.ty),
        };
        Diagnostic { hint, ..error }
    }
}

/// A `(none)` that waits for `unify` to give it the type of its neighbours.
pub(super) fn open_none(span: Span) -> Expr {
    expr(ExprKind::Variant(0, Vec::new()), Type::Maybe(Type::Unknown.into()), span)
}

pub(super) fn is_open(value: &Expr) -> bool {
    matches!(&value.ty, Type::Maybe(inner) if **inner == Type::Unknown)
}
