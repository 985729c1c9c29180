//! Between offsets in bytes and the protocol's positions, whose columns count UTF-16 units.
//! A position past the end of its line, or of the text, means that end.

use std::cell::Cell;

use lsp_types::{Position, Range, TextEdit};

use crate::source::encoding::lines;
use crate::source::{SourceFile, Span};

const MARK: char = '\u{FEFF}';

/// What the editor's text has that the compiler's has not.
#[derive(Default)]
pub struct AsSaved {
    /// The lines that start with byte-order marks, and how many each has.
    marks: Vec<(u32, u32)>,
    has_crlf: bool,
}

impl AsSaved {
    pub fn of(text: &str) -> Self {
        let mut marks = Vec::new();
        if text.contains(MARK) {
            for (number, (line, _)) in (0..).zip(lines(text)) {
                // The reader drops all that open the file, and one elsewhere.
                let count = line.chars().take_while(|&it| it == MARK).count() as u32;
                marks.extend((count > 0).then_some((number, if number == 0 { count } else { 1 })));
            }
        }
        Self { marks, has_crlf: lines(text).next().is_some_and(|(_, end)| end == "\r\n") }
    }
}

/// Converts for one file of a checked story.
pub struct Positions<'a> {
    file: &'a SourceFile,
    saved: &'a AsSaved,
    /// The last conversion, so that going along a long line does not count it again and again.
    last: Cell<Option<(u32, Position)>>,
}

impl<'a> Positions<'a> {
    pub fn new(file: &'a SourceFile, saved: &'a AsSaved) -> Self {
        Self { file, saved, last: Cell::new(None) }
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.file.line_at(offset) - 1;
        let (from, column) = match self.last.get() {
            Some((from, last)) if last.line == line && from <= offset => {
                (from as usize, last.character)
            }
            _ => (self.file.line_range(line + 1).start, self.marks(line)),
        };
        let position = Position::new(line, column + units(&self.file.text[from..offset as usize]));
        self.last.set(Some((offset, position)));
        position
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn offset(&self, Position { line, character }: Position) -> u32 {
        if line >= self.file.line_count() {
            return self.file.text.len() as u32;
        }
        let range = self.file.line_range(line + 1);
        let column = character.saturating_sub(self.marks(line));
        (range.start + bytes(&self.file.text[range], column)) as u32
    }

    pub fn edit(&self, span: Span, text: &str) -> TextEdit {
        let text = if self.saved.has_crlf { text.replace('\n', "\r\n") } else { text.into() };
        TextEdit::new(self.range(span), text)
    }

    fn marks(&self, line: u32) -> u32 {
        let found = self.saved.marks.binary_search_by_key(&line, |mark| mark.0);
        found.map_or(0, |index| self.saved.marks[index].1)
    }
}

/// The offset of a position in the editor's own text.
pub fn offset_in(text: &str, position: Position) -> usize {
    let mut start = 0;
    for (number, (line, end)) in (0..).zip(lines(text)) {
        if number == position.line {
            return start + bytes(line, position.character);
        }
        start += line.len() + end.len();
    }
    start
}

pub fn units(text: &str) -> u32 {
    (if text.is_ascii() { text.len() } else { text.encode_utf16().count() }) as u32
}

/// A column in the middle of a character means its start.
fn bytes(line: &str, column: u32) -> usize {
    let mut passed = 0;
    let is_past = |character: char| {
        passed += character.len_utf16();
        passed > column as usize
    };
    line.find(is_past).unwrap_or(line.len())
}
