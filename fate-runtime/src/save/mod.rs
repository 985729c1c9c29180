//! Saves: a story's state as bytes, and back into the same story or an edited one.
//!
//! A save quotes the parts of the story's [`outline`] that its state refers to. If the story is
//! unchanged, loading copies the state. If not, [`migrate`] aligns those parts with today's.

#![allow(missing_docs, reason = "most of what is public here is hidden, and for fatec alone")]

mod align;
#[warn(missing_docs)]
mod bytes;
mod capture;
mod capture_place;
mod cells;
mod conversations;
mod convert;
mod dialogue;
mod digest;
#[warn(missing_docs)]
mod error;
mod exact;
#[warn(missing_docs)]
mod external;
mod file;
mod initial;
mod kinship;
mod links;
#[warn(missing_docs)]
mod load;
mod migrate;
mod opening;
mod outline;
mod parts;
mod place;
mod sections;
mod sites;
mod value;
mod wire;
mod wording;

pub use bytes::Save;
pub use error::LoadError;
pub use external::SetError;
#[cfg(feature = "session")]
pub(crate) use external::arguments;
pub use load::Recovered;

/// The compiler's view of saves.
pub(crate) mod support {
    pub use super::initial::finish_declarations;
    pub(crate) use super::opening::takes_arguments;

    /// What the compiler writes an outline with.
    pub mod outline {
        pub use crate::save::digest::{Digest, Words};
        pub use crate::save::file::seal;
        pub use crate::save::outline::*;
        pub use crate::save::value::Value;
        pub use crate::save::wire::{Indexed, Name, Packed};
    }

    /// The parts of loading that `fatec show-save` and `fatec check-saves` share.
    pub mod saves {
        pub use crate::reflect::Arena;
        pub use crate::save::align::{Alignment, Effort};
        pub use crate::save::conversations::SavedConversation;
        pub use crate::save::convert::TypeMap;
        pub use crate::save::file::{File, SavedSites};
        pub use crate::save::kinship::estrangement;
        pub use crate::save::links::link_number;
        pub use crate::save::place::{Directory, ScenePair};
        pub use crate::save::sites::follow_sites;
        pub use crate::save::wire::{MISFIT, NO_PLACE, Parsed, require};
        pub use crate::save::wording::{global_named, printable, quoted, sequence_named};
    }
}
