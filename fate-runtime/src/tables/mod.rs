//! A story's messages and positions, kept apart from its logic.
//!
//! Each generated function has a page of entries, and numbers them from 0. So an edit to one
//! function leaves the numbers in all others as they were, and rustc need not compile them again.
//! A bare number is on the page of the running sequence. A function that can be called from any
//! sequence adds its own [`page`] to it.

mod packed;

use std::collections::HashMap;
use std::sync::OnceLock;

use crate::fault::Position;
use crate::trap::At;
use crate::value::Message;

/// A message, as an entry in the story's tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line(pub u64);

/// The first entry on a page. Those that follow the sequences' count from 1.
pub const fn page(index: u32) -> u64 {
    (index as u64) << u32::BITS
}

/// A place in the source. It is bytes, so that packed tables serve as they are, unread.
pub type Site = [[u8; 4]; 3];

/// The index of a file, a line and a column.
pub const fn site(file: u32, line: u32, column: u32) -> Site {
    [file.to_le_bytes(), line.to_le_bytes(), column.to_le_bytes()]
}

/// The tables as the compiler lists them.
#[derive(Clone, Copy, Debug)]
pub struct Listing<'a> {
    /// The story's files, as faults name them.
    pub files: &'a [&'a str],
    /// One for each sequence, then those of other functions.
    pub pages: &'a [Page<'a>],
    /// The shape of the story, by which a save finds its place in an edited one.
    pub outline: &'a [u8],
    /// As they are declared. If there are any, the last page has the name to display for each.
    pub speakers: &'a [&'a str],
    /// The names of the named entries of choices.
    pub entries: &'a [&'a str],
    /// The code of each language with its packed [`Translation`]. The source comes first, and has none.
    pub languages: &'a [(&'a str, &'a [u8])],
}

impl Listing<'_> {
    /// A listing with nothing in it.
    pub const EMPTY: Self =
        Self { files: &[], pages: &[], outline: &[], speakers: &[], entries: &[], languages: &[] };
}

/// One language.
#[derive(Clone, Copy, Debug)]
pub struct Translation<'a> {
    /// By the numbers of their lines. One that is missing is shown as the source has it.
    pub messages: &'a [Option<Message<'a>>],
    /// Its plural rules, as is the next.
    pub cardinal: &'a [u32],
    #[allow(missing_docs)]
    pub ordinal: &'a [u32],
    /// The ranks of the globals that it selects on.
    pub selectors: &'a [u32],
    /// The player's own words, by their keys.
    pub phrases: &'a [(&'a str, &'a str)],
}

/// What the numbers in one function stand for.
#[derive(Clone, Copy, Debug)]
pub struct Page<'a> {
    /// That of the sequence, if the function resumes one.
    pub name: &'a str,
    /// What a [`Line`] points into.
    pub messages: &'a [Message<'a>],
    /// What an [`At`] points into.
    pub sites: &'a [Site],
    /// The position of each point at which a sequence can resume. Other functions have none.
    pub points: &'a [Site],
    /// For each `vary`, `once`, named entry and sequence, its number among those of the whole story.
    pub memories: &'a [u32],
    /// Empty, unless it is that of a sequence whose function is compiled apart.
    pub wiring: Wiring<'a>,
}

/// How the points of a sequence and the numbers in its function correspond.
#[derive(Clone, Copy, Debug)]
pub struct Wiring<'a> {
    /// The hash of the function.
    pub code: u64,
    /// For each point.
    pub entries: &'a [Entry],
    /// The point that each of the function's numbers stands for.
    pub points: &'a [u32],
}

/// What happens at a point.
#[derive(Clone, Copy, Debug)]
pub enum Entry {
    /// The function goes on at this number.
    Arm(u32),
    /// This line is said, and the sequence goes on at that point.
    Say(u32, u32),
}

impl Page<'_> {
    /// A page with no entries.
    pub const EMPTY: Self = Self {
        name: "",
        messages: &[],
        sites: &[],
        points: &[],
        memories: &[],
        wiring: Wiring { code: 0, entries: &[], points: &[] },
    };
}

/// The tables, ready for look-ups.
#[derive(Debug)]
pub struct Tables {
    listing: Listing<'static>,
    names: Vec<&'static str>,
    /// Each is unpacked when it is first wanted, as is the next.
    translations: Vec<OnceLock<Translation<'static>>>,
    by_id: OnceLock<HashMap<&'static str, &'static Message<'static>>>,
}

#[cold]
#[inline(never)]
pub(crate) fn damaged() -> ! {
    panic!("the story's tables are damaged, or are not those of its code")
}

impl Tables {
    /// The tables of a listing that is written out in the generated code.
    pub fn new(listing: Listing<'static>) -> Self {
        let sequences = listing.pages.iter().take_while(|page| !page.points.is_empty());
        let translations = listing.languages.iter().map(|_| OnceLock::new()).collect();
        let names = sequences.map(|page| page.name).collect();
        Self { listing, names, translations, by_id: OnceLock::new() }
    }

    /// The tables that [`Listing::pack`] wrote. They last as long as the program.
    ///
    /// # Panics
    ///
    /// If they are damaged. So does any look-up of an entry that they lack.
    pub fn unpack(bytes: &'static [u8]) -> Self {
        Self::new(packed::unpack(bytes).unwrap_or_else(|| damaged()))
    }

