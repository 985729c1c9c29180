//! `(+ gold 5)` where a change was meant: it is shown, and nothing is stored.

use super::page::{ends_sentence, group, is_capitalised};
use crate::builtins::{Form, Value};
use crate::check::state::Checker;
use crate::check::state::names::Callee;
use crate::diagnostic::category::UNSTORED_VALUE;
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::program::Op;
use crate::syntax::Node;

impl Checker<'_> {
    /// Finds such values that are part of no sentence.
    pub(super) fn unstored_changes(&mut self, items: &[Node]) {
        let mut rest = items;
        let mut is_between_sentences = true;
        while let Some((item, after)) = rest.split_first() {
            let count = rest.iter().take_while(|it| !self.changes_in(it).is_empty()).count();
            if count == 0 {
                is_between_sentences =
                    ends_sentence(group(item).and_then(<[_]>::last).unwrap_or(item));
                rest = after;
                continue;
            }
            let (values, after) = rest.split_at(count);
            let is_alone = after.first().is_none_or(|next| {
                next.spaced
                    && (is_capitalised(next) || next.word().is_none() && self.starts_line(next))
            });
            if is_between_sentences
                && is_alone
                && !(count == items.len() && self.fills_group(items))
            {
                let found: Vec<_> = values.iter().flat_map(|it| self.changes_in(it)).collect();
                found.into_iter().for_each(|warning| self.trap(warning));
            }
            rest = after;
        }
    }

    /// In the item itself, or as whole outcomes of a conditional.
    fn changes_in(&self, item: &Node) -> Vec<Diagnostic> {
        let Some(outcomes) = self.outcomes_of(item) else {
            return self.as_change(item).into_iter().collect();
        };
        let only = |nodes: &[Node]| if let [only] = nodes { self.as_change(only) } else { None };
        outcomes.into_iter().filter_map(only).collect()
    }

    fn as_change(&self, item: &Node) -> Option<Diagnostic> {
        let (name, arguments) = item.call()?;
        let Callee::Builtin(row) = self.value_head(name)? else { return None };
        let is_variable = |node: &&Node| {
            let path = if let Some(("var", [path])) = node.call() { path } else { node };
            path.word().is_some_and(|it| it.parse::<f64>().is_err()) && self.glimpse(path).is_some()
        };
        let place = match (row.form, arguments) {
            (Form::Value(Value::Compare(Op::Equal)), [place, _])
            | (Form::Value(Value::Logic(Op::Not)), [place])
            | (Form::Value(Value::Arithmetic(Op::Subtract | Op::Divide)), [place, _]) => {
                Some(place).filter(is_variable)
            }
            (Form::Value(Value::Arithmetic(Op::Add | Op::Multiply)), [_, _]) => {
                arguments.iter().find(is_variable)
            }
            _ => None,
        }?;
        let path = place.call().map_or(place, |(_, path)| &path[0]);
        let path = self.sources.text(path.span);
        let fix = match row.form {
            Form::Value(Value::Compare(_)) => Fix::replace(item.children()?[0].span, "set!"),
            _ => Fix::wrap(item.span, &format!("(set! {path} "), ")"),
        };
        let message = format!("this value is shown to the player, and `{path}` does not change");
        let hint = format!("store it with `(set! {path} ...)`; to show it, put it in `( ... )`");
        Some(Diagnostic::warning(UNSTORED_VALUE, item.span, message).hint(Hint::new(hint).fix(fix)))
    }
}
