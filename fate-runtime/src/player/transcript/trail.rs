//! The recording that `fatec run --watch` keeps: a transcript with a save before each question.

use super::header::{from_hex, to_hex};

const MARK: &str = "# at ";

/// Writes the save of the question that comes next.
pub fn write_save(out: &mut String, save: &[u8]) {
    out.extend([MARK, &to_hex(save), "\n"]);
}

/// Where the last question that was answered starts, and its save.
pub fn last_turn(trail: &str) -> Option<(usize, Vec<u8>)> {
    let start = trail[..trail.rfind("\n>")?].rfind(&format!("\n{MARK}"))? + 1;
    Some((start, from_hex(trail[start + MARK.len()..].lines().next()?)?))
}

/// The plain transcript.
pub fn without_saves(trail: &str) -> String {
    trail.split_inclusive('\n').filter(|line| !line.starts_with(MARK)).collect()
}