    /// The page of `entry`, and its index there, while `running` is the running sequence.
    #[inline]
    fn locate(&self, entry: u64, running: u32) -> (&'static Page<'static>, usize) {
        let page = match (entry >> u32::BITS) as u32 {
            0 => running as usize,
            page => self.names.len() + page as usize - 1,
        };
        (self.listing.pages.get(page).unwrap_or_else(|| damaged()), entry as u32 as usize)
    }

    /// The `count` messages from `line` on.
    #[inline]
    pub(crate) fn messages(
        &self,
        line: Line,
        count: usize,
        running: u32,
    ) -> &'static [Message<'static>] {
        let (page, index) = self.locate(line.0, running);
        page.messages.get(index..index + count).unwrap_or_else(|| damaged())
    }

    #[inline]
    pub(crate) fn message(&self, line: Line, running: u32) -> &'static Message<'static> {
        let (page, index) = self.locate(line.0, running);
        page.messages.get(index).unwrap_or_else(|| damaged())
    }

    /// The number of a `vary` or a `once` in the whole story.
    pub(crate) fn memory(&self, entry: u64, running: u32) -> usize {
        let (page, index) = self.locate(entry, running);
        *page.memories.get(index).unwrap_or_else(|| damaged()) as usize
    }

    pub(crate) fn position(&self, at: At, running: u32) -> Position {
        let (page, index) = self.locate(at.0, running);
        self.resolve(page.sites.get(index))
    }

    /// Where a point of a sequence stands in the story's text.
    pub fn point_position(&self, sequence: u32, point: u32) -> Position {
        let (page, index) = self.locate(point.into(), sequence);
        self.resolve(page.points.get(index))
    }

    /// The names of the sequences. The first, the top level, has none.
    pub fn sequence_names(&self) -> &[&'static str] {
        &self.names
    }

    /// That of each sequence.
    pub(crate) fn wirings(&self) -> impl Iterator<Item = Wiring<'static>> {
        self.listing.pages[..self.names.len()].iter().map(|page| page.wiring)
    }

    /// The id of a speaker, and its name.
    pub(crate) fn speaker(&self, index: u32) -> (&'static str, &'static Message<'static>) {
        let name = self.listing.pages.last().and_then(|page| page.messages.get(index as usize));
        let id = self.listing.speakers.get(index as usize);
        id.zip(name).map(|(id, name)| (*id, name)).unwrap_or_else(|| damaged())
    }

    /// The index of a speaker, and its id.
    pub fn find_speaker(&self, id: &str) -> Option<(u32, &'static str)> {
        (0..).zip(self.listing.speakers.iter().copied()).find(|speaker| speaker.1 == id)
    }

    /// The codes of the languages. There is none if the story has no catalogue.
    pub fn languages(&self) -> impl Iterator<Item = &'static str> + Clone + use<> {
        self.listing.languages.iter().map(|language| language.0)
    }

    pub(crate) fn translation(&self, index: usize) -> Option<&Translation<'static>> {
        let bytes = self.listing.languages.get(index)?.1;
        Some(
            self.translations[index]
                .get_or_init(|| packed::unpack_translation(bytes).unwrap_or_else(|| damaged())),
        )
    }

    pub(crate) fn find_message(&self, id: &str) -> Option<&'static Message<'static>> {
        let messages = self.listing.pages.iter().flat_map(|page| page.messages);
        self.by_id.get_or_init(|| messages.map(|it| (it.2.id, it)).collect()).get(id).copied()
    }

    /// See [`Listing::entries`].
    pub fn entry_names(&self) -> &'static [&'static str] {
        self.listing.entries
    }

    /// See [`Listing::outline`].
    pub fn outline(&self) -> &'static [u8] {
        self.listing.outline
    }

    fn resolve(&self, site: Option<&Site>) -> Position {
        let [file, line, column] = site.unwrap_or_else(|| damaged()).map(u32::from_le_bytes);
        let file = self.listing.files.get(file as usize).unwrap_or_else(|| damaged());
        Position { file, line, column }
    }
}

#[cfg(test)]
mod tests {
    use std::panic::catch_unwind;

    use super::*;

    fn packed() -> &'static [u8] {
        let messages = [Message("Héllo.", &[], Default::default())];
        let page = Page { name: "inn", messages: &messages, ..Page::EMPTY };
        Listing { files: &["inn.fate"], pages: &[page], ..Listing::EMPTY }.pack().leak()
    }

    #[test]
    fn tables_that_are_cut_short_or_run_on_are_refused() {
        let whole = packed();
        assert_eq!(Tables::unpack(whole).message(Line(0), 0).0, "Héllo.");
        for length in 0..whole.len() {
            assert!(packed::unpack(&whole[..length]).is_none(), "{length}");
        }
        assert!(packed::unpack([whole, &[0]].concat().leak()).is_none());
    }

    #[test]
    fn an_entry_that_is_missing_is_never_blank_prose() {
        let tables = Tables::unpack(packed());
        assert!(catch_unwind(|| tables.message(Line(1), 0)).is_err());
        assert!(catch_unwind(|| tables.message(Line(0), 1)).is_err());
        assert!(catch_unwind(|| tables.messages(Line(0), 2, 0)).is_err());
        assert!(catch_unwind(|| tables.memory(0, 0)).is_err());
    }
}
