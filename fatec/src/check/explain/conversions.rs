//! The errors for a value of the wrong type, and how to convert it.

use crate::check::state::Checker;
use crate::check::state::scopes::Variable;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::INCOMPATIBLE;
use crate::program::{Expr, ExprKind, Type};

impl Checker<'_> {
    pub fn mismatch(&self, value: &Expr, to: &Type) -> Diagnostic {
        let error = self.wrong_type(value, &self.show(to));
        Diagnostic { hint: self.conversion_hint(value, to), ..error }
    }

    /// The error for a value that is not what `expected` describes.
    pub fn wrong_type(&self, value: &Expr, expected: &str) -> Diagnostic {
        let message = format!("expected {expected}, found {}", self.show(&value.ty));
        let mut error = Diagnostic::error(INCOMPATIBLE, value.span, message);
        if value.ty.pointee().is_some() {
            error = error
                .hint(format!("for the pointer's target, write `(at {})`", self.quote(value.span)));
        }
        self.with_declaration(error, value)
    }

    /// Points at the declaration of `value`, if it is a variable.
    pub fn with_declaration(&self, error: Diagnostic, value: &Expr) -> Diagnostic {
        let (name, ty, span) = match value.kind {
            ExprKind::Global(id) => self.describe(Variable::Global(id)),
            ExprKind::Local(id) if !self.program.locals[id].hidden => {
                self.describe(Variable::Local(id))
            }
            _ => return error,
        };
        error.related(span, format!("`{name}` is declared as {}", self.show(ty)))
    }

    pub fn conversion_hint(&self, value: &Expr, to: &Type) -> Option<String> {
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

    /// The error for `odd`, which does not have the type of `model` as it should.
    pub fn mixture(&self, model: &Expr, odd: &Expr, subject: &str) -> Diagnostic {
        let (expected, found) = (self.show(&model.ty), self.show(&odd.ty));
        let message = format!("{subject} must have one type, but mix {expected} and {found}");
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
