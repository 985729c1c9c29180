//! Keeps what a story holds from acting on the terminal, and shows what cannot be seen.

use std::fmt::Write;

/// The most characters of one message, which may quote a word of any length.
const LONGEST_MESSAGE: usize = 1000;

/// Whether a terminal would obey the character instead of showing it.
pub(super) fn is_control(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}'
        )
}

/// Whether it looks like a space or like nothing, though Fate reads it as a letter.
pub(super) fn is_invisible(character: char) -> bool {
    character.is_whitespace() && !character.is_ascii()
        || matches!(character, '\u{AD}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

pub(super) fn push_code(text: &mut String, character: char) {
    _ = write!(text, "<U+{:04X}>", u32::from(character));
}

/// One line that is safe to print.
pub(super) fn line(text: &str) -> String {
    let length = text.chars().count();
    let left_out = LONGEST_MESSAGE / 2..length.saturating_sub(LONGEST_MESSAGE / 2);
    let mut result = String::new();
    for (index, character) in text.chars().enumerate() {
        if left_out.contains(&index) {
            result.extend((index == left_out.start).then_some('…'));
        } else if is_control(character) || is_invisible(character) {
            push_code(&mut result, character);
        } else {
            result.push(character);
        }
    }
    result
}

/// As [`line`], but it keeps line ends.
pub(crate) fn lines(text: &str) -> String {
    text.split('\n').map(line).collect::<Vec<_>>().join("\n")
}

/// Unusual spaces stay as they are, so that an editor can open the file.
pub(super) fn file_name(name: &str) -> String {
    if name.contains(is_control) { line(name) } else { name.into() }
}
