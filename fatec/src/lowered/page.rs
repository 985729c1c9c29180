//! What the numbers in one function's code stand for. They count from 0 in each function.

use std::collections::HashMap;

use fate_runtime::support::outline::Digest;

use super::ArgumentKind;
use crate::program::{EntryId, EnumId, GlobalId, OnceId, SequenceId, SpeakerId, VaryId};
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
    Scene(SequenceId),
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// Only in a translation: the first case whose key fits, or else the last pieces.
    Keyed(Subject, Vec<(String, Vec<Piece>)>, Vec<Piece>),
}

/// The numbers are indices of arguments, but for a global's, which is among those selected on.
#[derive(Clone, Copy, Debug)]
pub enum Subject {
    Match(u32),
    Plural(u32),
    Ordinal(u32),
    Global(u32),
}

#[derive(Debug)]
pub struct Argument {
    /// That of the variable, field, computation or effect, if there is one.
    pub name: Option<String>,
    pub kind: ArgumentKind,
    /// Is the same for two arguments that surely have one value.
    pub key: Option<String>,
    pub span: Option<Span>,
    /// That of the variant which it names.
    pub enumeration: Option<EnumId>,
    /// What translators call each alternative that it picks from.
    pub cases: Vec<String>,
}

/// Copies of a message, as in shared options, have one key.
pub type MessageKey = (Span, MessageKind, u32);

/// The ids and the translations of all the messages.
#[derive(Debug, Default)]
pub struct Catalogue {
    /// The number and the id of each.
    pub identities: HashMap<MessageKey, (u32, String)>,
    pub languages: Vec<Translation>,
}

#[derive(Debug)]
pub struct Translation {
    /// By the numbers of their messages.
    pub patterns: HashMap<u32, Vec<Piece>>,
    /// For cardinals and for ordinals.
    pub rules: [Vec<u32>; 2],
    pub selectors: Vec<GlobalId>,
    pub phrases: Vec<(String, String)>,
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

    pub fn key(&self) -> MessageKey {
        (self.span, self.kind, self.shape())
    }

    /// Saves hold this, to tell whether the arguments of a stored text still fit its line.
    pub fn shape(&self) -> u32 {
        let mut digest = Digest::default();
        for argument in &self.arguments {
            digest
                .number(argument.kind as u64)
                .number(argument.cases.len() as u64)
                .name(argument.name.as_deref().unwrap_or_default());
        }
        if self.arguments.is_empty() { 0 } else { digest.short().max(1) }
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
                Piece::Keyed(..) => {}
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
