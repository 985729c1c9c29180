//! Why a save was refused.

use std::fmt;

use super::wire::{FORMAT, Malformed};
use super::wording::quoted;

/// Why a save could not be loaded. It displays as one line that names the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum LoadError {
    /// The bytes do not start as a save does.
    NotASave,
    /// The end of the save is missing.
    Truncated,
    /// The checksum is wrong, or the contents make no sense. The string says which.
    Damaged(&'static str),
    /// A later release wrote the save, in this format.
    Newer(u16),
    /// The save shares too little with this story to be from a version of it. The string names
    /// one thing that is missing.
    Foreign(String),
    /// The place where the save was made is gone or ambiguous, or a local there cannot be given a
    /// value. The string says where and why.
    PlaceLost(String),
    /// A value in the save has no counterpart in this version of the story, as when its type has
    /// changed. The string names it.
    ValueLost(String),
    /// The story had stopped at this fault when it was saved.
    Faulted(String),
    /// A value of this extra type was saved without the host, or the host did not restore it.
    Extra(String),
}

impl LoadError {
    /// Whether the save is sound and of this story, so that `recover` can read its globals.
    pub fn is_recoverable(&self) -> bool {
        matches!(self, Self::PlaceLost(_) | Self::ValueLost(_) | Self::Faulted(_) | Self::Extra(_))
    }
}

impl From<Malformed> for LoadError {
    fn from(malformed: Malformed) -> Self {
        Self::Damaged(malformed.0)
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotASave => f.write_str("this is not a save of a Fate story"),
            Self::Truncated => f.write_str("the save is truncated: its end is missing"),
            Self::Damaged(problem) => write!(f, "the save is damaged: {problem}"),
            Self::Newer(FORMAT) => f.write_str("the save holds what only a later release can read"),
            Self::Newer(format) => write!(
                f,
                "the save is in format {format}, which is newer than format {FORMAT} of this release"
            ),
            Self::Foreign(missing) => write!(f, "the save is from another story: {missing}"),
            Self::PlaceLost(change) | Self::ValueLost(change) => {
                write!(f, "the story has changed since the save: {change}")
            }
            Self::Faulted(fault) => write!(f, "the story was saved after a fault: {fault}"),
            Self::Extra(name) => write!(
                f,
                "the save holds a value of the extra type {}, which the host must save and restore",
                quoted(name)
            ),
        }
    }
}

impl std::error::Error for LoadError {}
