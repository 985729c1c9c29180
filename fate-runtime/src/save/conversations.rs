//! A save's conversations. The current one lies in the body of the file, as in a story that has no
//! other, and the rest in a section.

use std::collections::HashSet;

use super::error::LoadError;
use super::file::{File, SavedFrame, SavedOffer, SavedRewind};
use super::value::Value;
use super::wire::{Name, Parsed, records, require};
use super::wording::printable;
use crate::machine::MAIN_CONVERSATION;
use crate::prompt_kind::PromptKind;

records! {
    #[derive(Clone)]
    pub struct SavedConversations<'a> {
        pub current: Name<'a>,
        /// Whether the current one is to gather its choice or prompt again.
        pub is_stale: bool,
        /// Whether the main conversation gets the top level back, once another has run its set-up.
        pub is_top_level_lent: bool,
        /// Whether the globals have their first values, however far the top level has got.
        pub are_globals_set: bool,
        pub parked: Vec<SavedConversation<'a>>,
    }

    /// Its fields mean what those of the same names in the file and its sections do.
    #[derive(Clone)]
    pub struct SavedConversation<'a> {
        pub name: Name<'a>,
        pub frames: Vec<SavedFrame<'a>>,
        pub passed: Value<'a>,
        pub offers: Vec<SavedOffer<'a>>,
        pub prompt: Option<(PromptKind, Value<'a>)>,
        pub answer: Option<Value<'a>>,
        pub fault: Option<Name<'a>>,
        pub setting_up: bool,
        pub rewind: Option<SavedRewind>,
        pub menu: Option<Value<'a>>,
        pub held: Option<(Value<'a>, bool)>,
        pub is_stale: bool,
    }
}

impl SavedConversations<'_> {
    /// Whether it says anything that a save without it would not.
    pub(super) fn is_needed(&self) -> bool {
        !self.parked.is_empty() || self.is_stale || self.are_globals_set
    }
}

impl SavedConversation<'_> {
    /// Whether it stands at a choice or a prompt.
    pub(super) fn is_open(&self) -> bool {
        !self.offers.is_empty() || self.prompt.is_some() || self.is_stale
    }

    /// An error if it had stopped at a fault.
    pub(super) fn refuse_fault(&self) -> Result<(), LoadError> {
        self.fault.as_deref().map_or(Ok(()), |fault| Err(LoadError::Faulted(printable(fault))))
    }
}

impl<'a> File<'a> {
    /// The current one is the first.
    pub fn conversations(&self) -> Parsed<Vec<SavedConversation<'a>>> {
        let section = self.sections.conversations.as_ref();
        let current = SavedConversation {
            name: section.map_or(MAIN_CONVERSATION.into(), |it| it.current.clone()),
            frames: self.frames.clone(),
            passed: self.passed.clone(),
            offers: self.offers.clone(),
            prompt: self.prompt.clone(),
            answer: self.answer.clone(),
            fault: self.fault.clone(),
            // In format 1, the flag could outlast the set-up.
            setting_up: self.setting_up && (self.format() > 1 || !self.frames.is_empty()),
            rewind: self.rewind.clone(),
            menu: self.sections.menu.clone(),
            held: self.sections.held.clone(),
            is_stale: section.is_some_and(|it| it.is_stale),
        };
        let parked = section.into_iter().flat_map(|it| it.parked.iter().cloned());
        let all: Vec<_> = [current].into_iter().chain(parked).collect();
        let names: HashSet<&str> = all.iter().map(|it| &*it.name).collect();
        let is_sound = names.len() == all.len() && names.contains(MAIN_CONVERSATION);
        require(is_sound, "its conversations are misnamed")?;
        Ok(all)
    }

    pub(super) fn has_several_conversations(&self) -> bool {
        self.sections.conversations.as_ref().is_some_and(|it| !it.parked.is_empty())
    }

    pub(super) fn are_globals_set(&self) -> bool {
        self.sections.conversations.as_ref().is_some_and(|it| it.are_globals_set)
    }
}
