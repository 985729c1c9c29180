//! Comparisons that come out the same every time.

use std::collections::{HashMap, HashSet};

use super::lies_in;
use super::untested::compare;
use crate::check::common::wording::did_you_mean;
use crate::check::state::Checker;
use crate::diagnostic::category::FIXED_TEST;
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::program::{Block, Branch, Entry, Expr, ExprKind, GlobalId, Op, Program, Stmt, StmtKind};
use crate::source::Span;
use crate::syntax::Node;

fn string(value: &Expr) -> Option<&str> {
    match &value.kind {
        ExprKind::String(words) => Some(words),
        ExprKind::Convert(inner) => string(inner),
        _ => None,
    }
}

fn global(value: &Expr) -> Option<GlobalId> {
    match &value.kind {
        ExprKind::Global(id) => Some(*id),
        ExprKind::Convert(inner) => global(inner),
        _ => None,
    }
}

/// Each value that is tested for being a literal string, with that string.
fn string_tests(program: &Program) -> Vec<(&Expr, &Expr)> {
    fn cases<T>(branch: &Branch<T>) -> Vec<(&Expr, &Expr)> {
        let Branch::Switch { subject, cases, .. } = branch else { return Vec::new() };
        cases.iter().map(|(case, _)| (subject, case)).collect()
    }
    let mut tests = Vec::new();
    program.each_expr(&mut |value| match &value.kind {
        ExprKind::Op(Op::Equal, both) if both.len() == 2 => {
            tests.extend([(&both[0], &both[1]), (&both[1], &both[0])]);
        }
        ExprKind::Branch(branch) => tests.extend(cases(branch)),
        _ => {}
    });
    each_stmt(program, &mut |stmt| {
        if let StmtKind::Branch(branch) = &stmt.kind {
            tests.extend(cases(branch));
        }
    });
    tests.retain(|(subject, case)| string(subject).is_none() && string(case).is_some());
    tests
}

fn each_stmt<'p>(program: &'p Program, visit: &mut dyn FnMut(&'p Stmt)) {
    program.sequences.values().for_each(|sequence| sequence.body.each_stmt(visit));
}

/// The strings that each global is given. `None` stands for one that is no literal.
fn strings_given(program: &Program) -> HashMap<GlobalId, HashSet<Option<&str>>> {
    let mut given = HashMap::<_, HashSet<_>>::new();
    each_stmt(program, &mut |stmt| {
        let (id, value) = match &stmt.kind {
            StmtKind::Initialise(id, value) => (Some(*id), string(value)),
            StmtKind::Assign(place, value) => (global(place), string(value)),
            StmtKind::Prompt(prompt) => (global(&prompt.target), None),
            _ => return,
        };
        id.map(|id| given.entry(id).or_default().insert(value));
    });
    given
}

