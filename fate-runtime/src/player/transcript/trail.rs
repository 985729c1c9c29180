//! The recording that `fatec run --watch` keeps: a transcript with a save before each question.

use super::header::{from_hex, to_hex};

const MARK: &str = "# at ";

/// The line before a question: its save, and the code of the language in which it is shown.
pub fn mark(save: &[u8], language: &str) -> String {
    format!("{MARK}{} {language}\n", to_hex(save))
}

/// The language of the last question.
pub fn last_language(trail: &str) -> Option<&str> {
    Some(trail.lines().rev().find_map(|line| line.strip_prefix(MARK))?.split_once(' ')?.1)
}

/// Where the last question that was answered starts, and its save.
pub fn last_turn(trail: &str) -> Option<(usize, Vec<u8>)> {
    let start = trail[..trail.rfind("\n>")?].rfind(&format!("\n{MARK}"))? + 1;
    Some((start, from_hex(trail[start + MARK.len()..].split(' ').next()?)?))
}

/// The plain transcript.
pub fn without_saves(trail: &str) -> String {
    trail.split_inclusive('\n').filter(|line| !line.starts_with(MARK)).collect()
}
