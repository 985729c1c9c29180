//! The files of a story, and places in them.

mod code_page;
pub(crate) mod decode;
pub(crate) mod encoding;
mod files;
mod search;
mod walk;

pub use decode::{Undecodable, decode};
pub(crate) use files::normalise;
pub use files::{Disk, Files, MemoryFiles};
pub(crate) use search::{find, similar_path};
pub use walk::stories_under;

use std::path::PathBuf;

/// How many bytes lie between two entries of `SourceFile::characters_before`.
const STRIDE: usize = 128;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u32);

/// A range of bytes in the decoded text of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of `self` to the end of `last`, which is in the same file.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start.min(last.start), end: self.end.max(last.end), ..self }
    }

    pub fn holds(self, part: Span) -> bool {
        self.file == part.file && self.start <= part.start && part.end <= self.end
    }

    /// What lies between the end of `self` and the start of `next`.
    pub fn gap_to(self, next: Span) -> Span {
        Span { start: self.end, end: next.start, ..self }
    }
}

/// A line and a column in characters, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub line: u32,
    pub column: u32,
}

#[derive(Debug)]
pub struct SourceFile {
    /// The path as messages show it.
    pub name: String,
    /// Where it was read from; a story written inside Rust has no path.
    pub path: Option<PathBuf>,
    /// Decoded, with every line end as LF.
    pub text: String,
    line_starts: Vec<u32>,
    /// For every `STRIDE` bytes, so that finding a column costs the same on a line of any length.
    characters_before: Vec<u32>,
}

impl SourceFile {
    pub fn line_count(&self) -> u32 {
        self.line_starts.len() as u32
    }

    /// The line, counted from 1, that holds the byte at `offset`.
    pub fn line_at(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    /// The bytes of a line, counted from 1, without its line end.
    pub fn line_range(&self, line: u32) -> std::ops::Range<usize> {
        let next = self.line_starts.get(line as usize);
        let end = next.map_or(self.text.len(), |&next| next as usize - 1);
        self.line_starts[line as usize - 1] as usize..end
    }

    /// The comments on the lines right above that of `offset`, in order, without their semicolons.
    pub fn comments_above(&self, offset: u32) -> Vec<&str> {
        let above = (1..self.line_at(offset)).rev().map(|line| &self.text[self.line_range(line)]);
        let comments = above.map_while(|line| line.trim().strip_prefix(";;"));
        let mut comments: Vec<_> = comments.map(|it| it.trim_start_matches(';')).collect();
        comments.reverse();
        comments
    }

    fn count_characters(&self, offset: u32) -> u32 {
        let block = offset as usize / STRIDE;
        let rest = &self.text.as_bytes()[block * STRIDE..offset as usize];
        self.characters_before[block] + characters_in(rest)
    }
}

/// How many characters start in this piece of UTF-8.
fn characters_in(bytes: &[u8]) -> u32 {
    if bytes.is_ascii() {
        return bytes.len() as u32;
    }
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32
}

/// Every file that a story has read.
#[derive(Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    pub fn add(&mut self, name: String, path: Option<PathBuf>, text: String) -> FileId {
        let breaks = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        let totals = text.as_bytes().chunks(STRIDE).scan(0, |total, block| {
            *total += characters_in(block);
            Some(*total)
        });
        let characters_before = std::iter::once(0).chain(totals).collect();
        self.files.push(SourceFile { name, path, text, line_starts, characters_before });
        FileId(self.files.len() as u32 - 1)
    }

    pub fn rename(&mut self, name: impl Fn(&SourceFile) -> String) {
        for file in &mut self.files {
            file.name = name(file);
        }
    }

    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize]
    }

    /// In the order of their ids.
    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    pub fn text(&self, span: Span) -> &str {
        &self.file(span.file).text[span.start as usize..span.end as usize]
    }

    /// The parts of `span` between each `separator`, such as the steps of `hero.bag.0`.
    pub fn split(&self, span: Span, separator: char) -> impl Iterator<Item = Span> {
        self.text(span).split(separator).scan(span.start, move |start, part| {
            let part = Span { start: *start, end: *start + part.len() as u32, ..span };
            *start = part.end + separator.len_utf8() as u32;
            Some(part)
        })
    }

    /// Where `span` starts.
    pub fn locate(&self, span: Span) -> Location {
        let file = self.file(span.file);
        let line = file.line_at(span.start) as usize;
        let line_start = file.count_characters(file.line_starts[line - 1]);
        Location { line: line as u32, column: file.count_characters(span.start) - line_start + 1 }
    }
}
