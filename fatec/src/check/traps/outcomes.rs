//! An `if_else` of bare words, whose second outcome is only the last of them.

use super::page::{enclose, ends_sentence, group, span_of};
use crate::check::state::Checker;
use crate::diagnostic::category::PARAGRAPH;
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::syntax::Node;

impl Checker<'_> {
    /// The second outcome is taken to start at `split`.
    pub fn misplit_outcomes(&mut self, both: &[Node], split: usize) {
        let (Some(last), Some(second)) = (both[..split].last(), both.get(split)) else { return };
        let is_one_item = both[1..split].iter().all(|node| !node.spaced);
        if is_one_item || group(second).is_some() || self.starts(both).len() > 1 {
            return;
        }
        let where_after = |test: &dyn Fn(&Node, &Node) -> bool| -> Vec<usize> {
            (1..both.len()).filter(|&at| test(&both[at - 1], &both[at])).collect()
        };
        let lines = where_after(&|a, b| !self.on_one_line(a, b));
        let is_meant = match lines[..] {
            [] => ends_sentence(last) || second.word().is_none(),
            _ => lines.contains(&split),
        };
        if is_meant {
            return;
        }
        let guesses = [
            where_after(&|a, b| self.has_blank_line_between(a, b)),
            where_after(&|a, b| !self.on_one_line(a, b) && ends_sentence(a)),
            lines,
            where_after(&|a, b| ends_sentence(a) && b.spaced),
        ];
        let fix = guesses.iter().find(|places| places.len() == 1).map(|places| {
            let (then, otherwise) = both.split_at(places[0]);
            Fix::new("Group each outcome", [then, otherwise].into_iter().flat_map(enclose))
        });
        let span = span_of(&both[split..]);
        let message = format!(
            "only `{}` is the second outcome: all the words before it are the first",
            self.quote(span)
        );
        let hint = Hint::new("put each outcome in parentheses: `( ... ) ( ... )`").fix(fix);
        self.trap_over(span_of(both), Diagnostic::warning(PARAGRAPH, span, message).hint(hint));
    }
}
