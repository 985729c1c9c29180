//! `cast` and `try_cast`.

use crate::builtins::{Form, Value};
use crate::check::common::build::{convert, expr, known};
use crate::check::common::call::Call;
use crate::check::common::want::Want;
use crate::check::state::Checker;
use crate::diagnostic::category::INCOMPATIBLE;
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::program::{Expr, ExprKind, Op, Type};

impl Checker<'_> {
    pub fn cast(&mut self, call: Call) -> Option<Expr> {
        let (value, to) = self.cast_operand(call, Want::Word)?;
        if !self.changes_value(&value, &to, call)? {
            return Some(convert(value, &to));
        }
        let base = self.program.base(&to).clone();
        Some(convert(expr(ExprKind::Op(Op::Cast, vec![self.to_base(value)]), base, call.span), &to))
    }

    pub fn try_cast(&mut self, call: Call) -> Option<Expr> {
        let (value, to) = self.cast_operand(call, Want::Loose)?;
        let maybe = Type::Maybe(to.clone().into());
        if !self.changes_value(&value, &to, call)? {
            return Some(expr(ExprKind::Variant(1, vec![convert(value, &to)]), maybe, call.span));
        }
        let base = Type::Maybe(self.program.base(&to).clone().into());
        Some(convert(
            expr(ExprKind::Op(Op::TryCast, vec![self.to_base(value)]), base, call.span),
            &maybe,
        ))
    }

    /// `words` says how to read an operand that is cast to a primitive.
    fn cast_operand(&mut self, call: Call, words: Want) -> Option<(Expr, Type)> {
        let [to, operand] = self.exactly(call)?;
        let to = self.ty(to);
        let is_primitive = matches!(
            self.program.base(&to),
            Type::Int | Type::Float | Type::Bool | Type::String | Type::Text
        );
        let value = known(self.infer(operand, if is_primitive { words } else { Want::Like(&to) }))?;
        (to != Type::Unknown).then_some((value, to))
    }

    /// Whether the cast makes another value, and not just another type.
    fn changes_value(&mut self, value: &Expr, to: &Type, call: Call) -> Option<bool> {
        // A cast to a subtype, and a `try_cast`, are still needed around the new form.
        let is_replaced =
            call.builtin.form == Form::Value(Value::Cast) && self.program.base(to) == to;
        let rewrite = |form| Fix::replace(if is_replaced { call.span } else { value.span }, form);
        let operand = self.sources.text(value.span);
        let hint = match (self.program.base(&value.ty), self.program.base(to)) {
            (from, to) if from == to => return Some(false),
            (Type::Int | Type::Float | Type::String, Type::Int | Type::Float | Type::String)
            | (Type::Bool, Type::String)
            | (Type::String, Type::Bool) => return Some(true),
            (Type::Bool, Type::Int) => {
                let hint = Hint::new(format!("write `(if_else {} 1 0)`", self.quote(value.span)));
                Some(hint.fix(rewrite(format!("(if_else {operand} 1 0)"))))
            }
            (Type::String, Type::Text) => Some(
                Hint::new("make a text with `(text ...)`")
                    .fix(rewrite(format!("(text {})", self.as_form(value)))),
            ),
            _ if self.fits(&value.ty, to) => return Some(false),
            _ => self.conversion_hint(value, to),
        };
        let message = format!("{} cannot be cast to {}", self.show(&value.ty), self.show(to));
        self.fail(Diagnostic { hint, ..Diagnostic::error(INCOMPATIBLE, call.span, message) })
    }
}
