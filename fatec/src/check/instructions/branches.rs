//! `if`, `if_else` and `cond`, and what all conditionals share. Their outcomes can be instructions,
//! values or the entries of a choice.

use crate::builtins::Conditional;
use crate::check::common::build::{expr, mistake};
use crate::check::common::call::Call;
use crate::check::common::fixes::sign_first;
use crate::check::common::nodes::is_operator;
use crate::check::common::want::Want;
use crate::check::common::wording::count;
use crate::check::state::Checker;
use crate::diagnostic::category::{INVALID_USE, SYNTAX};
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::program::{Branch, Expr, ExprKind, StmtKind, Type};
use crate::source::Span;
use crate::syntax::Node;

/// What the outcomes of a conditional are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Over {
    Instructions,
    Values,
    Entries,
}

/// Checks the nodes of one outcome, which lies at the span.
pub type Outcome<'o, 'a, T> = &'o mut dyn FnMut(&mut Checker<'a>, &[Node], Span) -> T;

pub fn span_of(nodes: &[Node], otherwise: Span) -> Span {
    nodes.first().zip(nodes.last()).map_or(otherwise, |(first, last)| first.span.to(last.span))
}

impl<'a> Checker<'a> {
    pub fn condition(&mut self, node: &Node) -> Expr {
        self.check(node, &Type::Bool)
    }

