//! What a catalogue's comments say of a line, for translators and for following it through edits.

use crate::translation::line::{Line, LineKind};
use crate::translation::po::Entry;

const KINDS: [(LineKind, &str); 7] = [
    (LineKind::Paragraph, "Paragraph"),
    (LineKind::Label, "Label"),
    (LineKind::Prompt, "Prompt"),
    (LineKind::Text, "Text"),
    (LineKind::Name, "Speaker's name"),
    (LineKind::Variant, "Variant of an enumeration"),
    (LineKind::Phrase, "Phrase of the player"),
];
const IN_SEQUENCE: &str = " in the sequence ";
const SPEAKER: &str = "Speaker: ";
const IN_OPTION: &str = "In option ";
const REMOVED_AFTER: &str = "Removed after ";

/// A line of today's story, or of the story that the catalogue was written from.
#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub id: &'a str,
    pub kind: LineKind,
    pub owner: &'a str,
    pub speaker: Option<&'a str>,
    /// As [`option_paths`](super::option_paths) gives it.
    pub path: &'a str,
    pub source: &'a str,
    pub is_removed: bool,
}

impl<'a> Record<'a> {
    pub fn of_line(line: &'a Line, path: &'a str) -> Self {
        let Line { id, kind, owner, source, speaker, .. } = line;
        Self {
            id,
            kind: *kind,
            owner,
            speaker: speaker.as_deref(),
            path,
            source,
            is_removed: false,
        }
    }

    /// If some tool has dropped the comments, the id tells what it can.
    pub fn of_entry(entry: &'a Entry) -> Option<Self> {
        let id = entry.context.as_deref()?;
        let described = entry.notes.first().and_then(|note| {
            let (noun, owner) = note.split_once(IN_SEQUENCE).unwrap_or((note, ""));
            Some((KINDS.iter().find(|it| it.1 == noun)?.0, owner))
        });
        let (kind, owner) = described.unwrap_or_else(|| match stem(id) {
            Some(owner) => (LineKind::Paragraph, owner),
            None => (LineKind::Name, ""),
        });
        let after = |start| entry.notes.iter().take(3).find_map(|note| note.strip_prefix(start));
        let (speaker, path) = (after(SPEAKER), after(IN_OPTION).unwrap_or_default());
        Some(Self {
            id,
            kind,
            owner,
            speaker,
            path,
            source: &entry.source,
            is_removed: entry.is_obsolete,
        })
    }

    /// The comments that an entry must start with.
    pub fn notes(&self) -> Vec<String> {
        let noun = KINDS.iter().find(|it| it.0 == self.kind).map_or("", |it| it.1);
        let what = match self.owner {
            "" => noun.to_owned(),
            owner => format!("{noun}{IN_SEQUENCE}{owner}"),
        };
        let option = (!self.path.is_empty()).then(|| format!("{IN_OPTION}{}", self.path));
        let speaker = self.speaker.map(|name| format!("{SPEAKER}{name}"));
        [Some(what), option, speaker].into_iter().flatten().collect()
    }

    /// What twins have in common.
    pub(super) fn reading(&self) -> (&'a str, Option<&'a str>) {
        (self.source, self.speaker)
    }

    /// Whether its id is made of a declared name, and not of its words.
    pub fn is_named(&self) -> bool {
        matches!(self.kind, LineKind::Name | LineKind::Variant | LineKind::Phrase)
    }
}

/// The last comment of a removed line: the id of the one before it in its sequence.
pub fn removal_note(predecessor: &str) -> String {
    format!("{REMOVED_AFTER}{predecessor}")
}

pub(super) fn predecessor(entry: &Entry) -> Option<&str> {
    entry.notes.last()?.strip_prefix(REMOVED_AFTER)
}

/// An id without its hash, if it has one.
pub(super) fn stem(id: &str) -> Option<&str> {
    let is_hash = |it: &str| it.len() == 8 && it.bytes().all(|byte| byte.is_ascii_hexdigit());
    id.rsplit_once('-').filter(|(_, hash)| is_hash(hash)).map(|(stem, _)| stem)
}
