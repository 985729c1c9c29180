//! Operators of Fate that Rust has no single expression for.

/// `=` on three or more operands.
pub fn all_equal<T: PartialEq + ?Sized>(operands: &[&T]) -> bool {
    operands.windows(2).all(|pair| pair[0] == pair[1])
}

/// The element of a range for a round that the range is known to have.
#[inline]
pub fn range_item(from: i64, step: i64, round: i64) -> i64 {
    from.wrapping_add(round.wrapping_mul(step))
}
