//! Paragraphs that look apart on the page, and are shown as one.

use super::page::{enclose, ends_sentence, goes_on, group};
use crate::check::common::nodes::is_newline;
use crate::check::state::Checker;
use crate::diagnostic::category::PARAGRAPH;
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::syntax::Node;

impl Checker<'_> {
    pub(super) fn merged_paragraphs(&mut self, items: &[Node]) {
        if self.is_version_2(&items[0]) {
            return;
        }
        let stretches: Vec<_> = items.chunk_by(|a, b| !self.look_apart(a, b)).collect();
        let [[.., last], [next, ..], ..] = stretches[..] else { return };
        let message = match self.has_blank_line_between(last, next) {
            true => "this joins the paragraph above: in version 1, a blank line does not end one",
            false => "this joins the paragraph above, which has no parentheses to end it",
        };
        let fix = Fix::new("Make each a paragraph", stretches.into_iter().flat_map(enclose));
        let hint = "put each paragraph in `( ... )`, or open the file with `(fate_version 2)`";
        self.trap(
            Diagnostic::warning(PARAGRAPH, next.span, message).hint(Hint::new(hint).fix(fix)),
        );
    }

    fn look_apart(&self, first: &Node, second: &Node) -> bool {
        let is_by_group = || match group(second) {
            Some(words) => ends_sentence(first) || !goes_on(&words[0]),
            None => group(first).is_some() && self.starts_line(first) && !goes_on(second),
        };
        !self.on_one_line(first, second)
            && !is_newline(first)
            && !is_newline(second)
            && (self.has_blank_line_between(first, second) || is_by_group())
    }

    /// `head` is the `NAME:` of a speaker's line.
    pub fn merged_speech(&mut self, head: &Node, items: &[Node]) {
        let is_apart = |pair: &&[Node]| {
            self.has_blank_line_between(&pair[0], &pair[1]) && !pair.iter().any(is_newline)
        };
        let breaks: Vec<_> = items.windows(2).filter(is_apart).collect();
        let Some([_, next]) = breaks.first() else { return };
        let opening = format!("({} ", self.sources.text(head.span));
        let edits = breaks.iter().flat_map(|pair| {
            [TextEdit::after(pair[0].span, ")"), TextEdit::before(pair[1].span, &opening)]
        });
        let hint = Hint::new(format!("give each paragraph its own `{opening}...)`"))
            .fix(Fix::new("Make each a line of its own", edits));
        let message = "this joins the words above: a speaker's line is one paragraph";
        self.trap(Diagnostic::warning(PARAGRAPH, next.span, message).hint(hint));
    }
}
