//! Paragraphs with nothing to see: wide spaces that pass for indentation, and tags with no words.

use super::page::span_of;
use crate::check::common::invisible;
use crate::check::state::Checker;
use crate::diagnostic::category::PARAGRAPH;
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::syntax::Node;

impl Checker<'_> {
    pub(super) fn unseen_paragraph(&mut self, items: &[Node]) {
        let is_tag = |item: &Node| matches!(item.call(), Some(("tag", _))) && self.is_mark(item);
        if items.iter().all(is_tag) {
            let message = "this tag stands apart from any words, so no line gets it";
            let hint = "move it inside the paragraph or the speaker's line that it belongs to";
            return self.trap(Diagnostic::warning(PARAGRAPH, span_of(items), message).hint(hint));
        }
        let is_wide = |item: &Node| {
            let is_space = |c: char| !c.is_ascii() && c.is_whitespace();
            item.word().is_some_and(|word| word.chars().all(is_space))
        };
        let is_blank = items.iter().all(is_wide);
        if is_blank && self.fills_group(items) {
            return;
        }
        // A line of its own that looks blank ends no paragraph.
        let is_line = |three: &&[Node]| {
            is_wide(&three[1])
                && !self.on_one_line(&three[0], &three[1])
                && !self.on_one_line(&three[1], &three[2])
        };
        let (found, effect): (Vec<_>, _) = match is_blank {
            true => (items.iter().collect(), "is shown as a blank paragraph"),
            false => (
                items.windows(3).filter(is_line).map(|three| &three[1]).collect(),
                "keeps this line from being blank",
            ),
        };
        for item in found {
            let Some((_, character)) = item.word().and_then(invisible::find) else { continue };
            let Some((name, _)) = invisible::describe(character) else { continue };
            let message = format!("{name} (U+{:04X}) {effect}", u32::from(character));
            let spaces = " ".repeat(self.sources.text(item.span).chars().count());
            let fix =
                Fix { title: "Write ordinary spaces".into(), ..Fix::replace(item.span, spaces) };
            let hint = Hint::new("replace it with an ordinary space").fix(fix);
            self.trap(Diagnostic::warning(PARAGRAPH, item.span, message).hint(hint));
        }
    }
}
