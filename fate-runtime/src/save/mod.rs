//! Saves: a story's state as bytes, and back into the same story or an edited one.
//!
//! A save quotes the parts of the story's [`outline`] that its state refers to. If the story is
//! unchanged, loading copies the state. If not, [`migrate`] aligns those parts with today's.

mod align;
mod bytes;
mod capture;
#[allow(missing_docs)]
mod compare;
mod convert;
#[allow(missing_docs)]
mod digest;
mod error;
mod exact;
mod external;
mod file;
mod links;
mod load;
mod migrate;
#[allow(missing_docs)]
mod outline;
mod parts;
mod place;
mod show;
mod sites;
mod value;
#[allow(missing_docs)]
mod wire;
mod wording;

pub use bytes::Save;
pub use error::LoadError;
pub use external::SetError;
pub use load::Recovered;

/// The compiler's view of saves.
pub(crate) mod support {
    /// What the compiler writes an outline with, and what its tools read saves with.
    pub mod outline {
        pub use crate::save::compare::{Finding, Report, Subject, compare};
        pub use crate::save::digest::{Digest, Words};
        pub use crate::save::file::seal;
        pub use crate::save::outline::*;
        pub use crate::save::show::show;
        pub use crate::save::value::Value;
        pub use crate::save::wire::{Indexed, Name, Packed};
    }
}
