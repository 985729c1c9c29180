//! `switch`, and telling its cases from its default.

use super::branches::{Outcome, Over, span_of};
use crate::builtins::{Form, Value};
use crate::check::common::call::Call;
use crate::check::common::want::Want;
use crate::check::state::Checker;
use crate::check::state::names::{Callee, Namespace};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::{BARE_WORD, SYNTAX};
use crate::program::{Branch, Expr, Type};
use crate::syntax::Node;

impl<'a> Checker<'a> {
    pub fn switch<T>(
        &mut self,
        call: Call,
        over: Over,
        check: Outcome<'_, 'a, T>,
    ) -> Option<Box<Branch<T>>> {
        let (subject, rest) = self.at_least(call, 2)?.split_first()?;
        let subject = self.switch_subject(subject, &rest[..rest.len() - 1]);
        let (arms, default) = rest.split_at(match over {
            Over::Instructions => self.start_of_default(rest, &subject.ty),
            _ => rest.len() - 1,
        });
        let mut ty = self
            .require_equality(&subject.ty, subject.span)
            .map_or(Type::Unknown, |()| subject.ty.clone());
        let mut cases = Vec::new();
        for (case, outcome, span) in self.arms(call, arms, "CASE")? {
            cases.push((self.switch_case(case, &mut ty), check(self, outcome, span)));
        }
        let span = span_of(default, call.span);
        let otherwise = match self.require_default(call, default, over) {
            Some(()) => check(self, default, span),
            None if over == Over::Values => return None,
            // The cases hold instructions, which the partial program keeps.
            None => {
                self.recover_case(&default[0]);
                check(self, &[], span)
            }
        };
        Some(Box::new(Branch::Switch { subject: self.to_base(subject), cases, otherwise }))
    }

    /// A word that names no variable is itself, if the cases are words that it could be one of.
    fn switch_subject(&mut self, node: &Node, arms: &[Node]) -> Expr {
        let is_case =
            |arm: &Node| arm.children().and_then(<[_]>::first).and_then(Node::word) == node.word();
        if !(self.is_free_word(node) && arms.iter().any(is_case)) {
            return self.infer(node, Want::Variable);
        }
        let message =
            format!("`{}` is a string here, as no variable has that name", self.quote(node.span));
        self.report(
            Diagnostic::warning(BARE_WORD, node.span, message)
                .hint("the same case is always taken"),
        );
        self.infer(node, Want::Loose)
    }

    /// After one case of the wrong type, `ty` becomes unknown: the subject may be the mistake.
    fn switch_case(&mut self, node: &Node, ty: &mut Type) -> Expr {
        let case = self.infer(node, Want::Type(ty));
        let is_ancestor =
            self.program.base(ty) == self.program.base(&case.ty) && self.fits(ty, &case.ty);
        if !(is_ancestor || self.value_fits(&case, ty)) {
            self.report(self.mismatch(&case, ty));
            *ty = Type::Unknown;
        }
        let base = self.program.base(ty).clone();
        self.coerce(case, &base)
    }

    /// The default of an instruction can be a paragraph that starts with values, which look like
    /// cases.
    fn start_of_default(&self, nodes: &[Node], subject: &Type) -> usize {
        let forms = nodes[..nodes.len() - 1].iter().take_while(|node| node.children().is_some());
        let is_case = |node: &&Node| {
            let Some((name, _)) = node.call() else { return true };
            match self.value_head(name) {
                Some(Callee::Builtin(builtin)) => match builtin.form {
                    Form::Value(
                        Value::Var
                        | Value::Text
                        | Value::TextEffect
                        | Value::String
                        | Value::Eval
                        | Value::Cast
                        | Value::Vary,
                    ) => false,
                    _ if node.children().is_some_and(|children| children.len() == 1) => false,
                    _ => {
                        self.variable(name).is_some()
                            || self.takes_words(subject) && !name.contains(':')
                    }
                },
                Some(_) => self.takes_words(subject),
                None => true,
            }
        };
        let forms: Vec<_> = forms.collect();
        let cases = forms.iter().rposition(is_case).map_or(0, |last| last + 1);
        // Values alone cannot be followed by an instruction, or they would be two defaults.
        let is_paragraph = nodes[cases..].iter().all(|node| self.continues_paragraph(node));
        if is_paragraph && (cases > 0 || !self.takes_words(subject)) { cases } else { forms.len() }
    }

    /// Refuses a `switch` that ends with what can only be a case.
    fn require_default(&mut self, call: Call, default: &[Node], over: Over) -> Option<()> {
        let [last] = default else { return Some(()) };
        let is_case = match (last.call(), last.children()) {
            (Some(("default", outcome)), _) => over != Over::Values || outcome.len() > 1,
            (Some((name, [_, ..])), _) => {
                self.value_head(name).or(self.statement_head(name)).is_none()
                    && !name.contains(['!', ':'])
                    && self.declared_later(Namespace::Computation, name, last.span).is_none()
            }
            (None, Some([case, _, ..])) => !case.spaced && !self.starts_instruction(case),
            _ => false,
        };
        if !is_case {
            return Some(());
        }
        let message = format!("`{}` must end with a default, for when no case is equal", call.name);
        let hint = match over {
            Over::Values => "add a last value, with no case before it",
            _ => "add it with no case or keyword before it; `( )` does nothing",
        };
        self.fail(
            Diagnostic::error(SYNTAX, last.span, message)
                .label("this reads as one more case")
                .hint(hint),
        )
    }
}
