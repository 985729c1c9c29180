//! A story's state without its types.

use crate::fault::Position;
use crate::reflect::Reflect;
use crate::tables::Tables;
use crate::value::{Random, Vary};

/// References into a session. Making one copies no value.
pub struct View<'a> {
    /// The globals and externals, which reflect as a record.
    pub globals: &'a dyn Reflect,
    /// The cells that pointers lead to.
    pub heap: &'a dyn Reflect,
    /// How many frames there are.
    pub depth: usize,
    /// The running sequence; 0 once the story has ended.
    pub sequence: u32,
    /// The resume point at which that sequence stands.
    pub point: u32,
    /// For each option of the latest choice, the resume point of its body.
    pub options: &'a [u32],
    /// The last text that the story built.
    pub text: &'a str,
    /// The count of `visits` for each sequence. This list and the next two leave out unused
    /// entries at their end.
    pub visits: &'a [i64],
    /// Whether each `once` has been chosen.
    pub onces: &'a [bool],
    /// How far each `vary` has got.
    pub varies: &'a [Vary],
    /// How often each named entry has been chosen, less the unused ones at the end.
    pub counts: &'a [i64],
    /// How many choices and prompts have been answered.
    pub turns: i64,
    /// The index of the language that it is shown in.
    pub language: usize,
    /// The story's random generator.
    pub random: &'a Random,
    pub(super) tables: &'static Tables,
}

impl View<'_> {
    /// Where the story stands in its source.
    pub fn position(&self) -> Position {
        self.tables.point_position(self.sequence, self.point)
    }

    /// The codes of its languages, that of the source first. There is none if it has no catalogue.
    pub fn languages(&self) -> impl Iterator<Item = &'static str> + Clone + use<> {
        self.tables.languages()
    }

    /// The index of the language that suits `code` best.
    pub fn find_language(&self, code: &str) -> Option<usize> {
        crate::translation::find_language(self.languages(), code)
    }

    /// One of the player's own phrases, if the present language has it.
    pub fn phrase(&self, key: &str) -> Option<&'static str> {
        let translation = self.tables.translation(Some(self.language).filter(|it| *it != 0)?)?;
        translation.phrases.iter().find(|phrase| phrase.0 == key).map(|phrase| phrase.1)
    }

    /// The file in which the story begins.
    pub fn main_file(&self) -> &'static str {
        self.tables.point_position(0, 0).file
    }
}
