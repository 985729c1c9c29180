//! What reading a save gives, whether or not the story has changed.

use super::wire::{Parsed, require};
use crate::machine::{Frame, Memory, Rewind};
use crate::prompt_kind::PromptKind;
use crate::reflect::Data;
use crate::value::Random;

/// A story's state, in the terms of the story that is loading it.
pub(super) struct Parts {
    pub globals: Data,
    pub heap: Data,
    pub links: Vec<Data>,
    /// A frame without slots has no data.
    pub frames: Vec<Frame<Option<Data>>>,
    pub passed: Option<Data>,
    /// The label, the point and the loop variables of each option.
    pub offers: Vec<(Data, u32, Option<Data>)>,
    pub prompt: Option<(PromptKind, Data)>,
    pub random: Random,
    pub memory: Memory,
    pub rewind: Option<Rewind>,
    pub opening: Opening,
}

/// How far the top level has got.
#[derive(Default)]
pub(super) struct Opening {
    pub setting_up: bool,
    /// How many of the outline's declarations are behind it.
    pub declared: usize,
    /// Those of them that never ran.
    pub skipped: Vec<usize>,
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
