//! The lines that a story has lost, which the template keeps so that no other line gets their ids.
//!
//! They are obsolete entries inside its last comment. `msgmerge` would put plain obsolete entries
//! of a template before translators again.

use crate::source::FileId;
use crate::translation::po::{self, Entry, Po};

const HEADING: &str = "Lines that were removed. fatec keeps their ids here, in case they return.";

/// The entries that [`hide_removed`] has put away.
pub fn hidden(template: &Po) -> Vec<Entry> {
    let lines = template.last_comments.iter().skip_while(|it| *it != HEADING).skip(1);
    let text: String = lines.flat_map(|line| [line, "\n"]).collect();
    po::read(FileId(0), &text).0.entries.into_iter().filter(|entry| entry.is_obsolete).collect()
}

/// Puts the obsolete entries in the place of those that were hidden before.
pub fn hide_removed(template: &mut Po) {
    let removed = template.entries.extract_if(.., |entry| entry.is_obsolete);
    let entries = removed.map(|entry| Entry { flags: Vec::new(), ..entry }).collect();
    let text = Po { entries, ..Po::default() }.write();
    let comments = &mut template.last_comments;
    comments.truncate(comments.iter().take_while(|it| *it != HEADING).count());
    if !text.is_empty() {
        comments.extend([HEADING].into_iter().chain(text.lines()).map(str::to_owned));
    }
}
