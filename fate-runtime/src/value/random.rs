//! A story's random numbers. One seed gives one stream on every platform and in every release.

use oorandom::Rand64;

use crate::trap::{At, Cause, Trap, Trapped};

/// The generator behind `rand`, `shuffle` and `vary`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Random(Rand64);

impl Random {
    /// The start of the stream of `seed`.
    pub fn new(seed: u64) -> Self {
        Self(Rand64::new(seed.into()))
    }

    /// Any of `low..=high`, each as likely.
    #[inline]
    pub fn between(&mut self, low: i64, high: i64, at: At) -> Trapped<i64> {
        if low > high {
            return Err(crossed(low, high, at));
        }
        let offset = match high.abs_diff(low).checked_add(1) {
            Some(count) => self.0.rand_range(0..count),
            None => self.0.rand_u64(),
        };
        Ok(low.wrapping_add_unsigned(offset))
    }

    /// Any of `0..count`, each as likely; 0 if `count` is 0.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        self.0.rand_range(0..count.max(1) as u64) as usize
    }

    /// The point that the stream has reached.
    pub fn state(&self) -> u128 {
        self.0.state().0
    }

    /// Goes on from a [`state`](Self::state). Every number is a valid one.
    pub fn from_state(state: u128) -> Self {
        let (_, increment) = Rand64::new(0).state();
        Self(Rand64::from_state((state, increment)))
    }
}

#[cold]
#[inline(never)]
fn crossed(low: i64, high: i64, at: At) -> Trap {
    Trap::new(Cause::CrossedBounds { low, high }, at)
}
