//! The bound on the size of a value, and growth that faults instead of aborting.

use crate::trap::{At, Cause, Trap};

/// No collection, string or text of a story grows past this many bytes.
const MAX_BYTES: usize = 1 << 30;

/// The most elements of type `T` in one collection.
pub(crate) const fn max_len<T>() -> usize {
    MAX_BYTES / if size_of::<T>() == 0 { 1 } else { size_of::<T>() }
}

/// How much to reserve beyond `len` to fit `extra` more: doubling, but never past `max`.
///
/// A buffer that grows only by this rule is full before it passes the limit, so hot paths need
/// only compare its length with its capacity.
pub(crate) fn growth(len: usize, extra: usize, max: usize) -> Result<usize, Cause> {
    let room = max.saturating_sub(len);
    if extra > room { Err(Cause::TooLarge) } else { Ok(extra.max(len).max(4).min(room)) }
}

/// A fault of an operation that has no position of its own.
#[cold]
#[inline(never)]
pub(crate) fn unplaced(cause: Cause) -> Trap {
    let mut trap = Trap::new(cause, At(0));
    trap.0.origin = crate::trap::Origin::Running;
    trap
}

#[inline]
pub(crate) fn reserve<T>(items: &mut Vec<T>, extra: usize) -> Result<(), Cause> {
    let capacity = if size_of::<T>() == 0 { max_len::<T>() } else { items.capacity() };
    if extra > capacity.saturating_sub(items.len()) { grow(items, extra) } else { Ok(()) }
}

#[cold]
#[inline(never)]
fn grow<T>(items: &mut Vec<T>, extra: usize) -> Result<(), Cause> {
    let extra = growth(items.len(), extra, max_len::<T>())?;
    items.try_reserve_exact(extra).map_err(|_| Cause::OutOfMemory)
}

#[inline]
pub(crate) fn reserve_bytes(string: &mut String, extra: usize) -> Result<(), Cause> {
    if extra > string.capacity() - string.len() { grow_string(string, extra) } else { Ok(()) }
}

#[cold]
#[inline(never)]
fn grow_string(string: &mut String, extra: usize) -> Result<(), Cause> {
    let extra = growth(string.len(), extra, MAX_BYTES)?;
    string.try_reserve_exact(extra).map_err(|_| Cause::OutOfMemory)
}

#[inline]
pub(crate) fn push_str(string: &mut String, more: &str) -> Result<(), Cause> {
    reserve_bytes(string, more.len())?;
    string.push_str(more);
    Ok(())
}
