//! Prompts, and the checking of what a host says to a story.

use std::fmt;

use crate::prompt_kind::PromptKind;
use crate::value::{Str, Text};

/// A question that waits for a typed answer. It displays as its message.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(bound(
        serialize = "Text<Effect>: serde::Serialize",
        deserialize = "Text<Effect>: serde::Deserialize<'de>"
    ))
)]
#[non_exhaustive]
pub struct Prompt<Effect> {
    /// What is asked.
    pub message: Text<Effect>,
    /// What a valid answer is.
    pub kind: PromptKind,
}

impl<Effect> fmt::Display for Prompt<Effect> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.message.as_str())
    }
}

/// A valid answer, until the story has stored it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Answer {
    Int(i64),
    Float(f64),
    Line(Str),
}

impl PromptKind {
    pub(crate) fn parse(self, line: &str) -> Option<Answer> {
        match self {
            Self::Int { .. } => line.trim().parse().ok().map(Answer::Int),
            Self::Float { .. } => line.trim().parse().ok().map(Answer::Float),
            Self::String { .. } | Self::Command { .. } => Some(Answer::Line(line.into())),
        }
    }

    pub(crate) fn accepts(self, answer: &Answer) -> bool {
        match (self, answer) {
            (Self::Int { min, max }, Answer::Int(number)) => (min..=max).contains(number),
            (Self::Float { min, max }, Answer::Float(number)) => (min..=max).contains(number),
            (Self::String { min, max } | Self::Command { min, max }, Answer::Line(line)) => {
                (min..=max).contains(&(line.chars().count() as i64))
            }
            _ => false,
        }
    }
}

/// A `choose` or an `answer` that the story refused. The story is as it was before the call.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum InputError {
    /// `choose` was called while no choice was open.
    NoChoice,
    /// The choice has fewer options.
    NoSuchOption {
        /// The index that was given.
        index: usize,
        /// How many options there are.
        count: usize,
    },
    /// An answer was given while no prompt was open.
    NoPrompt,
    /// The answer is not what the prompt takes.
    InvalidAnswer(PromptKind),
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoChoice => f.write_str("the story is not waiting for a choice"),
            Self::NoSuchOption { index, count } => {
                write!(f, "there is no option {index}: the choice has {count}, counted from 0")
            }
            Self::NoPrompt => f.write_str("the story is not waiting for an answer"),
            Self::InvalidAnswer(kind) => write!(f, "the answer must be {kind}"),
        }
    }
}

impl std::error::Error for InputError {}
