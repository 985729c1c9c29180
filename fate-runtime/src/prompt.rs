//! Prompts, and the checking of what a host says to a story.

use std::fmt;

use crate::{Str, Text};

/// A question that waits for a typed answer. It displays as its message.
#[derive(Clone, Debug, PartialEq)]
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

/// The answers that a prompt takes. Both bounds are included.
///
/// It displays as a description, such as `a whole number from 1 to 10`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the bounds are described with their variants")]
pub enum PromptKind {
    /// A whole number.
    Int { min: i64, max: i64 },
    /// Any number.
    Float { min: f64, max: f64 },
    /// A string, which is stored as it is. The bounds are on its length in characters.
    String { min: i64, max: i64 },
    /// A line, which is stored as its words. The bounds are on its length in characters.
    Command { min: i64, max: i64 },
}

/// A valid answer, until the story has stored it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Answer {
    Int(i64),
    Float(f64),
    Line(Str),
}

impl PromptKind {
    pub(crate) fn has_answers(self) -> bool {
        match self {
            Self::Int { min, max } => min <= max,
            Self::Float { min, max } => min <= max,
            Self::String { min, max } | Self::Command { min, max } => min.max(0) <= max,
        }
    }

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

impl fmt::Display for PromptKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Int { min, max } => write!(f, "a whole number from {min} to {max}"),
            Self::Float { min, max } => write!(f, "a number from {min} to {max}"),
            Self::String { min, max } | Self::Command { min, max } => {
                write!(f, "a line of {min} to {max} characters")
            }
        }
    }
}

/// A `choose` or an `answer` that the story refused. The story is as it was before the call.
#[derive(Clone, Debug, PartialEq)]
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
