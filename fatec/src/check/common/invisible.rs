//! Characters that pass for a space or a parenthesis, or for nothing, but are letters to Fate.

use crate::diagnostic::category::SYNTAX;
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::source::{Sources, Span};

/// How many characters are searched for a partner, so that a long line of them takes linear time.
const PARTNER_WITHIN: usize = 1000;

/// What the character is called, and what was meant by it in code.
pub fn describe(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '\u{A0}' | '\u{2007}' | '\u{202F}' => ("a no-break space", " "),
        '\u{3000}' => ("a full-width space", " "),
        '\u{200B}' | '\u{2060}' | '\u{FEFF}' => ("a zero-width space", ""),
        '\u{200C}' | '\u{200D}' => ("a zero-width joining character", ""),
        '\u{AD}' => ("a soft hyphen", ""),
        '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            ("an invisible direction mark", "")
        }
        '（' => ("a full-width parenthesis", "("),
        '）' => ("a full-width parenthesis", ")"),
        _ if !character.is_ascii() && character.is_whitespace() => ("an unusual space", " "),
        _ => return None,
    })
}

/// The first such character in `text`, with its offset. Joiners belong in emoji and some scripts,
/// so they count only beside ASCII.
pub fn find(text: &str) -> Option<(usize, char)> {
    if text.is_ascii() {
        return None;
    }
    text.char_indices().find(|&(offset, character)| match character {
        '\u{200C}' | '\u{200D}' => text[..offset].chars().next_back().is_none_or(|c| c.is_ascii()),
        _ => describe(character).is_some(),
    })
}

/// The error for the first such character in `span`.
pub fn explain(sources: &Sources, span: Span) -> Option<Diagnostic> {
    let (offset, character) = find(sources.text(span))?;
    let (name, meant) = describe(character)?;
    let start = span.start + offset as u32;
    let span = Span { start, end: start + character.len_utf8() as u32, ..span };
    let hint = Hint::new(match meant {
        "" => "delete it".into(),
        " " => "replace it with an ordinary space".into(),
        _ => format!("replace it with `{meant}`"),
    });
    let code = format!("U+{:04X}", character as u32);
    let message = format!("{name} ({code}) stands in code, where Fate reads it as a letter");
    let error = Diagnostic::error(SYNTAX, span, message).label(format!("{code} is here"));
    Some(error.hint(hint.fix(retype(sources, span, character, meant))))
}

/// Replaces the character at `span`. A run of blanks goes as one, and a parenthesis takes its
/// partner on the same line with it.
fn retype(sources: &Sources, span: Span, character: char, meant: &str) -> Fix {
    let rest = &sources.file(span.file).text[span.start as usize..];
    let at = |offset: usize, length: usize| {
        let start = span.start + offset as u32;
        Span { start, end: start + length as u32, ..span }
    };
    if meant.trim().is_empty() {
        let count = rest.chars().take_while(|&other| other == character).count();
        let title = if meant.is_empty() { "Delete it" } else { "Write an ordinary space" };
        let run = at(0, count * character.len_utf8());
        return Fix::new(title, [TextEdit::replace(run, meant.repeat(count))]);
    }
    let mut fix = Fix::replace(span, meant);
    let mut depth = 0;
    let line = rest.char_indices().take_while(|&(_, other)| other != '\n');
    let partner = line.take(PARTNER_WITHIN).find(|&(_, other)| {
        depth += i32::from(matches!(other, '(' | '（')) - i32::from(matches!(other, ')' | '）'));
        depth <= 0
    });
    if let Some((offset @ 1.., '）')) = partner {
        fix.extend([TextEdit::replace(at(offset, '）'.len_utf8()), ")")]);
    }
    fix
}