impl Checker<'_> {
    /// `(= mod calm)`, where `mood` was meant.
    pub fn words_compared(&mut self, operands: &[Node]) {
        let [left, right] = operands else { return };
        if !operands.iter().all(|it| self.is_free_word(it)) || left.word() == right.word() {
            return;
        }
        let locals = self.scopes.visible().iter().map(|&id| &self.program.locals[id].name);
        let names = locals.chain(self.names.globals.keys()).chain(self.names.constants.keys());
        let near = operands.iter().find_map(|node| {
            let near = self.reports.nearest(node.word()?, names.clone())?;
            Some(did_you_mean(&near, node.span))
        });
        let [a, b] = [left, right].map(|node| self.quote(node.span));
        let message = format!("this is never true: neither `{a}` nor `{b}` is a variable");
        let hint = near.unwrap_or("declare the variable above this, or check its spelling".into());
        self.trap(Diagnostic::warning(FIXED_TEST, left.span.to(right.span), message).hint(hint));
    }

    pub(super) fn fixed_tests(&mut self, warnings: &mut Vec<Diagnostic>) {
        self.strings_never_given(warnings);
        for (id, sequence) in self.program.sequences.iter() {
            let is_count = |it: &Expr| matches!(it.kind, ExprKind::Visits(of) if of == id);
            counts_from_zero(
                &sequence.body,
                &is_count,
                "`visits` counts the present visit",
                warnings,
            );
        }
        each_stmt(&self.program, &mut |stmt| {
            let StmtKind::Choice(entries) = &stmt.kind else { return };
            let mut look = |entry: &Entry| {
                let Entry::Named(id, _) = entry else { return };
                let is_count = |it: &Expr| matches!(it.kind, ExprKind::Chosen(of) if of == *id);
                let why = "`chosen` counts the present time";
                entry.each_offer(&mut |offer| {
                    counts_from_zero(&offer.body, &is_count, why, warnings)
                });
            };
            entries.iter().for_each(|entry| entry.each(&mut look));
        });
    }

    /// A test for a string in quotation marks, or for a misspelling of one that is in use.
    fn strings_never_given(&mut self, warnings: &mut Vec<Diagnostic>) {
        let tests = string_tests(&self.program);
        if tests.is_empty() {
            return;
        }
        let tested: HashSet<Span> = tests.iter().map(|(_, case)| case.span).collect();
        let mut in_use = HashSet::new();
        self.program.each_expr(&mut |value| {
            in_use.extend(string(value).filter(|_| !tested.contains(&value.span)));
        });
        let given = strings_given(&self.program);
        for (subject, case) in tests {
            let Some(words) = string(case).filter(|it| !in_use.contains(it)) else { continue };
            let bare = [('"', '"'), ('\'', '\''), ('“', '”')]
                .iter()
                .find_map(|&(open, close)| words.strip_prefix(open)?.strip_suffix(close));
            let (message, hint) = if let Some(bare) = bare {
                let typed = match bare {
                    "" => "(default string)".into(),
                    _ => format!("(string {})", crate::syntax::as_typed(bare)),
                };
                let hint =
                    Hint::new("Fate's strings need none").fix(Fix::replace(case.span, typed));
                ("the quotation marks are part of this string, so the test fails".into(), hint)
            } else if let Some(id) =
                global(subject).filter(|&id| !self.program.globals[id].external)
                && let Some(values) = given.get(&id).filter(|it| !it.contains(&None))
                && let Some(near) = self.reports.nearest(words, values.iter().flatten())
            {
                let name = &self.program.globals[id].name;
                let shown = words.escape_debug();
                (format!("nothing sets `{name}` to `{shown}`"), did_you_mean(&near, case.span))
            } else {
                continue;
            };
            warnings.push(Diagnostic::warning(FIXED_TEST, case.span, message).hint(hint));
        }
    }
}

/// Tests that tell 0 from the rest, of a count that is at least 1 all through `body`.
fn counts_from_zero(
    body: &Block,
    is_count: &dyn Fn(&Expr) -> bool,
    why: &str,
    warnings: &mut Vec<Diagnostic>,
) {
    let mut look = |test: &Expr| {
        let ExprKind::Op(op, operands) = &test.kind else { return };
        let [left, right] = &operands[..] else { return };
        let (number, is_first) = if is_count(left) { (right, true) } else { (left, false) };
        let ExprKind::Int(bound @ (0 | 1)) = number.kind else { return };
        let at =
            |count| if is_first { compare(*op, count, bound) } else { compare(*op, bound, count) };
        // Shared options are also offered elsewhere.
        if (is_first || is_count(right))
            && at(0) != at(1)
            && at(1) == at(2)
            && lies_in(test.span, body.span)
        {
            let how_often = if at(1) == Some(true) { "always" } else { "never" };
            let message = format!("this is {how_often} true here: {why} too");
            let hint = Hint::new("the first time, the count is 1")
                .fix(Fix::replace(number.span, (bound + 1).to_string()));
            warnings.push(Diagnostic::warning(FIXED_TEST, test.span, message).hint(hint));
        }
    };
    body.each_stmt(&mut |stmt| stmt.operands(&mut |value| value.each(&mut look)));
}
