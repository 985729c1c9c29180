//! The errors for a value of the wrong type, and how to convert it.

use crate::check::state::Checker;
use crate::check::state::scopes::Variable;
use crate::diagnostic::category::INCOMPATIBLE;
use crate::diagnostic::{Diagnostic, Fix, Hint};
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
            let hint = Hint::new(format!(
                "for the pointer's target, write `(at {})`",
                self.quote(value.span)
            ));
            error = error.hint(hint.fix(Fix::wrap(value.span, "(at ", ")")));
        }
        self.with_declaration(error, value)
    }

    /// Points at the declaration of `value`, if it is a variable.
    pub fn with_declaration(&self, error: Diagnostic, value: &Expr) -> Diagnostic {
        let (name, ty, span) = match value.kind {
            ExprKind::Global(id) => self.describe(Variable::Global(id)),
            ExprKind::Call(id, _) if self.program.computations[id].is_constant => {
                self.describe(Variable::Constant(id))
            }
            ExprKind::Local(id) if !self.program.locals[id].hidden => {
                self.describe(Variable::Local(id))
            }
            _ => return error,
        };
        error.related(span, format!("`{name}` is declared as {}", self.show(ty)))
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

    /// The source of `value`, in `(var ...)` if it is a variable that could be read as a word.
    pub fn as_form(&self, value: &Expr) -> String {
        let source = self.sources.text(value.span);
        if value.is_place() && !source.starts_with('(') {
            format!("(var {source})")
        } else {
            source.into()
        }
    }

    pub fn conversion_hint(&self, value: &Expr, to: &Type) -> Option<Hint> {
        let (source, name) = (self.quote(value.span), self.program.type_name(to));
        let is_word = !source.starts_with('(') && source != "...";
        // Each says `advice`, and then the value between `before` and `after`.
        let wrap = |advice: &str, before: &str, after: &str| {
            Hint::new(format!("{advice} `{before}{source}{after}`"))
                .fix(Fix::wrap(value.span, before, after))
        };
        // For the forms in which a bare word is a string.
        let wrap_form = |advice: &str, before: &str, after: &str| {
            let form = self.as_form(value);
            let shown = if is_word { &form } else { source };
            Hint::new(format!("{advice} `{before}{shown}{after}`"))
                .fix(Fix::replace(value.span, format!("{before}{form}{after}")))
        };
        let cast = |advice: &str| wrap_form(advice, &format!("(cast {name} "), ")");
        Some(match (self.program.base(&value.ty), self.program.base(to)) {
            (Type::String, _)
                if is_word && !value.is_place() && self.variable(source).is_some() =>
            {
                wrap("a bare word is a string here: for the variable, write", "(var ", ")")
            }
            (Type::Int, Type::Float) if matches!(value.kind, ExprKind::Int(_)) => {
                let fix = Fix::replace(value.span, format!("{}.0", self.sources.text(value.span)));
                Hint::new(format!("write `{source}.0`")).fix(fix)
            }
            (Type::Int, Type::Float) => cast("an int never becomes a float by itself: write"),
            (Type::Float, Type::Int) => {
                Hint::new(format!("write `(round {source})`, or `(floor {source})` to round down"))
                    .fix(Fix::wrap(value.span, "(round ", ")"))
                    .fix(Fix::wrap(value.span, "(floor ", ")"))
            }
            (Type::Int, Type::Bool) if matches!(value.kind, ExprKind::Int(_)) => {
                let meant =
                    if matches!(value.kind, ExprKind::Int(0)) { "(false)" } else { "(true)" };
                Hint::new("a bool is `(true)` or `(false)`").fix(Fix::replace(value.span, meant))
            }
            (Type::Maybe(inner), Type::Bool) if **inner != Type::Bool => {
                wrap("test it with", "(maybe:is_some ", ")")
            }
            (Type::List(_) | Type::Set(_) | Type::Dict(..), Type::Bool) => {
                wrap("test it, as in", "(not (is_empty ", "))")
            }
            (Type::Enum(_), Type::Text) if self.can_display(&value.ty) => {
                wrap_form("for the variant's name, write", "(text ", ")")
            }
            (Type::Enum(_), Type::String) if self.can_display(&value.ty) => {
                wrap_form("for the variant's name, write", "(text:plain (text ", "))")
            }
            (Type::Int, Type::Bool) => wrap("compare it, as in", "(> ", " 0)"),
            (Type::Int | Type::Float, Type::String) if is_word && !value.is_place() => {
                wrap("a number is never a string: write", "(string ", ")")
            }
            (Type::Int | Type::Float | Type::Bool, Type::Text) => wrap_form("write", "(text ", ")"),
            (Type::Text, Type::String) => {
                wrap("for its characters alone, write", "(text:plain ", ")")
            }
            (Type::Int | Type::Float | Type::Bool, Type::String)
            | (Type::String, Type::Int | Type::Float) => cast("write"),
            (from, base) if from == base => cast("write"),
            (Type::List(_), Type::Set(_)) => {
                wrap("write", "(set:add_all ", &format!(" (default {name}))"))
            }
            (Type::ConstPtr(from), Type::Ptr(target)) if from == target => {
                "a read-only pointer never becomes a writable one".into()
            }
            (Type::Maybe(inner), _) if self.fits(inner, to) => {
                format!("it may hold nothing: write `(maybe:or {source} FALLBACK)`, or use `match`")
                    .into()
            }
            (Type::Ptr(target) | Type::ConstPtr(target), _) if self.fits(target, to) => {
                wrap("for the pointer's target, write", "(at ", ")")
            }
            (_, Type::Maybe(inner)) if self.value_fits(value, inner) => {
                wrap("write", "(some ", ")")
            }
            (_, Type::Ptr(target) | Type::ConstPtr(target))
                if value.ty == **target && value.is_place() =>
            {
                wrap("for a pointer to it, write", "(ptr ", ")")
            }
            (Type::Lambda(result, parameters), _) if self.fits(result, to) => {
                Hint::new(format!("for the lambda's result, write `(eval {source} ...)`"))
                    .fix(parameters.is_empty().then(|| Fix::wrap(value.span, "(eval ", ")")))
            }
            _ => return None,
        })
    }
}
