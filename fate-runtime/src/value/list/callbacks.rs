//! The `list:` built-ins that take a lambda.

use super::List;
use crate::trap::Trapped;
use crate::value::{limit, sort};

#[doc(hidden)]
impl<T> List<T> {
    #[inline]
    pub fn mapped<U: Default>(&self, map: impl FnMut(i64, &T) -> Trapped<U>) -> Trapped<List<U>> {
        mapped(self.0.runs(), self.len(), map)
    }

    #[inline]
    pub fn fold_left<A>(&self, start: A, mut step: impl FnMut(A, &T) -> Trapped<A>) -> Trapped<A> {
        let mut total = start;
        for run in self.0.runs() {
            for item in run {
                total = step(total, item)?;
            }
        }
        Ok(total)
    }

    #[inline]
    pub fn fold_right<A>(&self, start: A, mut step: impl FnMut(A, &T) -> Trapped<A>) -> Trapped<A> {
        let [front, back] = self.0.runs();
        let mut total = start;
        for run in [back, front] {
            for item in run.iter().rev() {
                total = step(total, item)?;
            }
        }
        Ok(total)
    }
}

#[doc(hidden)]
impl<T: Clone> List<T> {
    #[inline]
    pub fn filtered(&self, mut keep: impl FnMut(i64, &T) -> Trapped<bool>) -> Trapped<Self> {
        if const { is_light::<T>() } {
            return self.compacted(keep);
        }
        let mut kept = Vec::new();
        self.fold_left(0, |index, item| {
            if keep(index, item)? {
                push(&mut kept, item.clone())?;
            }
            Ok(index + 1)
        })?;
        Ok(kept.into())
    }

    /// Filters a copy without a branch on `keep`, which a processor could not predict.
    #[inline]
    fn compacted(&self, mut keep: impl FnMut(i64, &T) -> Trapped<bool>) -> Trapped<Self> {
        let mut kept = self.copied()?;
        let (items, mut count) = (&mut kept[..], 0);
        for index in 0..items.len() {
            let item = items[index].clone();
            let stays = keep(index as i64, &item)?;
            items[count] = item;
            count += usize::from(stays);
        }
        kept.truncate(count);
        kept.shrink_to(2 * count);
        Ok(kept.into())
    }

    fn copied(&self) -> Trapped<Vec<T>> {
        let mut copy = with_capacity(self.len())?;
        self.0.runs().into_iter().for_each(|run| copy.extend_from_slice(run));
        Ok(copy)
    }

    #[inline]
    pub fn partitioned(
        &self,
        mut keep: impl FnMut(i64, &T) -> Trapped<bool>,
    ) -> Trapped<(Self, Self)> {
        let (mut kept, mut others) = (Vec::new(), Vec::new());
        self.fold_left(0, |index, item| {
            push(if keep(index, item)? { &mut kept } else { &mut others }, item.clone())?;
            Ok(index + 1)
        })?;
        Ok((kept.into(), others.into()))
    }

    /// Stable. A negative answer puts the first argument first.
    pub fn sorted(&self, mut compare: impl FnMut(&T, &T) -> Trapped<i64>) -> Trapped<Self> {
        let mut sorted;
        // Sorting clones each element many times, so costly ones are sorted by reference.
        if const { is_light::<T>() } {
            sorted = self.copied()?;
            sort::try_by(&mut sorted, |left, right| Ok(compare(left, right)? < 0))?;
        } else {
            let mut references = with_capacity(self.len())?;
            references.extend(self);
            sort::try_by(&mut references, |left, right| Ok(compare(left, right)? < 0))?;
            sorted = with_capacity(self.len())?;
            sorted.extend(references.into_iter().cloned());
        }
        Ok(sorted.into())
    }
}

/// Maps the `len` elements of a collection that is stored in runs.
#[inline]
pub(in crate::value) fn mapped<'a, T: 'a, U: Default>(
    runs: impl IntoIterator<Item = &'a [T]>,
    len: usize,
    mut map: impl FnMut(i64, &T) -> Trapped<U>,
) -> Trapped<List<U>> {
    let mut results = with_capacity(len)?;
    // The vector is filled first, because `push` would store its length in every round.
    results.resize_with(len, U::default);
    let mut start = 0;
    for run in runs {
        for (offset, (result, item)) in results[start..].iter_mut().zip(run).enumerate() {
            *result = map((start + offset) as i64, item)?;
        }
        start += run.len();
    }
    Ok(results.into())
}

/// Combines the elements at each index that both have.
#[inline]
pub fn merge<'a, 'b, X: 'a, Y: 'b, U>(
    left: impl IntoIterator<Item = &'a X>,
    right: impl IntoIterator<Item = &'b Y>,
    mut combine: impl FnMut(i64, &X, &Y) -> Trapped<U>,
) -> Trapped<List<U>> {
    let pairs = left.into_iter().zip(right);
    let mut results = with_capacity(pairs.size_hint().0)?;
    for (index, (left, right)) in (0..).zip(pairs) {
        push(&mut results, combine(index, left, right)?)?;
    }
    Ok(results.into())
}

/// Combines the elements at each index that either has. A side that has run out gives its filler,
/// and its size as the index.
#[inline]
pub fn safe_merge<'a, 'b, X: 'a, Y: 'b, U>(
    left: impl IntoIterator<Item = &'a X>,
    left_filler: &X,
    right: impl IntoIterator<Item = &'b Y>,
    right_filler: &Y,
    mut combine: impl FnMut(i64, &X, i64, &Y) -> Trapped<U>,
) -> Trapped<List<U>> {
    let (mut left, mut right) = (left.into_iter().fuse(), right.into_iter().fuse());
    let mut results = with_capacity(left.size_hint().0.max(right.size_hint().0))?;
    let (mut left_index, mut right_index) = (0, 0);
    loop {
        let (x, y) = (left.next(), right.next());
        if x.is_none() && y.is_none() {
            return Ok(results.into());
        }
        let result =
            combine(left_index, x.unwrap_or(left_filler), right_index, y.unwrap_or(right_filler))?;
        push(&mut results, result)?;
        left_index += i64::from(x.is_some());
        right_index += i64::from(y.is_some());
    }
}

/// Whether a clone costs no more than a move.
pub(super) const fn is_light<T>() -> bool {
    !std::mem::needs_drop::<T>() && size_of::<T>() <= 32
}

pub(super) fn with_capacity<T>(len: usize) -> Trapped<Vec<T>> {
    let mut items = Vec::new();
    limit::reserve(&mut items, len).map_err(limit::unplaced)?;
    Ok(items)
}

#[inline]
pub(super) fn push<T>(items: &mut Vec<T>, item: T) -> Trapped<()> {
    if items.len() == items.capacity() {
        limit::reserve(items, 1).map_err(limit::unplaced)?;
    }
    items.push(item);
    Ok(())
}
