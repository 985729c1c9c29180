//! From a story's indices and bounds to positions in a collection.

use std::ops::Range;

use crate::trap::{At, Cause, Trap};

/// A negative or enormous index becomes one that no collection has.
#[inline]
pub(crate) fn position(index: i64) -> usize {
    usize::try_from(index as u64).unwrap_or(usize::MAX)
}

/// The nearest position in `0..=len`.
#[inline]
pub(crate) fn clamped(index: i64, len: usize) -> usize {
    position(index.max(0)).min(len)
}

/// The positions that `sublist` keeps.
pub(crate) fn between(from: i64, before: i64, len: usize) -> Range<usize> {
    let start = clamped(from, len);
    start..clamped(before, len).max(start)
}

/// The positions that a slice takes. They are 128-bit because a range can have 2^64 elements.
pub(crate) struct Window {
    pub start: u128,
    pub end: u128,
    pub backwards: bool,
}

impl Window {
    pub fn new(from: Option<i64>, before: Option<i64>, len: u128) -> Self {
        let (from, before) = (bound(from, 0, len), bound(before, len, len));
        if from <= before {
            Self { start: from, end: before, backwards: false }
        } else {
            Self { start: before + 1, end: len.min(from + 1), backwards: true }
        }
    }

    pub fn positions(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The positions that `splice` replaces: none, at `from`, if the bounds cross.
pub(crate) fn spliced(from: Option<i64>, before: Option<i64>, len: usize) -> Range<usize> {
    let len = len as u128;
    let start = bound(from, 0, len) as usize;
    start..(bound(before, len, len) as usize).max(start)
}

fn bound(bound: Option<i64>, default: u128, len: u128) -> u128 {
    match bound {
        None => default,
        Some(bound @ 0..) => len.min(bound.unsigned_abs().into()),
        Some(bound) => len.saturating_sub(bound.unsigned_abs().into()),
    }
}

#[cold]
#[inline(never)]
pub(crate) fn out_of_range(index: i64, size: i64, at: At) -> Trap {
    Trap::new(Cause::IndexOutOfRange { index, size }, at)
}

#[cold]
#[inline(never)]
pub(crate) fn empty(at: At) -> Trap {
    Trap::new(Cause::EmptyCollection, at)
}

/// The panic of `Index`, which only hosts use.
#[cold]
#[track_caller]
pub(crate) fn out_of_bounds(index: usize, len: usize) -> ! {
    panic!("index out of bounds: the len is {len} but the index is {index}")
}
