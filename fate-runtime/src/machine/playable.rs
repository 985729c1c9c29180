//! What the player needs of a generated story.

use super::{Context, Frame, Script, Step};
use crate::trap::Trapped;

/// A story that calls no extra computation, and so plays without a host.
pub trait Playable {
    /// Its types and tables.
    type Script: Script;

    /// Runs a frame to its next step.
    fn resume(
        frame: &mut Frame<<Self::Script as Script>::Locals>,
        globals: &mut <Self::Script as Script>::Globals,
        heap: &mut <Self::Script as Script>::Heap,
        context: &mut Context<Self::Script>,
    ) -> Trapped<Step>;
}
