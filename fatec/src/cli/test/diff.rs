//! Shows how a playthrough differs from its transcript.

use std::fmt::Write;
use std::time::Duration;

use fate_runtime::player::transcript::Transcript;
use similar::{ChangeTag, TextDiff};

use crate::cli::terminal::{self, Stream, visible};

const CONTEXT_LINES: usize = 2;
const MAX_DIFF_LINES: usize = 40;
/// After this, a rougher difference serves.
const TIME_LIMIT: Duration = Duration::from_secs(1);

/// How many lines are in only one of the two.
pub fn distance(expected: &Transcript, played: &str) -> usize {
    let (old, new) = comparable(expected, played);
    let diff = TextDiff::configure().timeout(TIME_LIMIT).diff_slices(&old, &new);
    diff.iter_all_changes().filter(|change| change.tag() != ChangeTag::Equal).count()
}

/// How `played` departs from `expected`, with the transcript's line numbers.
pub fn diff(expected: &Transcript, played: &str) -> String {
    let (old, new) = comparable(expected, played);
    let diff = TextDiff::configure().timeout(TIME_LIMIT).diff_slices(&old, &new);
    let numbers: Vec<_> = expected.lines().map(|(number, _)| number).collect();
    let mut lines = Vec::new();
    for hunk in diff.grouped_ops(CONTEXT_LINES) {
        if !lines.is_empty() {
            lines.push("    ...".to_owned());
        }
        for change in hunk.iter().flat_map(|operation| diff.iter_changes(operation)) {
            let number = change.old_index().map(|index| numbers[index].to_string());
            let text = format!("{} {}", change.tag(), visible(change.value()));
            let text = match change.tag() {
                ChangeTag::Equal => text,
                ChangeTag::Delete => Stream::Out.paint(terminal::BAD, text),
                ChangeTag::Insert => Stream::Out.paint(terminal::GOOD, text),
            };
            lines.push(format!("{:>7} {text}", number.unwrap_or_default()));
        }
    }
    let left_out = lines.len().saturating_sub(MAX_DIFF_LINES);
    lines.truncate(MAX_DIFF_LINES);
    let mut shown = lines.join("\n");
    if left_out > 0 {
        let _ = write!(shown, "\n    ... and {}", terminal::count(left_out, "line", "lines"));
    }
    shown
}

fn comparable<'a>(expected: &'a Transcript, played: &'a str) -> (Vec<&'a str>, Vec<&'a str>) {
    let old = expected.lines().map(|(_, line)| line.trim_end());
    (old.collect(), played.lines().map(str::trim_end).collect())
}
