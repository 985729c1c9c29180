//! Brings the template and the translations up to date with the story.

use std::collections::HashMap;

use super::ids::{Record, hidden, hide_removed, option_paths, removal_note};
use super::line::Line;
use super::note::note;
use super::po::{Entry, Po};
use crate::program::Program;
use crate::source::{FileId, Sources};

/// It makes Weblate check a translation's placeholders, and its tags as XML.
const FLAGS: [&str; 2] = ["icu-message-format", "icu-flags:xml"];
/// The header that names the language of the story itself.
pub const SOURCE_LANGUAGE: &str = "X-Source-Language";
/// The header of the template that lists the translations.
pub const LANGUAGES: &str = "X-Languages";

/// An untranslated entry for each line. `name_of` says what the comments call a file.
pub fn entries(
    lines: &[Line],
    program: &Program,
    sources: &Sources,
    name_of: &dyn Fn(FileId) -> String,
) -> Vec<Entry> {
    let mut names = HashMap::new();
    let entry = |(line, path): (&Line, String)| {
        let mut notes = Record::of_line(line, &path).notes();
        notes.extend(note(line, sources).map(|note| format!("Note: {note}")));
        notes.extend(line.hints.iter().cloned());
        let place = line.span.map(|span| {
            let name = names.entry(span.file).or_insert_with(|| name_of(span.file));
            format!("{name}:{}", sources.locate(span).line)
        });
        Entry {
            context: Some(line.id.clone()),
            source: line.source.clone(),
            notes,
            places: place.unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" "),
            flags: FLAGS.map(String::from).into(),
            ..Entry::default()
        }
    };
    lines.iter().zip(option_paths(lines, program)).map(entry).collect()
}

/// The template keeps every line that was removed, so that no other line gets its id.
pub fn template(catalogue: &Po, entries: &[Entry]) -> Po {
    let mut old = catalogue.clone();
    // An entry that stays has all its notes replaced, so only one that is removed keeps this.
    let mut last = HashMap::new();
    for (entry, was) in old.entries.iter_mut().zip(&catalogue.entries) {
        let record = Record::of_entry(was).filter(|_| !was.is_obsolete);
        entry.notes.extend(record.and_then(|it| last.insert(it.owner, it.id)).map(removal_note));
    }
    old.entries.extend(hidden(catalogue));
    let mut new = merge(&old, entries);
    hide_removed(&mut new);
    set_headers(&mut new, &[(SOURCE_LANGUAGE, "en")]);
    new
}

/// What a translation tells of a template that has been lost.
pub fn recovered_template(translation: &Po) -> Po {
    let untranslated = |entry: &Entry| {
        let Entry { context, source, notes, is_obsolete, .. } = entry.clone();
        Entry { context, source, notes, is_obsolete, ..Entry::default() }
    };
    let mut po =
        Po { entries: translation.entries.iter().map(untranslated).collect(), ..Po::default() };
    po.set_header(SOURCE_LANGUAGE, translation.header(SOURCE_LANGUAGE).unwrap_or_default());
    po
}

/// A language keeps each removed line for which a translator has written anything.
pub fn translation(old: &Po, entries: &[Entry], language: &str, template: &Po) -> Po {
    let mut new = merge(old, entries);
    new.entries.retain(|entry| !entry.is_obsolete || has_work(entry));
    set_headers(&mut new, &[("Language", &language.replace('-', "_"))]);
    new.set_header(SOURCE_LANGUAGE, template.header(SOURCE_LANGUAGE).unwrap_or_default());
    new
}

fn has_work(entry: &Entry) -> bool {
    !entry.translation.is_empty() || !entry.comments.is_empty()
}

