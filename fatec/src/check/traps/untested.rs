//! A `cond` in the prose of version 1, whose last outcome is shown even if its test fails.

use std::collections::BTreeMap;

use crate::check::common::call::Call;
use crate::check::state::Checker;
use crate::diagnostic::category::FIXED_TEST;
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::program::{Expr, ExprKind, Op, Type};

/// Tests with more cases than this are taken to leave one out.
const MAX_CASES: usize = 512;

/// What a test asks about, as it is typed: one value, or the order of two.
type Subject<'a> = (&'a str, &'a str);

/// Whether `op` holds between two numbers, if it is a comparison.
pub fn compare(op: Op, left: i64, right: i64) -> Option<bool> {
    Some(match op {
        Op::Equal => left == right,
        Op::Less => left < right,
        Op::LessOrEqual => left <= right,
        Op::Greater => left > right,
        Op::GreaterOrEqual => left >= right,
        _ => return None,
    })
}

fn literal(value: &Expr) -> Option<i64> {
    match &value.kind {
        ExprKind::Int(number) => Some(*number),
        ExprKind::Bool(value) => Some(i64::from(*value)),
        ExprKind::Variant(index, parts)
            if parts.is_empty() && matches!(value.ty, Type::Enum(_)) =>
        {
            Some(*index as i64)
        }
        ExprKind::Convert(inner) => literal(inner),
        _ => None,
    }
}

impl<'a> Checker<'a> {
    pub fn untested_last_arm(&mut self, call: Call, arms: &[(Expr, Expr)], ty: &Type) {
        let (Some((test, _)), Some(arm)) = (arms.last(), call.arguments.last()) else { return };
        if matches!(test.kind, ExprKind::Bool(true)) || self.cover_every_case(arms) {
            return;
        }
        let message = "this test is never made: in prose, the last outcome of a `cond` is shown \
                       whenever no other is";
        let hint = "end it with an arm for `(true)`, or put the prose before it in `( ... )`, or \
                    open the file with `(fate_version 2)`";
        let add = TextEdit::after(arm.span, " ((true) (default text))");
        let fix = (*ty == Type::Text).then(|| Fix::new("Show nothing if no test holds", [add]));
        self.trap(
            Diagnostic::warning(FIXED_TEST, test.span, message).hint(Hint::new(hint).fix(fix)),
        );
    }

    /// Tries each subject at every value where some test could turn.
    fn cover_every_case(&self, arms: &[(Expr, Expr)]) -> bool {
        let mut values = BTreeMap::<Subject, Vec<i64>>::new();
        for (test, _) in arms {
            self.holds(test, &mut |subject, worth_trying| {
                values.entry(subject).or_default().extend(worth_trying);
                0
            });
        }
        for each in values.values_mut() {
            each.sort_unstable();
            each.dedup();
        }
        let cases = values.values().fold(1, |cases: usize, it| cases.saturating_mul(it.len()));
        cases <= MAX_CASES
            && (0..cases).all(|mut case| {
                let mut chosen = BTreeMap::new();
                for (subject, each) in &values {
                    chosen.insert(subject, each[case % each.len()]);
                    case /= each.len();
                }
                arms.iter().any(|(test, _)| self.holds(test, &mut |subject, _| chosen[&subject]))
            })
    }

    /// `value` gives that of a subject, and is told which are worth trying.
    fn holds(&self, test: &Expr, value: &mut dyn FnMut(Subject<'a>, Vec<i64>) -> i64) -> bool {
        let typed = |it: &Expr| self.sources.text(it.span);
        if let ExprKind::Op(op, operands) = &test.kind {
            if let Op::Not | Op::And | Op::Or = op {
                let held = operands.iter().filter(|it| self.holds(it, value)).count();
                return match op {
                    Op::Not => held == 0,
                    Op::And => held == operands.len(),
                    _ => held > 0,
                };
            }
            if let [left, right] = &operands[..]
                && compare(*op, 0, 0).is_some()
            {
                let around = |it: &Expr, bound: i64| match it.ty {
                    Type::Bool => vec![0, 1],
                    Type::Enum(id) => (0..self.program.enums[id].variants.len() as i64).collect(),
                    _ => vec![bound.saturating_sub(1), bound, bound.saturating_add(1)],
                };
                let (a, b) = (typed(left), typed(right));
                let (left, right) = match (literal(left), literal(right)) {
                    (Some(left), Some(right)) => (left, right),
                    (None, Some(bound)) => (value((a, ""), around(left, bound)), bound),
                    (Some(bound), None) => (bound, value((b, ""), around(right, bound))),
                    _ if a < b => (value((a, b), vec![-1, 0, 1]), 0),
                    _ => (0, value((b, a), vec![-1, 0, 1])),
                };
                return compare(*op, left, right) == Some(true);
            }
        }
        let name = typed(test);
        let name = name.strip_prefix("(var ").and_then(|it| it.strip_suffix(')')).unwrap_or(name);
        literal(test).unwrap_or_else(|| value((name, ""), vec![0, 1])) != 0
    }
}
