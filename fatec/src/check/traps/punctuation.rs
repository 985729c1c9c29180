//! Parentheses and semicolons that were meant to be shown, and vanish as code.

use super::page::{ends_sentence, goes_on, group, is_unfinished};
use crate::builtins::{Form, Value};
use crate::check::state::Checker;
use crate::check::state::names::Callee;
use crate::diagnostic::category::LOST_PUNCTUATION;
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::source::Span;
use crate::syntax::Node;

impl Checker<'_> {
    pub(super) fn lost_punctuation(&mut self, items: &[Node]) {
        for (index, item) in items.iter().enumerate() {
            if item.word().is_some() {
                self.comment_in_prose(item);
                continue;
            }
            let before = items[..index].last().filter(|it| it.word().is_some());
            let after = items.get(index + 1).filter(|it| it.word().is_some());
            let is_among_words = before.is_some_and(|it| self.on_one_line(it, item))
                || after.is_some_and(|it| self.on_one_line(item, it));
            let is_in_sentence = before.is_some_and(is_unfinished)
                && group(item).is_some_and(|words| goes_on(&words[0]));
            if (is_among_words || is_in_sentence)
                && let Some(message) = self.what_vanishes(item)
            {
                let warning = Diagnostic::warning(LOST_PUNCTUATION, item.span, message);
                self.trap(warning.hint(self.aside_hint(item)));
            }
        }
    }

    fn what_vanishes(&self, item: &Node) -> Option<String> {
        let Some((name, words)) = item.call() else {
            group(item)?[0].word()?;
            return Some("these parentheses are not shown: they only group the words".into());
        };
        let Callee::Builtin(row) = self.value_head(name)? else { return None };
        let is_aside = matches!(row.form, Form::Value(Value::String | Value::Text))
            && item.spaced
            && words.iter().all(|word| self.is_free_word(word))
            && words.first().is_some_and(goes_on);
        is_aside.then(|| format!("`{name}` and its parentheses are not shown: they are code"))
    }

    /// Reports a group of prose that follows a word on its line and is a paragraph by itself.
    pub(super) fn aside_as_a_paragraph(&mut self, node: &Node) -> bool {
        let is_aside = group(node).is_some_and(|items| {
            items[0].word().is_some() && items.iter().all(|item| self.continues_paragraph(item))
        });
        if is_aside {
            let message = "these parentheses are not shown, and cut the paragraph where they stand";
            let mut hint = self.aside_hint(node);
            hint.text += "; for a new paragraph, start a new line";
            self.trap(Diagnostic::warning(LOST_PUNCTUATION, node.span, message).hint(hint));
        }
        is_aside
    }

    /// A `;;` that is part of a face, or a doubled semicolon in mid-sentence.
    fn comment_in_prose(&mut self, word: &Node) {
        let after = self.text_after(word.span);
        let Some(comment) = after.trim_start_matches(' ').strip_prefix(";;") else { return };
        let is_face = ["_", ")", "-;", "-)", ".;", "^;"].iter().any(|it| comment.starts_with(it))
            && !comment.starts_with("__");
        let is_doubled = after.starts_with(';')
            && !ends_sentence(word)
            && comment.trim_start_matches(' ').starts_with(char::is_lowercase);
        if is_face || is_doubled {
            let end = word.span.end + (after.len() - comment.len()) as u32;
            let span = Span { start: end - 2, end, ..word.span };
            let sign = comment.split([' ', '\n', '(']).next().unwrap_or_default();
            let shown = format!(";;{sign}").replace(')', "(rp)").replace(";;", "(2;)");
            let fix = Fix::replace(Span { end: end + sign.len() as u32, ..span }, shown);
            let message = "`;;` starts a comment, so the rest of this line is not shown";
            let hint =
                "`(2;)` shows two semicolons; if it is a comment, put spaces around the `;;`";
            let warning = Diagnostic::warning(LOST_PUNCTUATION, span, message);
            self.trap(warning.hint(Hint::new(hint).fix(fix)));
        }
    }
}
