//! A story's prose and positions, kept apart from its logic.
//!
//! Entries are numbered by page: entry 12_003 is the fourth of page 12. Each sequence and lambda
//! starts a page of its own, so an edit to one leaves the numbers in all others as they were, and
//! rustc has no reason to compile them again.

use crate::fault::Position;
use crate::trap::At;

/// How many entries fit on a page. Longer runs continue on the next.
pub const PAGE: u32 = 1000;

/// A piece of prose, as an entry in the story's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line(pub u32);

/// The index of a file, a line and a column.
pub type Site = (u32, u32, u32);

/// The tables as the compiler lists them.
#[derive(Clone, Copy, Debug)]
pub struct Listing<'list, 'text> {
    /// The story's files, as faults name them.
    pub files: &'list [&'text str],
    /// The pages that a [`Line`] points into.
    pub prose: &'list [&'list [&'text str]],
    /// The pages that an [`At`] points into.
    pub sites: &'list [&'list [Site]],
    /// Each sequence's name, and the position of each point at which it can resume.
    pub sequences: &'list [(&'text str, &'list [Site])],
    /// The shape of the story, by which a save finds its place in an edited one.
    pub outline: &'text [u8],
}

/// The tables, ready for look-ups.
#[derive(Debug)]
pub struct Tables {
    files: Vec<&'static str>,
    prose: Pages<&'static str>,
    sites: Pages<Site>,
    names: Vec<&'static str>,
    points: Pages<Site>,
    outline: &'static [u8],
}

#[derive(Debug, Default)]
struct Pages<T> {
    entries: Vec<T>,
    starts: Vec<u32>,
}

impl<T: Copy + Default> Pages<T> {
    fn new<'a>(pages: impl IntoIterator<Item = &'a [T]>) -> Self
    where
        T: 'a,
    {
        let mut all = Self::default();
        for page in pages {
            all.starts.push(all.entries.len() as u32);
            all.entries.extend_from_slice(page);
        }
        all
    }

    #[inline]
    fn from(&self, page: u32, offset: u32) -> &[T] {
        let start = self.starts.get(page as usize).map(|start| *start as usize + offset as usize);
        start.and_then(|start| self.entries.get(start..)).unwrap_or_default()
    }
}

impl Tables {
    /// The tables of a listing that is written out in the generated code.
    pub fn new(listing: Listing<'_, 'static>) -> Self {
        Self {
            files: listing.files.to_vec(),
            prose: Pages::new(listing.prose.iter().copied()),
            sites: Pages::new(listing.sites.iter().copied()),
            names: listing.sequences.iter().map(|sequence| sequence.0).collect(),
            points: Pages::new(listing.sequences.iter().map(|sequence| sequence.1)),
            outline: listing.outline,
        }
    }

    /// The tables that [`Listing::pack`] wrote.
    pub fn unpack(bytes: &'static [u8]) -> Self {
        let mut input = Unpacker { bytes, text: "" };
        input.text = str::from_utf8(input.run()).unwrap_or_default();
        Self {
            outline: input.run(),
            files: input.list(Unpacker::text),
            prose: input.pages(Unpacker::text),
            sites: input.pages(Unpacker::site),
            names: input.list(Unpacker::text),
            points: input.pages(Unpacker::site),
        }
    }

    /// The piece of prose at `line`, and all that follow it.
    #[inline]
    pub(crate) fn prose(&self, line: Line) -> &[&'static str] {
        self.prose.from(line.0 / PAGE, line.0 % PAGE)
    }

    pub(crate) fn position(&self, at: At) -> Position {
        self.resolve(self.sites.from(at.0 / PAGE, at.0 % PAGE))
    }

    /// Where a point of a sequence stands in the story's text.
    pub fn point_position(&self, sequence: u32, point: u32) -> Position {
        self.resolve(self.points.from(sequence, point))
    }

    /// The names of the sequences. The first, the top level, has none.
    pub fn sequence_names(&self) -> &[&'static str] {
        &self.names
    }

    /// See [`Listing::outline`].
    pub fn outline(&self) -> &'static [u8] {
        self.outline
    }

    fn resolve(&self, sites: &[Site]) -> Position {
        let (file, line, column) = sites.first().copied().unwrap_or_default();
        Position { file: self.files.get(file as usize).copied().unwrap_or_default(), line, column }
    }
}

impl Listing<'_, '_> {
    /// The tables as one run of bytes, which costs rustc nothing to compile.
    pub fn pack(&self) -> Vec<u8> {
        let mut index = Packer::default();
        index.list(self.files, |index, name| index.text(name));
        index.list(self.prose, |index, page| index.list(page, |index, text| index.text(text)));
        index.list(self.sites, |index, page| index.list(page, Packer::site));
        index.list(self.sequences, |index, sequence| index.text(sequence.0));
        index.list(self.sequences, |index, sequence| index.list(sequence.1, Packer::site));

        let mut whole = Packer::default();
        for run in [index.text.as_bytes(), self.outline] {
            whole.number(run.len() as u32);
            whole.bytes.extend_from_slice(run);
        }
        whole.bytes.append(&mut index.bytes);
        whole.bytes
    }
}

#[derive(Default)]
struct Packer {
    bytes: Vec<u8>,
    text: String,
}

impl Packer {
    fn number(&mut self, number: u32) {
        self.bytes.extend_from_slice(&number.to_le_bytes());
    }

    fn text(&mut self, text: &str) {
        self.number(text.len() as u32);
        self.text.push_str(text);
    }

    fn site(&mut self, site: &Site) {
        [site.0, site.1, site.2].into_iter().for_each(|number| self.number(number));
    }

    fn list<T>(&mut self, items: &[T], pack: impl Fn(&mut Self, &T)) {
        self.number(items.len() as u32);
        items.iter().for_each(|item| pack(self, item));
    }
}

struct Unpacker {
    bytes: &'static [u8],
    text: &'static str,
}

impl Unpacker {
    fn number(&mut self) -> u32 {
        let (number, rest) = self.bytes.split_first_chunk().unwrap_or((&[0; 4], &[]));
        self.bytes = rest;
        u32::from_le_bytes(*number)
    }

    fn run(&mut self) -> &'static [u8] {
        let length = self.number() as usize;
        let (run, rest) = self.bytes.split_at_checked(length).unwrap_or_default();
        self.bytes = rest;
        run
    }

    fn text(&mut self) -> &'static str {
        let length = self.number() as usize;
        let (text, rest) = self.text.split_at_checked(length).unwrap_or_default();
        self.text = rest;
        text
    }

    fn site(&mut self) -> Site {
        (self.number(), self.number(), self.number())
    }

    fn count(&mut self) -> usize {
        (self.number() as usize).min(self.bytes.len())
    }

    fn list<T>(&mut self, unpack: impl Fn(&mut Self) -> T) -> Vec<T> {
        (0..self.count()).map(|_| unpack(self)).collect()
    }

    fn pages<T: Default>(&mut self, unpack: impl Fn(&mut Self) -> T) -> Pages<T> {
        let mut all = Pages::default();
        for _ in 0..self.count() {
            all.starts.push(all.entries.len() as u32);
            all.entries.extend((0..self.count()).map(|_| unpack(self)));
        }
        all
    }
}
