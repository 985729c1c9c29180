//! The forms that are open at a cursor. Only the text before it counts, so it makes no difference
//! that the writer has yet to close them.

use crate::source::{FileId, Span};
use crate::syntax::token::{TokenKind, Tokens};

pub struct Cursor {
    /// Outermost first.
    pub forms: Vec<OpenForm>,
    /// The part of a word that stands before the cursor. It may be empty.
    pub word: Span,
    /// Where the last thing before `word` ends.
    pub previous_end: u32,
}

pub struct OpenForm {
    /// The offset of its `(`.
    pub start: u32,
    /// Its finished words and forms.
    pub items: Vec<Span>,
}

impl Cursor {
    /// `None` in a comment.
    pub fn at(file: FileId, text: &str, offset: u32) -> Option<Self> {
        let text = &text[..offset as usize];
        // Each open form, with the index in `items` of its first.
        let (mut open, mut items) = (Vec::new(), Vec::<Span>::new());
        let (mut end, mut previous_end, mut in_word) = (0, 0, false);
        for token in Tokens::new(text) {
            let span = Span { file, start: token.start, end: token.end };
            let is_word = matches!(token.kind, TokenKind::Letters | TokenKind::Piece(_));
            match (token.kind, items.last_mut()) {
                (TokenKind::Open, _) => open.push((token.start, items.len())),
                (TokenKind::Close, _) => {
                    if let Some((start, first)) = open.pop() {
                        items.truncate(first);
                        items.push(Span { start, ..span });
                    }
                }
                (_, Some(word)) if in_word && !token.spaced => word.end = token.end,
                _ => {
                    previous_end = end;
                    items.push(span);
                }
            }
            (end, in_word) = (token.end, is_word);
        }
        if text[end as usize..].rsplit('\n').next().is_some_and(|line| line.contains(";;")) {
            return None;
        }
        let word = items.pop_if(|_| in_word && end == offset).unwrap_or_else(|| {
            previous_end = end;
            Span { file, start: offset, end: offset }
        });
        let inside_out = open.into_iter().rev();
        let mut forms: Vec<_> =
            inside_out.map(|(start, at)| OpenForm { start, items: items.split_off(at) }).collect();
        forms.reverse();
        Some(Self { forms, word, previous_end })
    }
}
