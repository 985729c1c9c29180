//! How far each language has come.

use fatec::translation::po::{Entry, Po};
use fatec::translation::{Line, LineKind};

use crate::cli::terminal::count;

pub fn of_story(lines: &[Line]) -> String {
    let phrases = lines.iter().filter(|line| line.kind == LineKind::Phrase).count();
    let lines = count(lines.len() - phrases, "line", "lines");
    format!("The story has {lines}, and the player {}.\n", count(phrases, "phrase", "phrases"))
}

/// `po` is up to date, so it starts with an entry for each line.
pub fn of_language(code: &str, lines: &[Line], po: &Po) -> String {
    let [story, player] = [false, true].map(|is_phrase| {
        let entries = lines.iter().zip(&po.entries);
        let entries = entries.filter(|(line, _)| (line.kind == LineKind::Phrase) == is_phrase);
        tally(&entries.map(|(_, entry)| entry).collect::<Vec<_>>())
    });
    format!("{code}: {story}; the player's phrases: {player}\n")
}

fn tally(entries: &[&Entry]) -> String {
    let written = || entries.iter().filter(|entry| !entry.translation.is_empty());
    let fuzzy = written().filter(|entry| entry.is_fuzzy).count();
    let (done, all) = (written().count() - fuzzy, entries.len());
    // It rounds down, so that 100% means all.
    let percent = (done * 100).checked_div(all).unwrap_or(100);
    let fuzzy = if fuzzy == 0 { String::new() } else { format!(", {fuzzy} fuzzy") };
    format!("{done} of {all} translated ({percent}%){fuzzy}")
}