fn merge(old: &Po, entries: &[Entry]) -> Po {
    let mut by_id: HashMap<_, Vec<_>> = HashMap::new();
    let mut by_source = HashMap::new();
    for (index, entry) in old.entries.iter().enumerate() {
        by_id.entry(&entry.context).or_default().push(index);
        if !entry.translation.is_empty() {
            by_source.entry(&entry.source).or_insert(&entry.translation);
        }
    }
    let mut is_used = vec![false; old.entries.len()];
    let mut merged = Vec::with_capacity(entries.len());
    for today in entries {
        // Gettext forbids an obsolete entry with the id and the source of another.
        let rank =
            |it: &&usize| (old.entries[**it].source != today.source, old.entries[**it].is_obsolete);
        merged.push(match by_id.get(&today.context).and_then(|it| it.iter().min_by_key(rank)) {
            Some(&index) => {
                is_used[index] = true;
                carried_over(&old.entries[index], today)
            }
            // A new line is offered the translation of its twin, for a translator to confirm.
            None => match by_source.get(&today.source) {
                Some(&twin) => Entry { translation: twin.clone(), is_fuzzy: true, ..today.clone() },
                None => today.clone(),
            },
        });
    }
    let mut removed: Vec<_> = old.entries.iter().zip(is_used).filter(|it| !it.1).collect();
    removed.sort_by_key(|(entry, _)| !entry.is_obsolete);
    merged.extend(removed.into_iter().map(|(entry, _)| match entry.is_obsolete {
        true => entry.clone(),
        false => Entry { is_obsolete: true, places: String::new(), ..entry.clone() },
    }));
    Po { head: old.head.clone(), entries: merged, last_comments: old.last_comments.clone() }
}

fn carried_over(old: &Entry, today: &Entry) -> Entry {
    let Entry { source, notes, places, flags, .. } = today.clone();
    let mut entry = Entry { source, notes, places, is_obsolete: false, ..old.clone() };
    entry.flags.extend(flags.into_iter().filter(|flag| !old.flags.contains(flag)));
    if old.source != today.source && !old.translation.is_empty() {
        // After a second rewording, it is still the first wording that was translated.
        let translated =
            old.previous_source.as_ref().filter(|_| old.is_fuzzy).unwrap_or(&old.source);
        entry.previous_source = Some(translated.clone()).filter(|it| *it != today.source);
        entry.previous_context = None;
        entry.is_fuzzy = true;
    }
    entry
}

/// Adds those that are missing, and those without which `msgfmt -c` complains.
fn set_headers(po: &mut Po, own: &[(&str, &str)]) {
    let usual = [
        ("Project-Id-Version", ""),
        ("PO-Revision-Date", ""),
        ("Last-Translator", ""),
        ("Language-Team", ""),
        ("Language", ""),
        ("MIME-Version", "1.0"),
        ("Content-Type", ""),
        ("Content-Transfer-Encoding", "8bit"),
    ];
    for (name, value) in usual.iter().chain(own) {
        if po.header(name).is_none_or(|old| old.is_empty() && !value.is_empty()) {
            po.set_header(name, value);
        }
    }
    if !po.header("Content-Type").is_some_and(|it| it.to_ascii_uppercase().contains("UTF-8")) {
        po.set_header("Content-Type", "text/plain; charset=UTF-8");
    }
}

/// Whether writing `new` would only undo what gettext's tools and editors do to a file: they wrap
/// comments, and drop the headers and flags that they do not know.
pub fn says_the_same(old: &Po, new: &Po) -> bool {
    fn words(entry: &Entry) -> impl Iterator<Item = char> {
        entry.notes.iter().flat_map(|note| note.chars()).filter(|it| !it.is_whitespace())
    }
    let is_same = |(old, new): (&Entry, &Entry)| {
        let (notes, flags) = (old.notes.clone(), old.flags.clone());
        words(old).eq(words(new)) && *old == Entry { notes, flags, ..new.clone() }
    };
    let has_headers = |name| old.header(name).is_none_or(|it| new.header(name) == Some(it));
    old.head.is_some()
        && ["Content-Type", SOURCE_LANGUAGE, LANGUAGES].into_iter().all(has_headers)
        && old.entries.len() == new.entries.len()
        && old.entries.iter().zip(&new.entries).all(is_same)
}
