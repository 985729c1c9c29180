//! The order of sets and of the keys of dictionaries.

use std::cmp::Ordering;

/// `partial_cmp`, made total: a NaN, which only a host can supply, comes after everything else.
#[inline]
pub(crate) fn compare<T: PartialOrd + ?Sized>(left: &T, right: &T) -> Ordering {
    left.partial_cmp(right).unwrap_or_else(|| is_unordered(left).cmp(&is_unordered(right)))
}

/// `left < right` in the order of [`compare`].
#[inline]
pub(crate) fn precedes<T: PartialOrd + ?Sized>(left: &T, right: &T) -> bool {
    match left.partial_cmp(right) {
        Some(order) => order.is_lt(),
        None => !is_unordered(left) && is_unordered(right),
    }
}

/// `binary_search_by`, with branches where the standard one has conditional moves.
#[inline]
pub(crate) fn search<T>(items: &[T], order: impl Fn(&T) -> Ordering) -> Result<usize, usize> {
    let (mut low, mut high) = (0, items.len());
    while low < high {
        let middle = (low + high) / 2;
        match order(&items[middle]) {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return Ok(middle),
            Ordering::Greater => high = middle,
        }
    }
    Err(low)
}

#[cold]
fn is_unordered<T: PartialOrd + ?Sized>(value: &T) -> bool {
    value.partial_cmp(value).is_none()
}
