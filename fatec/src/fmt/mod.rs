//! The formatter. It changes blanks within lines and nothing else, so every word stays on its line,
//! and the file keeps its encoding and its line ends.

mod layout;

use std::fmt;

use crate::source::decode::{decode_as_saved, with_plain_line_ends};
use crate::source::encoding::{Encoding, lines};
use crate::source::{self, FileId};
use crate::syntax::token::{Token, TokenKind, Tokens};
use crate::syntax::{self, Tab};

/// Why a file is left alone.
#[derive(Debug, PartialEq, Eq)]
pub enum Refusal {
    /// With what completes "this file ...".
    Undecodable(String),
    /// Its parentheses do not match, or are nested too deeply.
    Unreadable { line: usize, message: String },
    /// A character that means something else at the edge of a line would be moved there.
    Fragile,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undecodable(problem) => write!(f, "it {problem}"),
            Self::Unreadable { line, message } => write!(f, "line {line}: {message}"),
            Self::Fragile => f.write_str(
                "a stray carriage return or another invisible character would change its meaning",
            ),
        }
    }
}

/// Formats the contents of a file.
pub fn format_file(bytes: &[u8]) -> Result<Vec<u8>, Refusal> {
    let text = source::decode(bytes).and_then(|_| decode_as_saved(bytes));
    let text = text.map_err(|bad| Refusal::Undecodable(bad.problem))?;
    Ok(Encoding::of(bytes).encode(&format(&text)?))
}

/// Formats a text with any line ends. The result has as many lines.
pub fn format(saved: &str) -> Result<String, Refusal> {
    let text = with_plain_line_ends(saved);
    if let Some(error) = syntax::read(FileId(0), &text, Tab::Character).diagnostics.first() {
        let line = text[..error.span.start as usize].matches('\n').count() + 1;
        return Err(Refusal::Unreadable { line, message: error.message.clone() });
    }
    let laid_out = layout::lay_out(&text);
    let mut formatted = String::with_capacity(saved.len());
    let pairs = text.split('\n').zip(laid_out.split('\n'));
    for ((line, end), (old, new)) in lines(saved).zip(pairs) {
        // What the reader drops stays: byte-order marks before, and an end-of-file mark after.
        let (before, after) = line.split_once(old).unwrap_or_default();
        formatted.extend([before, new, after, end]);
    }
    let reread = with_plain_line_ends(&formatted);
    match reread == laid_out && meaning(&reread).eq(meaning(&text)) {
        true => Ok(formatted),
        false => Err(Refusal::Fragile),
    }
}

/// Each token, and whether it touches the one before where that matters.
fn meaning(text: &str) -> impl Iterator<Item = (&str, bool)> {
    let matters = |index, token: Token| index > 0 && token.kind != TokenKind::Close;
    let tokens = Tokens::new(text).enumerate();
    tokens.map(move |(index, token)| (&text[token.range()], token.spaced && matters(index, token)))
}
