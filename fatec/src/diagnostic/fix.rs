//! The edits that mend a mistake, for an editor to offer.

use crate::source::{Sources, Span};

/// A title shows at most this many characters of new text.
const LONGEST_TITLE: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// In the order of the text. They never overlap, and all refer to the text before any is made.
    pub edits: Vec<TextEdit>,
}

/// Replaces `span` by `text`. Either may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub span: Span,
    pub text: String,
}

impl Fix {
    pub fn new(title: impl Into<String>, edits: impl IntoIterator<Item = TextEdit>) -> Self {
        let mut fix = Self { title: title.into(), edits: Vec::new() };
        fix.extend(edits);
        fix
    }

    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        let text = text.into();
        Self::new(write(&text), [TextEdit::replace(span, text)])
    }

    pub fn wrap(span: Span, before: &str, after: &str) -> Self {
        let edits = [TextEdit::before(span, before), TextEdit::after(span, after)];
        Self::new(write(&format!("{before}...{after}")), edits)
    }

    /// Fills each of `places` with the text of its counterpart in `order`. What lies between the
    /// places, such as line ends and comments, stays.
    pub fn reorder(
        sources: &Sources,
        places: impl IntoIterator<Item = Span>,
        order: impl IntoIterator<Item = Span>,
    ) -> Self {
        let moves = places.into_iter().zip(order).filter(|(place, moved)| place != moved);
        let edits = moves.map(|(place, moved)| TextEdit::replace(place, sources.text(moved)));
        Self::new("Put them in the right order", edits)
    }

    pub fn swap(sources: &Sources, first: Span, second: Span) -> Self {
        Self::reorder(sources, [first, second], [second, first])
    }

    pub fn extend(&mut self, edits: impl IntoIterator<Item = TextEdit>) {
        self.edits.extend(edits);
        self.edits.sort_by_key(|edit| edit.span);
    }
}

impl TextEdit {
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    pub fn delete(span: Span) -> Self {
        Self::replace(span, "")
    }

    pub fn before(span: Span, text: impl Into<String>) -> Self {
        Self::replace(Span { end: span.start, ..span }, text)
    }

    pub fn after(span: Span, text: impl Into<String>) -> Self {
        Self::replace(Span { start: span.end, ..span }, text)
    }
}

fn write(text: &str) -> String {
    let shown: String = text.chars().take_while(|&c| c != '\n').take(LONGEST_TITLE).collect();
    format!("Write `{shown}{}`", if shown.len() < text.len() { "..." } else { "" })
}
