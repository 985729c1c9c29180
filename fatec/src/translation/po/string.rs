//! The quoted strings of a PO file.

use std::fmt::Write;
use std::ops::Range;

const ESCAPES: [(u8, char); 9] = [
    (b'"', '"'),
    (b'\\', '\\'),
    (b'n', '\n'),
    (b't', '\t'),
    (b'r', '\r'),
    (b'a', '\x07'),
    (b'b', '\x08'),
    (b'f', '\x0C'),
    (b'v', '\x0B'),
];

pub(super) struct Mistake {
    pub at: Range<usize>,
    pub message: &'static str,
    pub hint: &'static str,
}

/// Appends what the strings on one line say. `line` has no space around it.
pub(super) fn unquote(line: &str, out: &mut String) -> Result<(), Mistake> {
    let mistake = |at, message, hint| Err(Mistake { at, message, hint });
    if !line.starts_with('"') {
        let hint = "write the words between straight double quotes: \"like this\"";
        return mistake(0..line.len(), "a string in quotes is missing here", hint);
    }
    let mut at = 1;
    loop {
        let Some(plain) = line[at..].bytes().position(|byte| matches!(byte, b'"' | b'\\')) else {
            let hint = "each line of a string starts and ends with `\"`";
            return mistake(0..line.len(), "this string has no closing quote", hint);
        };
        out.push_str(&line[at..at + plain]);
        at += plain;
        if line[at..].starts_with('\\') {
            let Some((character, length)) = escape(&line[at..]) else {
                let end = at + line[at..].chars().take(2).map(char::len_utf8).sum::<usize>();
                let hint = "write the character itself, or `\\\\` for a backslash";
                return mistake(at..end, "a PO file has no such escape", hint);
            };
            out.push(character);
            at += length;
            continue;
        }
        match line[at + 1..].trim_start() {
            "" => return Ok(()),
            rest if rest.starts_with('"') => at = line.len() - rest.len() + 1,
            _ => {
                let message = "this quote ends the string, but more follows it";
                return mistake(at..at + 1, message, "write `\\\"` for a quote inside a string");
            }
        }
    }
}

/// The character that the escape at the start of `text` stands for, and the escape's length.
fn escape(text: &str) -> Option<(char, usize)> {
    let letter = *text.as_bytes().get(1)?;
    let (start, radix, most) = match letter {
        b'0'..=b'7' => (1, 8, 3),
        b'x' => (2, 16, usize::MAX),
        _ => return ESCAPES.iter().find(|it| it.0 == letter).map(|it| (it.1, 2)),
    };
    let end = start + text[start..].chars().take(most).take_while(|it| it.is_digit(radix)).count();
    // A higher code is one byte of a character, in an encoding that nothing names.
    let code = u8::from_str_radix(&text[start..end], radix).ok().filter(u8::is_ascii)?;
    Some((code.into(), end))
}

/// Where `range` of what `strings` say is written in them.
pub(super) fn locate(strings: &str, range: Range<usize>) -> Range<usize> {
    let (mut at, mut said, mut is_inside, mut start) = (0, 0, false, None);
    while let Some(next) = strings[at..].chars().next() {
        if next == '"' || !is_inside {
            is_inside ^= next == '"';
            at += next.len_utf8();
            continue;
        }
        let escaped = (next == '\\').then(|| escape(&strings[at..])).flatten();
        let (character, length) = escaped.unwrap_or((next, next.len_utf8()));
        said += character.len_utf8();
        if said > range.start {
            let start = *start.get_or_insert(at);
            if said >= range.end {
                return start..if range.is_empty() { at } else { at + length };
            }
        }
        at += length;
    }
    let closing_quote = strings.rfind('"').unwrap_or(0);
    start.unwrap_or(closing_quote)..closing_quote
}

/// Without the quotes.
pub(super) fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match ESCAPES.iter().find(|it| it.1 == character) {
            Some((letter, _)) => out.extend(['\\', char::from(*letter)]),
            None if character.is_ascii_control() => _ = write!(out, "\\{:03o}", character as u8),
            None => out.push(character),
        }
    }
    out
}
