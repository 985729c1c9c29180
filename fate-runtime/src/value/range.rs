//! `list:range` without the list.

use super::index::{self, Window};
use super::{List, number};
use crate::trap::{At, Cause, Trap, Trapped};

/// Evenly spaced ints, both ends included.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    first: i64,
    step: i64,
    /// The index of the last element, since a count could be one too many for a `u64`.
    last_index: Option<u64>,
}

#[allow(missing_docs)]
impl Range {
    #[inline]
    pub fn new(from: i64, to: i64, step: i64, at: At) -> Trapped<Self> {
        if step == 0 {
            return Err(Trap::new(Cause::ZeroStep, at));
        }
        let reaches = if step > 0 { from <= to } else { from >= to };
        let last_index = reaches.then(|| from.abs_diff(to) / step.unsigned_abs());
        Ok(Self { first: from, step, last_index })
    }

    #[inline]
    pub fn size(&self, at: At) -> Trapped<i64> {
        i64::try_from(self.count()).map_err(|_| number::overflow(at))
    }

    /// The size, or the greatest int if it is more.
    #[inline]
    pub fn rounds(&self) -> i64 {
        i64::try_from(self.count()).unwrap_or(i64::MAX)
    }

    #[inline]
    pub fn at(&self, index: i64, at: At) -> Trapped<i64> {
        match (u64::try_from(index), self.last_index) {
            (Ok(index), Some(last)) if index <= last => Ok(self.element(index)),
            _ => Err(index::out_of_range(index, self.rounds(), at)),
        }
    }

    #[inline]
    pub fn has(&self, value: &i64) -> bool {
        let ahead = if self.step > 0 { *value >= self.first } else { *value <= self.first };
        let (distance, step) = (value.abs_diff(self.first), self.step.unsigned_abs());
        ahead && distance % step == 0 && Some(distance / step) <= self.last_index
    }

    #[inline]
    pub fn iter(&self) -> RangeIter {
        RangeIter {
            front: self.first,
            back: self.element(self.last_index.unwrap_or(0)),
            step: self.step,
            remaining: self.last_index.map_or(0, |last| last.saturating_add(1)),
        }
    }

    pub fn slice(&self, from: Option<i64>, before: Option<i64>, at: At) -> Trapped<List<i64>> {
        let Window { start, end, backwards } = Window::new(from, before, self.count());
        let last_index = (end - start).checked_sub(1).map(|last| last as u64);
        let mut list =
            Self { first: self.element(start as u64), last_index, ..*self }.to_list(at)?;
        if backwards {
            list.reverse();
        }
        Ok(list)
    }

    pub fn to_list(&self, at: At) -> Trapped<List<i64>> {
        let count = usize::try_from(self.count()).unwrap_or(usize::MAX);
        let mut list = List::new();
        list.add_all((0..count).map(|index| self.element(index as u64)), at)?;
        Ok(list)
    }

    #[inline]
    pub fn fold_left<A>(
        &self,
        start: A,
        mut step: impl FnMut(A, &i64) -> Trapped<A>,
    ) -> Trapped<A> {
        self.iter().try_fold(start, |total, value| step(total, &value))
    }

    #[inline]
    pub fn fold_right<A>(
        &self,
        start: A,
        mut step: impl FnMut(A, &i64) -> Trapped<A>,
    ) -> Trapped<A> {
        self.iter().try_rfold(start, |total, value| step(total, &value))
    }

    #[inline]
    fn count(&self) -> u128 {
        self.last_index.map_or(0, |last| u128::from(last) + 1)
    }

    /// Wrapping gives the true element, since that fits.
    #[inline]
    fn element(&self, index: u64) -> i64 {
        self.first.wrapping_add(self.step.wrapping_mul(index as i64))
    }
}

impl IntoIterator for Range {
    type Item = i64;
    type IntoIter = RangeIter;

    #[inline]
    fn into_iter(self) -> RangeIter {
        self.iter()
    }
}

/// The elements of a [`Range`].
#[derive(Clone, Debug)]
pub struct RangeIter {
    front: i64,
    back: i64,
    step: i64,
    remaining: u64,
}

impl Iterator for RangeIter {
    type Item = i64;

    #[inline]
    fn next(&mut self) -> Option<i64> {
        self.remaining = self.remaining.checked_sub(1)?;
        let value = self.front;
        self.front = value.wrapping_add(self.step);
        Some(value)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let remaining = usize::try_from(self.remaining).ok();
        (remaining.unwrap_or(usize::MAX), remaining)
    }
}

impl DoubleEndedIterator for RangeIter {
    #[inline]
    fn next_back(&mut self) -> Option<i64> {
        self.remaining = self.remaining.checked_sub(1)?;
        let value = self.back;
        self.back = value.wrapping_sub(self.step);
        Some(value)
    }
}
