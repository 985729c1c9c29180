//! Small things that generated code needs and Rust has no single expression for.

use crate::trap::{At, Trapped};

/// `=` on three or more operands.
pub fn all_equal<T: PartialEq + ?Sized>(operands: &[&T]) -> bool {
    operands.windows(2).all(|pair| pair[0] == pair[1])
}

/// Counts a round of a `foreach`, and returns its index.
#[inline]
pub fn next_round(begun: &mut i64) -> i64 {
    *begun += 1;
    *begun - 1
}

/// The element of a range for a round that the range is known to have.
#[inline]
pub fn range_item(from: i64, step: i64, round: i64) -> i64 {
    from.wrapping_add(round.wrapping_mul(step))
}

/// Adds the visit at `at` to the chain of a fault in a sequence that never pauses.
#[inline]
pub fn visited(outcome: Trapped<()>, at: At) -> Trapped<()> {
    outcome.map_err(|trap| trap.visited_from(at))
}
