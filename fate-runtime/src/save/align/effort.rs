//! A bound on the time that aligning takes, so that no save can make loading slow.

use std::cell::Cell;

/// The steps allowed to one load: a fraction of a second.
const STEPS: usize = 10_000_000;

/// The steps that are left.
pub struct Effort(Cell<usize>);

impl Default for Effort {
    fn default() -> Self {
        Self(Cell::new(STEPS))
    }
}

impl Effort {
    /// False once they have run out.
    pub(in crate::save) fn spend(&self, steps: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(steps));
        self.0.get() > 0
    }
}
