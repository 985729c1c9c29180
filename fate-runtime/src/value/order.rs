//! The order of sets and of the keys of dictionaries.

/// `left < right`, made total: a NaN, which only a host can supply, comes after everything else.
#[inline]
pub(crate) fn precedes<T: PartialOrd + ?Sized>(left: &T, right: &T) -> bool {
    match left.partial_cmp(right) {
        Some(order) => order.is_lt(),
        None => is_ordered(left) && !is_ordered(right),
    }
}

#[cold]
fn is_ordered<T: PartialOrd + ?Sized>(value: &T) -> bool {
    value.partial_cmp(value).is_some()
}
