//! What a compiled Fate story links. Every story implements [`FateStory`].

#![warn(missing_docs)]

mod event;
mod fault;
mod machine;
mod operators;
#[cfg(feature = "session")]
pub mod player;
mod prompt;
mod prompt_kind;
mod reflect;
mod save;
mod start;
mod story;
mod tables;
mod translation;
mod trap;
mod value;

pub use event::{Choice, Event, Options, OptionsIter};
pub use fault::{Fault, Position};
pub use prompt::{InputError, Prompt};
pub use prompt_kind::PromptKind;
pub use save::{LoadError, Recovered, Save, SetError};
pub use start::StartError;
pub use story::{FateStory, StoryEvent};
pub use trap::Cause;
pub use value::{Dialogue, Dict, List, Piece, Set, Span, Str, Text, Undeclared};
pub use value::{
    DictEntries, DictIntoIter, DictIter, ListIntoIter, ListIter, ListIterMut, SetIntoIter, SetIter,
};

/// What generated code calls. It changes in step with `fatec` and is no part of the public API.
#[doc(hidden)]
pub mod support {
    pub use std::mem::take;

    /// The names that generated code uses without a path.
    pub mod prelude {
        pub use super::{
            Argument, At, Dict, Gap, Identity, Line, List, Message, Part, Set, Step, Str, Trapped,
        };
    }

    pub use crate::forward_story_methods;
    pub use crate::machine::*;
    pub use crate::operators::*;
    pub use crate::reflect::groups::*;
    pub use crate::reflect::{Data, Refill, Reflect, Restore, refill, restore, variant_of};
    pub use crate::save::support::*;
    pub use crate::tables::{
        Entry, Line, Listing, Page, Site, Tables, Translation, Wiring, page, site,
    };
    pub use crate::translation::{PHRASES, find_language, plural};
    pub use crate::trap::{At, Trap, Trapped, misfit};
    pub use crate::value::support::*;
    pub use crate::{
        Cause, Event, FateStory, Fault, InputError, LoadError, PromptKind, Recovered, StartError,
    };
}

/// The text of this crate, so that an installed `fatec` needs neither a checkout nor a registry.
#[cfg(feature = "source")]
#[doc(hidden)]
pub mod source {
    include!(concat!(env!("OUT_DIR"), "/source.rs"));
}
