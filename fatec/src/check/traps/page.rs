//! How prose looks on the page: its lines, and where its sentences start and end.

use crate::check::state::Checker;
use crate::diagnostic::TextEdit;
use crate::source::Span;
use crate::syntax::Node;

const CLOSING_QUOTES: [char; 11] = ['"', '\'', '”', '’', '»', '」', '』', ')', ']', '*', '_'];

fn last_sign(node: &Node) -> Option<char> {
    node.word()?.trim_end_matches(CLOSING_QUOTES).chars().next_back()
}

pub fn ends_sentence(node: &Node) -> bool {
    last_sign(node).is_some_and(|sign| ".!?…。！？؟।".contains(sign))
}

/// Whether it is a word after which a sentence must go on.
pub fn is_unfinished(node: &Node) -> bool {
    last_sign(node).is_some_and(|sign| sign.is_alphanumeric() || ",;、，".contains(sign))
}

/// Whether it is a word with which no sentence starts.
pub fn goes_on(node: &Node) -> bool {
    let word = node.word().filter(|word| !word.starts_with(".."));
    word.is_some_and(|it| it.starts_with(|c: char| c.is_lowercase() || ",;.!?、，。".contains(c)))
}

pub fn is_capitalised(node: &Node) -> bool {
    let letter = node.word().and_then(|word| word.chars().find(|c| c.is_alphanumeric()));
    letter.is_some_and(char::is_uppercase)
}

/// What stands in `( ... )`, if that is anything.
pub fn group(node: &Node) -> Option<&[Node]> {
    node.children().filter(|items| node.call().is_none() && !items.is_empty())
}

/// `nodes` is not empty.
pub fn span_of(nodes: &[Node]) -> Span {
    nodes[0].span.to(nodes[nodes.len() - 1].span)
}

/// Puts `( ... )` around `nodes`, unless they are a group.
pub fn enclose(nodes: &[Node]) -> Vec<TextEdit> {
    match nodes {
        [only] if group(only).is_some() => Vec::new(),
        _ => vec![TextEdit::before(span_of(nodes), "( "), TextEdit::after(span_of(nodes), " )")],
    }
}

impl<'a> Checker<'a> {
    pub(super) fn text_before(&self, span: Span) -> &'a str {
        &self.sources.file(span.file).text[..span.start as usize]
    }

    pub(super) fn text_after(&self, span: Span) -> &'a str {
        &self.sources.file(span.file).text[span.end as usize..]
    }

    pub(super) fn starts_line(&self, node: &Node) -> bool {
        let before = self.text_before(node.span).trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with('\n')
    }

    pub(super) fn on_one_line(&self, first: &Node, second: &Node) -> bool {
        !self.sources.text(first.span.gap_to(second.span)).contains('\n')
    }

    /// Whether the paragraph has parentheses of its own, which say that it is meant to be shown.
    pub(super) fn fills_group(&self, items: &[Node]) -> bool {
        self.text_before(span_of(items)).trim_end().ends_with('(')
            && self.text_after(span_of(items)).trim_start().starts_with(')')
    }
}
