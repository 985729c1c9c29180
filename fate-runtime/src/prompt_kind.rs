//! The bounds of a prompt. A fault can name them, so this file uses none of the values.

use std::fmt;

/// The answers that a prompt takes. Both bounds are included.
///
/// It displays as a description, such as `a whole number from 1 to 10`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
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

impl PromptKind {
    pub(crate) fn has_answers(self) -> bool {
        match self {
            Self::Int { min, max } => min <= max,
            Self::Float { min, max } => min <= max,
            Self::String { min, max } | Self::Command { min, max } => min.max(0) <= max,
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
