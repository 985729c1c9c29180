//! What the numbers in one function's code stand for. They count from 0 in each function.

use super::ArgumentKind;
use crate::program::{EntryId, OnceId, SpeakerId, VaryId};
use crate::source::Span;

#[derive(Debug, Default)]
pub struct Page {
    /// That of the constant that leads to it. A resume function needs none: the machine knows which
    /// sequence is running.
    pub name: Option<String>,
    pub messages: Vec<Message>,
    /// Where each fault is reported.
    pub sites: Vec<Span>,
    pub memories: Vec<Memory>,
}

#[derive(Clone, Copy, Debug)]
pub enum Memory {
    Vary(VaryId),
    Once(OnceId),
    Entry(EntryId),
}

/// One line of prose, whole. The code computes its arguments, and has none of its words.
#[derive(Debug)]
pub struct Message {
    pub kind: MessageKind,
    pub span: Span,
    pub pattern: Vec<Piece>,
    pub arguments: Vec<Argument>,
    pub speaker: Option<SpeakerId>,
    /// Whether a value that gives nothing takes a space away, as in version 2.
    pub closes_up: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MessageKind {
    Paragraph,
    Label,
    Prompt,
    Assertion,
    Text,
    /// That of a speaker.
    Name,
}

/// The numbers are indices of arguments.
#[derive(Debug)]
pub enum Piece {
    Words(String),
    Value(u32),
    /// Starts an effect, which lasts until the matching `Close`.
    Open(u32),
    Close,
    /// A `vary` or a conditional, of which the argument picks one alternative, or none.
    Select(u32, Vec<Vec<Piece>>),
}

#[derive(Debug)]
pub struct Argument {
    /// That of the variable, field, computation or effect, if there is one.
    pub name: Option<String>,
    pub kind: ArgumentKind,
}

impl Page {
    pub fn is_empty(&self) -> bool {
        self.messages.is_empty() && self.sites.is_empty() && self.memories.is_empty()
    }
}

impl Message {
    pub fn of_words(kind: MessageKind, words: String, span: Span) -> Self {
        let (pattern, arguments) = (vec![Piece::Words(words)], Vec::new());
        Self { kind, span, pattern, arguments, speaker: None, closes_up: false }
    }

    /// Its words, with values and alternatives in braces and effects as tags.
    pub fn describe(&self) -> String {
        let mut text = String::new();
        self.write(&self.pattern, &mut text);
        text
    }

    fn write(&self, pieces: &[Piece], text: &mut String) {
        let name =
            |index: &u32| self.arguments[*index as usize].name.as_deref().unwrap_or_default();
        for piece in pieces {
            match piece {
                Piece::Words(words) => text.push_str(words),
                Piece::Value(index) => text.extend(["{", name(index), "}"]),
                Piece::Open(index) => text.extend(["<", name(index), ">"]),
                Piece::Close => text.push_str("</>"),
                Piece::Select(_, alternatives) => {
                    for (rank, alternative) in alternatives.iter().enumerate() {
                        text.push(if rank == 0 { '{' } else { '|' });
                        self.write(alternative, text);
                    }
                    text.push('}');
                }
            }
        }
    }
}
