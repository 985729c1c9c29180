//! Splits text into parentheses and words.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Open,
    Close,
    /// A run of ordinary characters.
    Letters,
    /// `(lp)` and its like, with what it stands for.
    Piece(&'static str),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub start: u32,
    pub end: u32,
    pub spaced: bool,
}

impl Token {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

const PIECES: [(&str, &str); 5] =
    [("(lp)", "("), ("(rp)", ")"), ("(sp)", " "), ("(2;)", ";;"), ("(tab)", "\t")];

/// How a story spells `word`, which may hold a space or a parenthesis.
pub fn as_typed(mut word: &str) -> String {
    let mut typed = String::new();
    while let Some(first) = word.chars().next() {
        let plain = &word[..first.len_utf8()];
        let piece = PIECES.into_iter().find(|(_, meaning)| word.starts_with(meaning));
        let (spelling, meaning) = piece.unwrap_or((plain, plain));
        typed += spelling;
        word = &word[meaning.len()..];
    }
    typed
}

pub(crate) struct Tokens<'a> {
    bytes: &'a [u8],
    offset: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { bytes: text.as_bytes(), offset: 0 }
    }

    fn skip_separators(&mut self) {
        loop {
            match &self.bytes[self.offset..] {
                [b' ' | b'\t' | b'\r' | b'\n', ..] => self.offset += 1,
                rest @ [b';', b';', ..] => {
                    self.offset += rest.iter().position(|&b| b == b'\n').unwrap_or(rest.len());
                }
                _ => return,
            }
        }
    }
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let before = self.offset;
        self.skip_separators();
        let start = self.offset;
        let rest = &self.bytes[start..];
        let (kind, length) = match rest.first()? {
            b'(' => match PIECES.iter().find(|(typed, _)| rest.starts_with(typed.as_bytes())) {
                Some((typed, meaning)) => (TokenKind::Piece(meaning), typed.len()),
                None => (TokenKind::Open, 1),
            },
            b')' => (TokenKind::Close, 1),
            _ => (TokenKind::Letters, length_of_letters(rest)),
        };
        self.offset += length;
        Some(Token { kind, start: start as u32, end: self.offset as u32, spaced: start > before })
    }
}

fn length_of_letters(mut rest: &[u8]) -> usize {
    let whole = rest.len();
    loop {
        match rest {
            // A short cut for most letters: whatever ends a word comes before `<` in ASCII.
            [b'<'..=u8::MAX, more @ ..] => rest = more,
            [] | [b' ' | b'\t' | b'\r' | b'\n' | b'(' | b')', ..] | [b';', b';', ..] => {
                return whole - rest.len();
            }
            [_, more @ ..] => rest = more,
        }
    }
}
