//! The `and`, `then` and `else` of other languages, which are shown as words.

use super::page::{enclose, ends_sentence, goes_on, span_of};
use crate::builtins::{Conditional, Form, Value};
use crate::check::common::call::Call;
use crate::check::state::Checker;
use crate::check::state::names::Callee;
use crate::diagnostic::category::BARE_WORD;
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::program::Type;
use crate::syntax::Node;

/// Whether "else" is English after this word, as in "nobody else".
fn takes_else(word: &str) -> bool {
    let word = word.trim_start_matches(|c: char| !c.is_alphabetic()).to_lowercase();
    let is_pronoun = ["some", "any", "every", "no"].iter().any(|it| word.starts_with(it))
        && ["one", "body", "thing", "where"].iter().any(|it| word.ends_with(it));
    let others = "or one what who whom how why when where all much little";
    is_pronoun
        || word.ends_with("ever")
        || word.ends_with([',', ';'])
        || others.split(' ').any(|it| it == word)
}

impl Checker<'_> {
    /// `rest` is what follows the condition `test`.
    pub fn keyword_after_test(&mut self, test: &Node, rest: &[Node]) {
        let [keyword, next, more @ ..] = rest else { return };
        let Some(word) = keyword.word() else { return };
        let operator = match word {
            "and" | "&&" | "AND" => "and",
            "or" | "||" | "OR" => "or",
            "=" | "==" => "=",
            "then" if !goes_on(next) && !self.is_inserted(next) => {
                let fix = Fix::new("Remove `then`", [TextEdit::delete(keyword.span)]);
                let message = "`then` is shown as a word here: Fate has no such keyword";
                let warning = Diagnostic::warning(BARE_WORD, keyword.span, message);
                return self
                    .trap_over(span_of(rest), warning.hint(Hint::new("remove it").fix(fix)));
            }
            _ => return,
        };
        let is_negated = matches!(next.word(), Some("not" | "!"));
        let Some((operand, more)) =
            (if is_negated { more.split_first() } else { Some((next, more)) })
        else {
            return;
        };
        let [left, right] = [test, operand].map(|node| self.sources.text(node.span));
        // "Tired (if cold and cold)" is prose, though `cold` is a variable.
        let is_code = match operand.word() {
            Some("true" | "false") => operator == "=",
            Some(_) => {
                let is_chained = |it: &Node| matches!(it.word(), Some("and" | "or"));
                self.is_test(operand)
                    && left != right
                    && (more.first().is_some_and(|it| !goes_on(it) || is_chained(it))
                        || more.len() > 1 && more.last().is_some_and(ends_sentence))
            }
            None => self.is_test(operand),
        };
        if !is_code {
            return;
        }
        let right = match right {
            "true" | "false" => format!("({right})"),
            _ if is_negated => format!("(not {right})"),
            _ => right.into(),
        };
        let hint = Hint::new(format!("the operation comes first: `({operator} ... ...)`"))
            .fix(Fix::replace(test.span.to(operand.span), format!("({operator} {left} {right})")));
        let message = format!("`{word}` is shown as a word here: the condition ends before it");
        let warning = Diagnostic::warning(BARE_WORD, keyword.span, message).hint(hint);
        self.trap_over(span_of(rest), warning);
    }

    fn is_inserted(&self, node: &Node) -> bool {
        node.call().is_some() && self.has_value_shape(node)
    }

    fn is_test(&self, node: &Node) -> bool {
        self.glimpse(node) == Some(Type::Bool)
            || match node.call().and_then(|(name, _)| self.value_head(name)) {
                Some(Callee::Builtin(row)) => matches!(
                    row.form,
                    Form::Value(Value::Logic(_) | Value::Compare(_) | Value::IsSome)
                ),
                Some(Callee::Computation(id)) => {
                    self.program.computations[id].body.ty == Type::Bool
                }
                _ => false,
            }
    }

    /// `rest` is what follows the condition of an `if` or an `if_else`.
    pub fn else_in_conditional(&mut self, call: Call, rest: &[Node]) {
        let is_keyword = |three: &[Node]| match three[1].word() {
            Some("else" | "else:" | "ELSE") => !three[0].word().is_some_and(takes_else),
            Some("otherwise") => !goes_on(&three[2]) && !self.is_inserted(&three[2]),
            _ => false,
        };
        let Some(before) = rest.windows(3).position(is_keyword) else { return };
        let (then, keyword, otherwise) = (&rest[..=before], &rest[before + 1], &rest[before + 2..]);
        let gap = keyword.span.gap_to(otherwise[0].span);
        let is_blank = self.sources.text(gap).trim().is_empty();
        let removed = if is_blank { keyword.span.to(gap) } else { keyword.span };
        let edits = [TextEdit::replace(call.head, "if_else"), TextEdit::delete(removed)];
        let groups = [then, otherwise].into_iter().flat_map(enclose);
        let fix = Fix::new("Write `(if_else ...)`", edits.into_iter().chain(groups));
        self.trap_over(span_of(rest), self.no_such_keyword(keyword, Some(fix)));
    }

    pub(super) fn stray_else(&mut self, items: &[Node]) {
        let is_stray = |&(index, item): &(usize, &Node)| {
            matches!(item.word(), Some("else" | "else:" | "elif" | "elseif" | "endif"))
                && items[..index].last().is_none_or(|before| {
                    self.conditional_form(before) == Some(Conditional::If)
                        && items.get(index + 1).is_some_and(|next| !goes_on(next))
                })
        };
        if let Some((_, keyword)) = items.iter().enumerate().find(is_stray) {
            self.trap_over(span_of(items), self.no_such_keyword(keyword, None));
        }
    }

    fn no_such_keyword(&self, keyword: &Node, fix: Option<Fix>) -> Diagnostic {
        let word = self.quote(keyword.span);
        let message = format!("`{word}` is shown as a word here: Fate has no such keyword");
        let hint = Hint::new("write `(if_else CONDITION ( THEN ) ( OTHERWISE ))`").fix(fix);
        Diagnostic::warning(BARE_WORD, keyword.span, message).hint(hint)
    }
}
