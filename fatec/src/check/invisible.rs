//! Characters that pass for a space or a parenthesis, or for nothing, but are letters to Fate.

use super::{Checker, SYNTAX};
use crate::builtins::{self, Declaration, Form, Instruction, Value};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Node;

const RETYPE_SPACE: &str = "replace it with an ordinary space";
const DELETE: &str = "delete it";

/// What the character is called, and what to do about it in code.
fn describe(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '\u{A0}' | '\u{2007}' | '\u{202F}' => ("a no-break space", RETYPE_SPACE),
        '\u{3000}' => ("a full-width space", RETYPE_SPACE),
        '\u{200B}' | '\u{2060}' | '\u{FEFF}' => ("a zero-width space", DELETE),
        '\u{200C}' | '\u{200D}' => ("a zero-width joining character", DELETE),
        '\u{AD}' => ("a soft hyphen", DELETE),
        '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            ("an invisible direction mark", DELETE)
        }
        '（' => ("a full-width parenthesis", "replace it with `(`"),
        '）' => ("a full-width parenthesis", "replace it with `)`"),
        _ if !character.is_ascii() && character.is_whitespace() => {
            ("an unusual space", RETYPE_SPACE)
        }
        _ => return None,
    })
}

/// The first such character in `text`, with its offset. Joiners belong in emoji and some scripts,
/// so they count only beside ASCII.
pub(super) fn find(text: &str) -> Option<(usize, char)> {
    if text.is_ascii() {
        return None;
    }
    text.char_indices().find(|&(offset, character)| match character {
        '\u{200C}' | '\u{200D}' => text[..offset].chars().next_back().is_none_or(|c| c.is_ascii()),
        _ => describe(character).is_some(),
    })
}

/// The error for the first such character in `text`, which is the source of `span`.
pub(super) fn explain(text: &str, span: Span) -> Option<Diagnostic> {
    let (offset, character) = find(text)?;
    let (name, hint) = describe(character)?;
    let start = span.start + offset as u32;
    let span = Span { start, end: start + character.len_utf8() as u32, ..span };
    let code = format!("U+{:04X}", character as u32);
    let message = format!("{name} ({code}) stands in code, where Fate reads it as a letter");
    Some(Diagnostic::error(SYNTAX, span, message).label(format!("{code} is here")).hint(hint))
}

impl Checker<'_> {
    /// The error for the first of these words that holds such a character.
    pub(super) fn invisible_cause(&self, nodes: &[Node]) -> Option<Diagnostic> {
        let mut words = nodes.iter().filter(|node| node.word().is_some());
        words.find_map(|word| explain(self.sources.text(word.span), word.span))
    }

    /// Refuses a word of prose that opens a form with `（`, which real prose would not do.
    pub(super) fn check_prose_word(&mut self, word: &str, span: Span) {
        if word.is_ascii() {
            return;
        }
        let text = self.sources.text(span);
        for (offset, parenthesis) in text.match_indices('（') {
            let rest = &text[offset + parenthesis.len()..];
            let head = &rest[..rest.find(|c| describe(c).is_some()).unwrap_or(rest.len())];
            if self.is_surely_code(head, rest[head.len()..].starts_with('）')) {
                let span = Span { start: span.start + offset as u32, ..span };
                if let Some(error) = explain(&text[offset..], span) {
                    return self.report(error);
                }
            }
        }
    }

    /// Whether a parenthesis before `head` cannot be an aside, as one before `if` or `and` can.
    fn is_surely_code(&self, head: &str, is_closed: bool) -> bool {
        let meaning = builtins::look_up(head);
        match meaning.value.or(meaning.statement).map(|builtin| builtin.form) {
            Some(Form::Value(Value::Newline)) => head == "newline",
            Some(Form::Value(Value::Var)) => head == "var" && !is_closed,
            Some(Form::Declaration(Declaration::Global | Declaration::Require))
            | Some(Form::Instruction(Instruction::Local)) => !is_closed,
            Some(_) => head.len() > 1 && head.contains(['!', '_', ':']),
            None => builtins::strip_bang(head)
                .is_some_and(|name| self.names.instructions.contains_key(name)),
        }
    }

    /// Refuses a paragraph that is only indentation made of no-break or zero-width spaces.
    pub(super) fn check_blank_paragraph(&mut self, items: &[Node]) {
        let is_stray =
            |c| matches!(c, '\u{A0}' | '\u{202F}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}');
        if items.iter().all(|item| item.word().is_some_and(|word| word.chars().all(is_stray)))
            && let Some(error) = self.invisible_cause(items)
        {
            self.report(error);
        }
    }
}
