//! A transcript as a test: how to start the player, what to answer, and what to expect.

use std::fmt::Write;
use std::time::Duration;

use similar::{ChangeTag, TextDiff};

use crate::cli::terminal::{self, Stream};

const CONTEXT_LINES: usize = 2;
const MAX_DIFF_LINES: usize = 40;

#[derive(Default)]
pub struct Transcript {
    /// The lines at the top that start with `#`.
    pub header: String,
    /// The rest, with every line ended by LF.
    pub events: String,
}

impl Transcript {
    /// Editors add byte-order marks, CRLF and blank lines at the end. None of them is an event.
    pub fn parse(text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']);
        let mut transcript = Self::default();
        for line in text.lines() {
            let is_header =
                transcript.events.is_empty() && (line.starts_with('#') || line.is_empty());
            let part = if is_header { &mut transcript.header } else { &mut transcript.events };
            part.extend([line, "\n"]);
        }
        transcript
    }

    /// What follows `# NAME ` on each such line.
    fn settings(&self, name: &str) -> impl DoubleEndedIterator<Item = &str> {
        self.header.lines().filter_map(move |line| {
            line.strip_prefix('#')?.trim_start().strip_prefix(name)?.strip_prefix(' ')
        })
    }

    pub fn player_arguments(&self) -> Vec<String> {
        let seed = self.settings("seed").next_back().unwrap_or("1").trim();
        let mut arguments = vec!["--transcript".into(), format!("--seed={seed}")];
        arguments.extend(self.settings("set").map(|it| format!("--set={}", unescape(it))));
        arguments
    }

    /// The save from which it goes on, if any.
    pub fn save(&self) -> Result<Option<Vec<u8>>, &'static str> {
        let digits = self.settings("load").next_back();
        let bytes = |digits: &str| from_hex(digits.trim());
        digits.map(|it| bytes(it).ok_or("its `# load` line should read `# load HEX`")).transpose()
    }

    /// A line that the story itself ends with CR cannot be told from one that an editor did.
    pub fn holds_for(&self, played: &str) -> bool {
        let bare = |line| str::trim_end_matches(line, '\r');
        self.events.lines().map(bare).eq(played.lines().map(bare))
    }

    pub fn answers(&self) -> String {
        let answers = self.events.lines().filter_map(|line| line.strip_prefix('>'));
        answers.flat_map(|answer| [answer.strip_prefix(' ').unwrap_or(answer), "\n"]).collect()
    }

    /// How `played` departs from it, with the transcript's line numbers.
    pub fn diff(&self, played: &str) -> String {
        let diff =
            TextDiff::configure().timeout(Duration::from_secs(1)).diff_lines(&*self.events, played);
        let first_line = self.header.lines().count() + 1;
        let mut lines = Vec::new();
        for hunk in diff.grouped_ops(CONTEXT_LINES) {
            if !lines.is_empty() {
                lines.push("    ...".to_owned());
            }
            for change in hunk.iter().flat_map(|operation| diff.iter_changes(operation)) {
                let number = change.old_index().map(|index| (index + first_line).to_string());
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
}

fn unescape(setting: &str) -> String {
    let parts = setting.split(r"\\").map(|part| part.replace(r"\n", "\n").replace(r"\r", "\r"));
    parts.collect::<Vec<_>>().join(r"\")
}

fn from_hex(digits: &str) -> Option<Vec<u8>> {
    let byte = |at| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok();
    (0..digits.len()).step_by(2).map(byte).collect()
}

/// A line that a terminal will show and not obey.
pub fn visible(line: &str) -> String {
    let mut shown = String::new();
    for character in line.trim_end_matches('\n').chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
