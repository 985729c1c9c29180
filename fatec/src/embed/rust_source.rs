//! The Rust files around a macro's tokens, which alone show what the lexer dropped between them.

use std::collections::HashMap;
use std::fs;
use std::ops::Range;
use std::rc::Rc;

use proc_macro2::{LineColumn, Span};
use unicode_normalization::UnicodeNormalization;

use super::atom::Atom;

/// A token in its file.
#[derive(Clone)]
pub(super) struct Found {
    file: Rc<RustFile>,
    range: Range<usize>,
}

impl Found {
    pub fn before(&self) -> &str {
        &self.file.text[..self.range.start]
    }

    pub fn text(&self) -> &str {
        &self.file.text[self.range.clone()]
    }

    pub fn after(&self) -> &str {
        &self.file.text[self.range.end..]
    }

    /// Whether `next` starts `distance` bytes after this.
    pub fn is_followed_by(&self, next: &Found, distance: usize) -> bool {
        Rc::ptr_eq(&self.file, &next.file) && self.range.end + distance == next.range.start
    }
}

pub(super) struct RustFiles {
    on_disk: HashMap<String, Option<Rc<RustFile>>>,
    /// The macro call alone, padded to its place. A doctest has no other source.
    call: Option<Rc<RustFile>>,
}

impl RustFiles {
    pub fn new() -> Self {
        let (text, start) = (Span::call_site().source_text(), Span::call_site().start());
        let padding = "\n".repeat(start.line.saturating_sub(1)) + &" ".repeat(start.column);
        let call = text.map(|text| Rc::new(RustFile::new(&(padding + &text))));
        Self { on_disk: HashMap::new(), call }
    }

    /// `None` unless the token is really there: an editor's text may be newer than the disk's.
    pub fn find(&mut self, atom: &Atom) -> Option<Found> {
        let read =
            || Some(Rc::new(RustFile::new(&fs::read_to_string(atom.span.local_file()?).ok()?)));
        let in_call = atom.file == Span::call_site().file();
        let on_disk = self.on_disk.entry(atom.file.clone()).or_insert_with(read);
        self.call.iter().filter(|_| in_call).chain(on_disk.as_ref()).find_map(|file| {
            let range = file.offset(atom.start)?..file.offset(atom.end)?;
            let there = file.text.get(range.clone())?;
            let is_there = there == atom.typed || there.nfc().eq(atom.typed.chars());
            is_there.then(|| Found { file: Rc::clone(file), range })
        })
    }
}

struct RustFile {
    text: String,
    /// The offset of every character, and of the end.
    offsets: Vec<usize>,
    /// Indices into `offsets`.
    line_starts: Vec<usize>,
}

impl RustFile {
    fn new(saved: &str) -> Self {
        let text = saved.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
        let offsets = text.char_indices().map(|(offset, _)| offset).chain([text.len()]).collect();
        let breaks = text.chars().zip(1..).filter(|&(character, _)| character == '\n');
        let line_starts = [0].into_iter().chain(breaks.map(|(_, next)| next)).collect();
        Self { text, offsets, line_starts }
    }

    fn offset(&self, place: LineColumn) -> Option<usize> {
        self.offsets.get(self.line_starts.get(place.line.checked_sub(1)?)? + place.column).copied()
    }
}

/// The white space and comments at the start of some Rust source.
#[derive(Default)]
pub(super) struct Gap<'a> {
    pub length: usize,
    /// Whatever is not plain white space, each piece with its offset.
    pub dropped: Vec<(usize, &'a str)>,
}

impl<'a> Gap<'a> {
    pub fn at_start_of(source: &'a str) -> Self {
        let mut gap = Self::default();
        loop {
            let rest = source[gap.length..].trim_start_matches([' ', '\t', '\r', '\n']);
            gap.length = source.len() - rest.len();
            let length = match rest.chars().next() {
                _ if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
                _ if rest.starts_with("/*") => length_of_block_comment(rest.as_bytes()),
                Some(
                    blank @ ('\u{B}' | '\u{C}' | '\u{85}' | '\u{200E}' | '\u{200F}' | '\u{2028}'
                    | '\u{2029}'),
                ) => blank.len_utf8(),
                _ => return gap,
            };
            gap.dropped.push((gap.length, &rest[..length]));
            gap.length += length;
        }
    }
}

fn length_of_block_comment(source: &[u8]) -> usize {
    let (mut depth, mut rest) = (1, &source[2..]);
    while depth > 0 {
        (depth, rest) = match rest {
            [b'/', b'*', more @ ..] => (depth + 1, more),
            [b'*', b'/', more @ ..] => (depth - 1, more),
            [_, more @ ..] => (depth, more),
            [] => break,
        };
    }
    source.len() - rest.len()
}
