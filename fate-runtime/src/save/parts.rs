//! What reading a save gives, whether or not the story has changed.

use super::error::LoadError;
use super::file::File;
use super::wire::{Parsed, require};
use crate::machine::{Frame, Memory, Rewind};
use crate::prompt_kind::PromptKind;
use crate::reflect::Data;
use crate::value::{Random, Str};

/// A story's state, in the terms of the story that is loading it.
pub(super) struct Parts {
    pub globals: Data,
    pub heap: Data,
    pub links: Vec<Data>,
    /// The current one is the first.
    pub conversations: Vec<Conversation>,
    pub random: Random,
    pub memory: Memory,
    pub opening: Opening,
}

#[derive(Default)]
pub(super) struct Conversation {
    pub name: Str,
    /// A frame without slots has no data.
    pub frames: Vec<Frame<Option<Data>>>,
    pub passed: Option<Data>,
    /// The label, the point and the loop variables of each option.
    pub offers: Vec<(Data, u32, Option<Data>)>,
    pub prompt: Option<(PromptKind, Data)>,
    pub rewind: Option<Rewind>,
    pub is_stale: bool,
    pub setting_up: bool,
    /// Why it is at its end instead.
    pub lost: Option<LoadError>,
}

impl Conversation {
    /// One at its end.
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Of several conversations, one that cannot go on does not cost the others.
    pub fn lost(name: &str, reason: LoadError, file: &File<'_>) -> Result<Self, LoadError> {
        if !reason.is_recoverable() || !file.has_several_conversations() {
            return Err(reason);
        }
        Ok(Self { lost: Some(reason), ..Self::named(name) })
    }
}

/// How far the top level has got.
pub(super) struct Opening {
    /// How many of the outline's declarations are behind it.
    pub declared: usize,
    /// Those of them that never ran.
    pub skipped: Vec<usize>,
    pub are_globals_set: bool,
    pub is_top_level_lent: bool,
}

impl Opening {
    pub fn new(file: &File<'_>, declared: usize, skipped: Vec<usize>) -> Self {
        let section = file.sections.conversations.as_ref();
        let is_top_level_lent = section.is_some_and(|it| it.is_top_level_lent);
        Self { declared, skipped, are_globals_set: file.are_globals_set(), is_top_level_lent }
    }
}

pub(super) fn random(state: [u8; 16]) -> Random {
    Random::from_state(u128::from_le_bytes(state))
}

/// A list with each state at its index, of which there are at most `count`.
pub(super) fn spread<State: Default>(
    states: impl IntoIterator<Item = (usize, State)>,
    count: usize,
) -> Parsed<Vec<State>> {
    let mut all = Vec::new();
    for (index, state) in states {
        require(index < count, "it remembers something that its story does not have")?;
        if all.len() <= index {
            all.resize_with(index + 1, State::default);
        }
        all[index] = state;
    }
    Ok(all)
}
