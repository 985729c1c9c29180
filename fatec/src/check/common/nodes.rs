//! What can be told of a word or a form by its text alone.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::builtins::{self, Form, Value, strip_bang};
use crate::program::Type;
use crate::source::{Sources, Span};
use crate::syntax::Node;

/// The form in which names compare: an accent typed apart is the same name.
pub fn normal(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) {
        name.into()
    } else {
        name.nfc().collect::<String>().into()
    }
}

pub fn is_digits(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `word` is a number wherever it is an argument.
pub fn is_numeral(word: &str) -> bool {
    word.strip_prefix('-').unwrap_or(word).splitn(2, '.').all(is_digits)
}

/// Whether `word` is a number such as `.5`, `+4` or `1e3`, unless it can be something else.
pub fn is_older_numeral(word: &str) -> bool {
    word.ends_with(|c: char| c.is_ascii_digit()) && word.parse::<f64>().is_ok()
}

/// The variable's name in a path such as `hero.bag.0`, if `word` is a path.
pub fn root(word: &str) -> Option<&str> {
    word.split('.').next().filter(|_| !word.split('.').any(str::is_empty))
}

/// Whether `node` is a sign such as `>` or `+`, which other languages put between operands.
pub fn is_operator(node: &Node) -> bool {
    let sign = node.word().filter(|word| !word.contains(char::is_alphanumeric));
    let builtin = sign.and_then(|sign| builtins::look_up(sign).value);
    builtin.is_some_and(|row| {
        matches!(row.form, Form::Value(Value::Arithmetic(_) | Value::Compare(_)))
    })
}

/// Whether `node` is `( words )`, which can be a string.
pub fn is_sentence(node: &Node) -> bool {
    node.children().is_some_and(|words| {
        words.first().is_some_and(|first| first.spaced)
            && words.iter().all(|word| word.word().is_some())
    })
}

pub fn is_newline(node: &Node) -> bool {
    matches!(node.call(), Some(("newline" | "n", [])))
}

pub fn holds_none(node: &Node) -> bool {
    matches!(node.call(), Some(("none", [])))
        || node.children().is_some_and(|children| children.iter().any(holds_none))
}

/// The form inside any `ignore_error` around it, and the categories that those name.
pub fn unwrap_ignored(mut node: &Node) -> (&Node, Vec<&str>) {
    let mut categories = Vec::new();
    while let Some((Form::IgnoreError, [category, content])) = statement_form(node)
        && let Some(category) = category.word()
    {
        categories.push(category);
        node = content;
    }
    (node, categories)
}

/// The built-in instruction or declaration that `node` is, with its arguments.
pub fn statement_form(node: &Node) -> Option<(Form, &[Node])> {
    let (name, arguments) = node.call()?;
    Some((builtins::look_up(name).statement?.form, arguments))
}

pub fn numeral_type(word: &str) -> Type {
    if word.contains(['.', 'e', 'E']) { Type::Float } else { Type::Int }
}

pub fn spans(nodes: &[Node]) -> impl Iterator<Item = Span> {
    nodes.iter().map(|node| node.span)
}

/// A name in its normal form, and where it is written. That may be only a part of a word.
#[derive(Clone, Copy)]
pub struct Name<'n> {
    pub text: &'n str,
    pub span: Span,
}

impl Name<'_> {
    /// Without the `!` of an instruction, if it has one.
    pub fn without_bang(self) -> Self {
        let span = Span { end: self.span.end - 1, ..self.span };
        strip_bang(self.text).map_or(self, |text| Name { text, span })
    }

    /// Without `sign`, if it starts with that.
    pub fn without_prefix(self, sign: char) -> Self {
        let span = Span { start: self.span.start + sign.len_utf8() as u32, ..self.span };
        self.text.strip_prefix(sign).map_or(self, |text| Name { text, span })
    }

    /// The two halves of `#mood:angry`, where the second starts at `offset` in the text.
    pub fn split(self, offset: usize, sources: &Sources) -> (Self, Self) {
        let Name { text, span } = self;
        // Offsets differ between the source and the normal form, but the colons are the same.
        let colons = text[..offset].matches(':').count();
        let start = sources.split(span, ':').nth(colons).map_or(span.end, |part| part.start);
        (
            Name { text: &text[..offset - 1], span: Span { end: start - 1, ..span } },
            Name { text: &text[offset..], span: Span { start, ..span } },
        )
    }
}
