//! What the player needs of a generated story.

use super::Script;

/// A story that calls no extra computation, and so plays without a host.
pub trait Playable {
    /// Its types and tables.
    type Script: Script;
}
