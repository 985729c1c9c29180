//! Rust's string literals.

use std::str::Chars;

use proc_macro2::{Literal, Span};

pub(super) struct StringLiteral {
    pub value: String,
    /// Letters that touch the closing quote.
    pub suffix: String,
    pub span: Span,
    /// The length of the opening quote, if the value stands in the Rust file line for line.
    opening: Option<usize>,
}

impl StringLiteral {
    /// `None` for any other kind of literal.
    pub fn new(literal: &Literal) -> Option<Self> {
        let typed = literal.to_string();
        let (prefix, rest) = typed.split_once('"')?;
        let (inside, after) = rest.rsplit_once('"')?;
        let value = match prefix.trim_end_matches('#') {
            "" => unescape(inside)?,
            "r" => inside.into(),
            _ => return None,
        };
        let is_aligned = value.matches('\n').count() == inside.matches('\n').count();
        let opening = is_aligned.then_some(prefix.len() + 1);
        Some(Self {
            value,
            suffix: after.trim_start_matches('#').into(),
            span: literal.span(),
            opening,
        })
    }

    /// A name and a text for the value as a whole story. Where it can be, the text is padded so
    /// that its lines and columns are those of the Rust file.
    pub fn as_source(&self) -> (String, String) {
        let (file, start) = (self.span.file(), self.span.start());
        match self.opening {
            Some(opening) => {
                let (lines, columns) = (start.line.saturating_sub(1), start.column + opening);
                (file, "\n".repeat(lines) + &" ".repeat(columns) + &self.value)
            }
            None => (format!("<string at {file}:{}>", start.line), self.value.clone()),
        }
    }

    /// Fate source for the value as prose. It is one word, so it also serves as a string or a path.
    pub fn as_prose(&self) -> String {
        const SEPARATORS: [char; 4] = [' ', '\t', '\r', '\n'];
        if self.value.is_empty() {
            return format!("(default string){}", self.suffix);
        }
        let escape = |word: &str| {
            let pieces: Vec<_> = word.split('(').map(|piece| piece.replace(')', "(rp)")).collect();
            pieces.join("(lp)").replace(";;", "(2;)")
        };
        let words: Vec<_> =
            self.value.split(SEPARATORS).filter(|w| !w.is_empty()).map(escape).collect();
        let space = |is_there| if is_there { " " } else { "" };
        let (before, after) =
            (self.value.starts_with(SEPARATORS), self.value.ends_with(SEPARATORS));
        format!("{}{}{}{}", space(before), words.join("(sp)"), space(after), self.suffix)
    }
}

fn unescape(typed: &str) -> Option<String> {
    let mut value = String::new();
    let mut characters = typed.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' if characters.as_str().starts_with(['\n', '\r']) => {
                characters =
                    characters.as_str().trim_start_matches([' ', '\t', '\n', '\r']).chars();
            }
            '\\' => value.push(escaped(&mut characters)?),
            _ => value.push(character),
        }
    }
    Some(value)
}

fn escaped(characters: &mut Chars) -> Option<char> {
    let digits: String = match characters.next()? {
        'n' => return Some('\n'),
        'r' => return Some('\r'),
        't' => return Some('\t'),
        '0' => return Some('\0'),
        'x' => characters.take(2).collect(),
        'u' => characters.take_while(|&c| c != '}').filter(char::is_ascii_hexdigit).collect(),
        itself => return Some(itself),
    };
    char::from_u32(u32::from_str_radix(&digits, 16).ok()?)
}
