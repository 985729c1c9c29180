//! Arithmetic, logic, comparisons and the other operations on primitives.

use crate::check::common::build::{convert, expr};
use crate::check::common::call::Call;
use crate::check::common::want::Want;
use crate::check::state::Checker;
use crate::check::types::convert::is_literal;
use crate::program::{Expr, ExprKind, Op, Type};
use crate::syntax::Node;

/// The least and the most operands.
fn arity(op: Op) -> (usize, usize) {
    match op {
        Op::Abs | Op::Not => (1, 1),
        Op::Clamp => (3, 3),
        Op::OneIn => (1, usize::MAX),
        Op::Add
        | Op::Subtract
        | Op::Multiply
        | Op::Min
        | Op::Max
        | Op::And
        | Op::Or
        | Op::Equal => (2, usize::MAX),
        _ => (2, 2),
    }
}

impl Checker<'_> {
    fn operands<'n>(&mut self, op: Op, call: Call<'n>) -> Option<&'n [Node]> {
        let (least, most) = arity(op);
        self.between(call, least, most)
    }

    pub fn arithmetic(&mut self, op: Op, call: Call) -> Option<Expr> {
        let mut operands = Vec::new();
        for node in self.operands(op, call)? {
            operands.push(self.infer(node, Want::Variable));
        }
        let ty = self.number_type(op, call, &operands)?;
        let base = self.program.base(&ty).clone();
        let operands = operands.into_iter().map(|operand| convert(operand, &base)).collect();
        Some(convert(expr(ExprKind::Op(op, operands), base, call.span), &ty))
    }

    /// The type of the result: that of the first operand which is not a literal. The others must
    /// be compatible with it.
    fn number_type(&mut self, op: Op, call: Call, operands: &[Expr]) -> Option<Type> {
        let only_ints = matches!(op, Op::Modulo | Op::Random);
        for operand in operands {
            match self.program.base(&operand.ty) {
                Type::Int | Type::Unknown => {}
                Type::Float if !only_ints => {}
                _ if only_ints => return self.fail(self.mismatch(operand, &Type::Int)),
                base => {
                    let mut error =
                        self.wrong_type(operand, &format!("a number for `{}`", call.name));
                    if op == Op::Add && self.takes_words(base) {
                        error = error
                            .hint("join strings with `string:concat`, or put them in `(text ...)`");
                    } else if let Type::Maybe(inner) = base {
                        error.hint = self.conversion_hint(operand, inner);
                    }
                    return self.fail(error);
                }
            }
        }
        if operands.iter().any(|operand| operand.ty == Type::Unknown) {
            return None;
        }
        let has_subtype = operands.iter().any(|operand| matches!(operand.ty, Type::Subtype(_)));
        let first = operands.iter().find(|operand| !has_subtype || !is_literal(operand))?;
        let mut deepest = first;
        for operand in operands {
            if self.fits(&operand.ty, &deepest.ty) {
                deepest = operand;
            } else if !self.fits(&deepest.ty, &operand.ty) {
                return self.fail(self.mixture(
                    deepest,
                    operand,
                    &format!("the operands of `{}`", call.name),
                ));
            }
        }
        Some(first.ty.clone())
    }

    pub fn logic(&mut self, op: Op, call: Call) -> Option<Expr> {
        let mut operands = Vec::new();
        for node in self.operands(op, call)? {
            operands.push(self.condition(node));
        }
        Some(expr(ExprKind::Op(op, operands), Type::Bool, call.span))
    }

    pub fn comparison(&mut self, op: Op, call: Call) -> Option<Expr> {
        let nodes: Vec<_> = self.operands(op, call)?.iter().collect();
        if op == Op::Equal {
            self.words_compared(call.arguments);
        }
        let subject = format!("the operands of `{}`", call.name);
        let (operands, ty) = self.gather(&nodes, None, &subject)?;
        match op {
            Op::Equal => self.require_equality(&ty, call.span)?,
            _ => self.require_order(&ty, &subject, call.span)?,
        }
        let operands = operands.into_iter().map(|operand| self.to_base(operand)).collect();
        Some(expr(ExprKind::Op(op, operands), Type::Bool, call.span))
    }

    /// An operation whose operands each have one fixed type.
    pub fn fixed_operation(&mut self, op: Op, call: Call) -> Option<Expr> {
        use Type::{Bool, Float, Int, String, Text};
        let strings = || Type::List(String.into());
        let (parameters, result) = match op {
            Op::Round | Op::Floor | Op::Ceil => (vec![Float], Int),
            Op::Range => (vec![Int; 3], Type::List(Int.into())),
            Op::Decimals => (vec![Int, Float], String),
            Op::PlainText => (vec![Text], String),
            Op::Size => (vec![String], Int),
            Op::Concat => (vec![String; self.at_least(call, 1)?.len()], String),
            Op::Join => (vec![String, strings()], String),
            Op::Split => (vec![String; 2], strings()),
            Op::Contains => (vec![String; 2], Bool),
            _ => (vec![String], String),
        };
        let nodes = self.between(call, parameters.len(), parameters.len())?;
        if op == Op::Join {
            self.require_collection_last(call, nodes)?;
        }
        let operands =
            nodes.iter().zip(&parameters).map(|(node, ty)| self.check_loosely(node, ty)).collect();
        Some(expr(ExprKind::Op(op, operands), result, call.span))
    }
}
