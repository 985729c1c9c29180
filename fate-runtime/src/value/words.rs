//! The built-ins on strings and texts. Sizes and bounds count code points.

use super::{List, Str, Text};
use crate::trap::{At, Trap, Trapped};

/// `string:size`.
#[inline]
pub fn string_size(string: &str) -> i64 {
    string.chars().count() as i64
}

/// `string:slice`.
pub fn string_slice(from: Option<i64>, before: Option<i64>, string: &str) -> Str {
    let (start, end) = (offset(string, from, 0), offset(string, before, string.len()));
    if start <= end {
        return string[start..end].into();
    }
    // Backwards, the character at `from` is included and the one at `before` is not.
    let after = |offset: usize| offset + string[offset..].chars().next().map_or(0, char::len_utf8);
    string[after(end)..after(start)].chars().rev().collect::<String>().into()
}

/// The byte at which a bound falls. It reads no further than the bound, from its own end.
fn offset(string: &str, bound: Option<i64>, default: usize) -> usize {
    let Some(bound) = bound else { return default };
    let count = usize::try_from(bound.unsigned_abs()).unwrap_or(usize::MAX).min(string.len());
    let bytes = string.as_bytes();
    if bound >= 0 {
        if bytes[..count].is_ascii() {
            return count;
        }
        string.char_indices().nth(count).map_or(string.len(), |(offset, _)| offset)
    } else {
        if bytes[bytes.len() - count..].is_ascii() {
            return bytes.len() - count;
        }
        string.char_indices().nth_back(count - 1).map_or(0, |(offset, _)| offset)
    }
}

/// `string:concat`.
pub fn concat(strings: &[&str], at: At) -> Trapped<Str> {
    Str::joined("", strings.iter().copied()).map_err(|cause| Trap::new(cause, at))
}

/// `string:join`.
pub fn join(link: &str, strings: &List<Str>, at: At) -> Trapped<Str> {
    Str::joined(link, strings.iter().map(Str::as_str)).map_err(|cause| Trap::new(cause, at))
}

/// `string:split`: it keeps empty pieces, and an empty link gives the characters.
pub fn split(link: &str, string: &str, at: At) -> Trapped<List<Str>> {
    let mut pieces = List::new();
    match *link.as_bytes() {
        [] => pieces.add_all(string.matches(|_| true).map(Str::from), at)?,
        [byte] => pieces.add_all(string.split(char::from(byte)).map(Str::from), at)?,
        _ => pieces.add_all(string.split(link).map(Str::from), at)?,
    }
    Ok(pieces)
}

/// `string:upper`.
pub fn upper(string: &str) -> Str {
    string.to_uppercase().into()
}

/// `string:lower`.
pub fn lower(string: &str) -> Str {
    string.to_lowercase().into()
}

/// `join_text`.
pub fn join_text<E: Clone>(texts: &List<Text<E>>, link: &Text<E>, at: At) -> Trapped<Text<E>> {
    Text::joined(link, texts.iter()).map_err(|cause| Trap::new(cause, at))
}
