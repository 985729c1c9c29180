//! One entry of a catalogue.

use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Line {
    pub id: String,
    pub kind: LineKind,
    /// Today's name of its sequence. Empty for the top level or a declaration.
    pub owner: String,
    /// In the syntax of [`icu`](super::icu).
    pub source: String,
    /// `None` for the player's phrases.
    pub span: Option<Span>,
    pub speaker: Option<String>,
    /// What its placeholders stand for, where their names do not say.
    pub hints: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LineKind {
    Paragraph,
    Label,
    Prompt,
    Text,
    /// That of a speaker.
    Name,
    /// Of an enumeration that prose shows.
    Variant,
    /// One of the player's own.
    Phrase,
}