    /// Refuses `(if gold > 3 ...)`, and gives the arguments from the condition's last one on.
    pub fn infix_condition<'n>(&mut self, call: Call<'n>) -> Option<&'n [Node]> {
        let [left, sign, right, ..] = call.arguments else { return None };
        let is_operand = self.glimpse(left).is_some_and(|ty| !self.fits(&ty, &Type::Bool));
        if !is_operand || !is_operator(sign) {
            return None;
        }
        let message = "a condition is one `bool`: a comparison goes in parentheses, sign first";
        let [a, op, b] = [left, sign, right].map(|node| self.quote(node.span));
        let error = Diagnostic::error(SYNTAX, left.span.to(right.span), message);
        let hint = Hint::new(format!("write `({op} {a} {b})`"));
        self.report(error.hint(hint.fix(sign_first(self.sources, [left, sign, right]))));
        self.recover_values(&call.arguments[..3]);
        Some(&call.arguments[2..])
    }

    pub fn conditional_statement(&mut self, form: Conditional, call: Call) -> Option<()> {
        let branch = self.branch(form, call, Over::Instructions, &mut |checker, nodes, span| {
            checker.body(nodes, span)
        })?;
        self.emit(StmtKind::Branch(branch), call.span);
        Some(())
    }

    pub fn conditional_value(&mut self, form: Conditional, call: Call, want: Want) -> Option<Expr> {
        let is_in_prose = matches!(want, Want::Prose) && self.program.is_version_2(call.span);
        if is_in_prose || form == Conditional::Pick {
            return self.conditional_prose(form, call);
        }
        let mut model = None;
        let form = if form == Conditional::If { Conditional::IfElse } else { form };
        let branch =
            self.branch(form, call, Over::Values, &mut |checker, nodes, span| match nodes {
                [node] if want.required().is_some() => checker.satisfy(node, want),
                [node] => checker.infer_among(node, want, &mut model),
                _ => checker.not_one_value(call, nodes, span),
            })?;
        self.choose_among(branch, call, want)
    }

    /// A text that means what the conditional means as an instruction.
    fn conditional_prose(&mut self, form: Conditional, call: Call) -> Option<Expr> {
        let mut branch =
            self.branch(form, call, Over::Instructions, &mut |checker, nodes, span| {
                checker.text(nodes, span)
            })?;
        if let Branch::If { otherwise: otherwise @ None, .. } = &mut *branch {
            *otherwise = Some(self.text(&[], call.span));
        }
        Some(expr(ExprKind::Branch(branch), Type::Text, call.span))
    }

    fn not_one_value(&mut self, call: Call, nodes: &[Node], span: Span) -> Expr {
        let message = format!("each result of `{}` must be one value here", call.name);
        let hint = self.sentence_hint(nodes).unwrap_or_else(|| {
            let fix = (!nodes.is_empty()).then(|| Fix::wrap(span_of(nodes, span), "(text ", ")"));
            Hint::new("make prose one value with `(text ...)`").fix(fix)
        });
        self.report(Diagnostic::error(SYNTAX, span, message).hint(hint));
        self.quietly(|checker| _ = checker.prose(nodes));
        mistake(span)
    }

    /// Makes a value of a conditional whose outcomes are checked.
    fn choose_among(
        &mut self,
        mut branch: Box<Branch<Expr>>,
        call: Call,
        want: Want,
    ) -> Option<Expr> {
        let subject = format!("the results of `{}`", call.name);
        let mut results = outcomes_mut(&mut branch);
        // Words in prose go with any result that can be displayed.
        if matches!(want, Want::Prose) && results.iter().any(|result| has_words(result)) {
            for result in &mut results {
                **result = self.as_text(std::mem::replace(*result, mistake(call.span)));
            }
        }
        let ty = self.unify(results, want.ty(), &subject)?;
        if let Branch::If { arms, otherwise: otherwise @ None } = &mut *branch {
            if matches!(want, Want::Prose) {
                self.untested_last_arm(call, arms, &ty);
            }
            // The last condition of a `cond` is never tested.
            *otherwise = arms.pop().map(|(_, fallback)| fallback);
            if arms.is_empty() {
                return otherwise.take();
            }
        }
        Some(expr(ExprKind::Branch(branch), ty, call.span))
    }

    /// Each outcome is checked in a scope of its own.
    pub fn branch<T>(
        &mut self,
        form: Conditional,
        call: Call,
        over: Over,
        check: Outcome<'_, 'a, T>,
    ) -> Option<Box<Branch<T>>> {
        if form == Conditional::Match {
            return self.match_branch(call, over, check);
        }
        let scoped: Outcome<T> = &mut |checker, nodes, span| {
            // The last outcome of an `if` has no parentheses of its own, and lasts as long as the form.
            let is_last = matches!(form, Conditional::If | Conditional::IfElse)
                && call.arguments.last().is_some_and(|last| last.span.end == span.end);
            let scope = if is_last { Span { end: call.span.end, ..span } } else { span };
            checker.scoped(scope, |checker| check(checker, nodes, span))
        };
        match form {
            Conditional::Cond => self.cond(call, scoped),
            Conditional::Pick => self.pick(call, scoped),
            Conditional::Switch => self.switch(call, over, scoped),
            _ => self.if_else(call, form == Conditional::IfElse, over, scoped),
        }
    }

    fn if_else<T>(
        &mut self,
        call: Call,
        has_else: bool,
        over: Over,
        check: Outcome<'_, 'a, T>,
    ) -> Option<Box<Branch<T>>> {
        let infix = self.infix_condition(call);
        let (test, rest) = infix.or_else(|| self.at_least(call, 1))?.split_first()?;
        let split = match over {
            _ if !has_else => rest.len(),
            Over::Instructions => match self.start_of_else(rest) {
                Ok(second) => second,
                Err(given) => return self.not_two_outcomes(call, given, over),
            },
            _ if rest.len() == 2 => 1,
            _ => return self.not_two_outcomes(call, rest.len(), over),
        };
        if over == Over::Instructions {
            self.keyword_after_test(test, rest);
            self.else_in_conditional(call, rest);
            self.misplit_outcomes(rest, split);
        }
        let (then, otherwise) = rest.split_at(split);
        let test = if infix.is_some() { mistake(test.span) } else { self.condition(test) };
        let arms = vec![(test, check(self, then, span_of(then, call.span)))];
        let otherwise = has_else.then(|| check(self, otherwise, span_of(otherwise, call.span)));
        Some(Box::new(Branch::If { arms, otherwise }))
    }

    fn not_two_outcomes<T>(&mut self, call: Call, given: usize, over: Over) -> Option<T> {
        let message = format!(
            "`{}` takes a condition and 2 outcomes here, but is given {}",
            call.name,
            count(given, "outcome")
        );
        let hint = match over {
            _ if given == 3 && call.arguments.iter().any(|it| it.word() == Some("else")) => {
                "remove the `else`: the second outcome follows the first directly"
            }
            Over::Values if given < 2 => "as a value, it needs one for when the condition is false",
            Over::Values => "each must be one value: write `( several words )` or `(text ...)`",
            _ if given < 2 => "with only one outcome, use `if`",
            _ => "group what belongs to each in parentheses: `( ... ) ( ... )`",
        };
        let error = Diagnostic::error(INVALID_USE, call.span, message).hint(hint);
        self.fail(self.invisible_cause(call.arguments).unwrap_or(error))
    }

    /// Splits `(FIRST OUTCOME*)`, where `first` names the first part.
    pub fn arms<'n>(
        &mut self,
        call: Call,
        nodes: &'n [Node],
        first: &str,
    ) -> Option<Vec<(&'n Node, &'n [Node], Span)>> {
        let split = |node: &'n Node| match node.children() {
            Some([first, outcome @ ..]) => Some((first, outcome, node.span)),
            _ => {
                let message =
                    format!("expected an arm of `{}`, written `({first} OUTCOME)`", call.name);
                self.fail(Diagnostic::error(SYNTAX, node.span, message).hint(call.usage()))
            }
        };
        nodes.iter().map(split).collect()
    }

    fn cond<T>(&mut self, call: Call, check: Outcome<'_, 'a, T>) -> Option<Box<Branch<T>>> {
        let nodes = self.at_least(call, 1)?;
        let mut arms = Vec::new();
        for (test, outcome, span) in self.arms(call, nodes, "CONDITION")? {
            self.keyword_after_test(test, outcome);
            let test = if matches!(test.word(), Some("else" | "default" | "_"))
                && self.is_free_word(test)
            {
                let message = format!("`{}` has no `{}`", call.name, self.quote(test.span));
                let hint = Hint::new("make the last condition `(true)`")
                    .fix(Fix::replace(test.span, "(true)"));
                self.report(Diagnostic::error(SYNTAX, test.span, message).hint(hint));
                mistake(test.span)
            } else {
                self.condition(test)
            };
            arms.push((test, check(self, outcome, span)));
        }
        Some(Box::new(Branch::If { arms, otherwise: None }))
    }

    /// A `switch` on the rank of the branch that is due.
    fn pick<T>(&mut self, call: Call, check: Outcome<'_, 'a, T>) -> Option<Box<Branch<T>>> {
        let Branch::If { arms, .. } = *self.cond(call, check)? else { return None };
        let (mut branches, mut cases) = (Vec::new(), Vec::new());
        for ((rank, node), (test, outcome)) in (0..).zip(call.arguments).zip(arms) {
            branches.push((self.vary_at(node.span), test));
            cases.push((expr(ExprKind::Int(rank), Type::Int, node.span), outcome));
        }
        let subject = expr(ExprKind::Pick(branches), Type::Int, call.span);
        let end = Span { start: call.span.end - 1, ..call.span };
        Some(Box::new(Branch::Switch { subject, cases, otherwise: check(self, &[], end) }))
    }
}

fn has_words(result: &Expr) -> bool {
    match &result.kind {
        ExprKind::Text(_) => true,
        ExprKind::Branch(branch) => branch.outcomes().into_iter().any(has_words),
        ExprKind::Let(_, result) => has_words(result),
        _ => false,
    }
}

fn outcomes_mut<T>(branch: &mut Branch<T>) -> Vec<&mut T> {
    match branch {
        Branch::If { arms, otherwise } => {
            arms.iter_mut().map(|arm| &mut arm.1).chain(otherwise).collect()
        }
        Branch::Switch { cases, otherwise, .. } => {
            cases.iter_mut().map(|case| &mut case.1).chain([otherwise]).collect()
        }
        Branch::Match { arms, .. } => arms.iter_mut().map(|arm| &mut arm.1).collect(),
    }
}
