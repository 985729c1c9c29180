//! Gettext's PO files, as far as a story needs them: UTF-8, and no `msgid_plural`.

mod read;
mod string;
mod write;

pub use read::{MAX_SIZE, open, read};

use std::collections::HashMap;
use std::ops::Range;

use crate::source::{Sources, Span};

#[derive(Clone, Debug, Default)]
pub struct Po {
    /// The entry with an empty `msgid`, whose translation holds the headers.
    pub head: Option<Entry>,
    pub entries: Vec<Entry>,
    /// The translator's comments after the last entry.
    pub last_comments: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// `msgctxt`: the id of a line.
    pub context: Option<String>,
    /// `msgid`
    pub source: String,
    /// `msgstr`
    pub translation: String,
    pub is_fuzzy: bool,
    pub is_obsolete: bool,
    /// `#`: what the translator has noted.
    pub comments: Vec<String>,
    /// `#.`: what fatec tells the translator.
    pub notes: Vec<String>,
    /// `#:`, with a space between two.
    pub places: String,
    /// `#,`, without `fuzzy`.
    pub flags: Vec<String>,
    /// `#| msgctxt`
    pub previous_context: Option<String>,
    /// `#| msgid`: the source that was translated.
    pub previous_source: Option<String>,
    /// The strings of `msgstr`, with their quotes.
    pub span: Span,
    /// All of its lines. It is empty if the entry was not read from a file.
    pub extent: Span,
}

impl Po {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.head.as_ref()?.translation.lines().find_map(|line| header_value(line, name))
    }

    /// The entries that are not obsolete, by their ids.
    pub fn by_id(&mut self) -> HashMap<String, &mut Entry> {
        let live = self.entries.iter_mut().filter(|entry| !entry.is_obsolete);
        live.filter_map(|entry| Some((entry.context.clone()?, entry))).collect()
    }

    /// Replaces a header, or adds it after the others.
    pub fn set_header(&mut self, name: &str, value: &str) {
        let headers = &mut self.head.get_or_insert_default().translation;
        let header = format!("{name}: {value}");
        let mut lines: Vec<_> = headers.lines().collect();
        match lines.iter_mut().find(|line| header_value(line, name).is_some()) {
            Some(line) => *line = &header,
            None => lines.push(&header),
        }
        *headers = lines.join("\n") + "\n";
    }
}

fn header_value<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    let (key, value) = line.split_once(':')?;
    key.trim().eq_ignore_ascii_case(name).then(|| value.trim())
}

impl Entry {
    /// Takes a translation of today's source.
    pub fn translate(&mut self, translation: String) {
        (self.translation, self.is_fuzzy) = (translation, false);
        (self.previous_context, self.previous_source) = (None, None);
    }

    /// Where some bytes of the translation are in the file, past its escapes and line breaks.
    pub fn span_at(&self, sources: &Sources, range: Range<usize>) -> Span {
        let found = string::locate(sources.text(self.span), range);
        let at = |offset: usize| self.span.start + offset as u32;
        Span { start: at(found.start), end: at(found.end), ..self.span }
    }
}
