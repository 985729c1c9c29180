//! Characters that pass for a space or a parenthesis, or for nothing, but are letters to Fate.

use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::SYNTAX;
use crate::source::Span;

const RETYPE_SPACE: &str = "replace it with an ordinary space";
const DELETE: &str = "delete it";

/// What the character is called, and what to do about it in code.
pub fn describe(character: char) -> Option<(&'static str, &'static str)> {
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
pub fn find(text: &str) -> Option<(usize, char)> {
    if text.is_ascii() {
        return None;
    }
    text.char_indices().find(|&(offset, character)| match character {
        '\u{200C}' | '\u{200D}' => text[..offset].chars().next_back().is_none_or(|c| c.is_ascii()),
        _ => describe(character).is_some(),
    })
}

/// The error for the first such character in `text`, which is the source of `span`.
pub fn explain(text: &str, span: Span) -> Option<Diagnostic> {
    let (offset, character) = find(text)?;
    let (name, hint) = describe(character)?;
    let start = span.start + offset as u32;
    let span = Span { start, end: start + character.len_utf8() as u32, ..span };
    let code = format!("U+{:04X}", character as u32);
    let message = format!("{name} ({code}) stands in code, where Fate reads it as a letter");
    Some(Diagnostic::error(SYNTAX, span, message).label(format!("{code} is here")).hint(hint))
}
