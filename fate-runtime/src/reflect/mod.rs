//! A story's values with their names attached, for whatever shows or saves them.
//!
//! Playing a story never goes through this.

mod arena;
mod data;
pub mod groups;
mod origin;
mod restore;

pub use arena::Arena;
pub use data::{Data, Reflect};
pub(crate) use origin::{origin_from_data, origin_to_data};
pub(crate) use restore::convert_effects;
pub use restore::{Refill, Restore, refill, restore, variant_of};
