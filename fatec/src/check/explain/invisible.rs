//! Blames a character that cannot be seen for the mistake that it causes.

use crate::builtins::{self, Declaration, Form, Instruction, Value};
use crate::check::common::invisible;
use crate::check::state::Checker;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Node;

impl Checker<'_> {
    /// The error for the first of these words that holds such a character.
    pub fn invisible_cause(&self, nodes: &[Node]) -> Option<Diagnostic> {
        let mut words = nodes.iter().filter(|node| node.word().is_some());
        words.find_map(|word| invisible::explain(self.sources, word.span))
    }

    /// Refuses a word of prose that opens a form with `（`, which real prose would not do.
    pub fn check_prose_word(&mut self, word: &str, span: Span) {
        self.note_prose(span);
        if word.is_ascii() {
            return;
        }
        let text = self.sources.text(span);
        for (offset, parenthesis) in text.match_indices('（') {
            let rest = &text[offset + parenthesis.len()..];
            let head =
                &rest[..rest.find(|c| invisible::describe(c).is_some()).unwrap_or(rest.len())];
            if self.is_surely_code(head, rest[head.len()..].starts_with('）')) {
                let span = Span { start: span.start + offset as u32, ..span };
                if let Some(error) = invisible::explain(self.sources, span) {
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
    pub fn check_blank_paragraph(&mut self, items: &[Node]) {
        let is_stray =
            |c| matches!(c, '\u{A0}' | '\u{202F}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}');
        if items.iter().all(|item| item.word().is_some_and(|word| word.chars().all(is_stray)))
            && let Some(error) = self.invisible_cause(items)
        {
            self.report(error);
        }
    }
}
