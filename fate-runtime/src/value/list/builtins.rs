//! The `list:` built-ins that take no lambda.

use std::collections::VecDeque;
use std::ops::Range;

use super::List;
use crate::trap::{At, Trap, Trapped};
use crate::value::index::{self, Window};
use crate::value::order::precedes;
use crate::value::shared::out_of_memory;
use crate::value::{Random, limit, sort};

#[doc(hidden)]
impl<T> List<T> {
    #[inline]
    pub fn size(&self) -> i64 {
        self.len() as i64
    }

    #[inline]
    pub fn at(&self, index: i64, at: At) -> Trapped<&T> {
        self.nth(index).ok_or_else(|| index::out_of_range(index, self.size(), at))
    }

    #[inline]
    pub fn nth(&self, index: i64) -> Option<&T> {
        self.get(index::position(index))
    }

    /// A negative index counts from the end.
    #[inline]
    pub fn get_signed(&self, index: i64) -> Option<&T> {
        self.nth(if index < 0 { index + self.size() } else { index })
    }

    #[inline]
    pub fn left(&self, at: At) -> Trapped<&T> {
        self.first().ok_or_else(|| index::empty(at))
    }

    #[inline]
    pub fn right(&self, at: At) -> Trapped<&T> {
        self.last().ok_or_else(|| index::empty(at))
    }
}

#[doc(hidden)]
impl<T: PartialEq> List<T> {
    #[inline]
    pub fn has(&self, value: &T) -> bool {
        self.contains(value)
    }

    pub fn count_of(&self, value: &T) -> i64 {
        self.iter().filter(|&item| item == value).count() as i64
    }

    pub fn index_of(&self, value: &T) -> i64 {
        self.position(value).map_or(-1, |position| position as i64)
    }

    fn position(&self, value: &T) -> Option<usize> {
        self.0.iter().position(|item| item == value)
    }
}

#[doc(hidden)]
impl<T: Clone> List<T> {
    #[inline(always)]
    pub fn at_mut(&mut self, index: i64, at: At) -> Trapped<&mut T> {
        let position = index::position(index);
        if !self.0.owns(position) {
            self.claim(index, at)?;
        }
        Ok(self.0.owned(position))
    }

    /// Copies a shared list, so that the element at `index` can be changed.
    #[cold]
    #[inline(never)]
    fn claim(&mut self, index: i64, at: At) -> Trapped<()> {
        self.at(index, at)?;
        self.0.edit(at).map(drop)
    }

    #[inline]
    pub fn add(&mut self, value: T, at: At) -> Trapped<()> {
        match self.with_room() {
            Some(items) => items.push_back(value),
            None => return self.add_at(i64::MAX, value, at),
        }
        Ok(())
    }

    #[inline]
    pub fn push_left(&mut self, value: T, at: At) -> Trapped<()> {
        match self.with_room() {
            Some(items) => items.push_front(value),
            None => return self.add_at(0, value, at),
        }
        Ok(())
    }

    #[inline(never)]
    pub fn add_at(&mut self, index: i64, value: T, at: At) -> Trapped<()> {
        let items = self.reserve(1, at)?;
        items.insert(index::clamped(index, items.len()), value);
        Ok(())
    }

    pub fn add_all(&mut self, values: impl IntoIterator<Item = T>, at: At) -> Trapped<()> {
        let mut values = values.into_iter();
        match values.size_hint() {
            (_, Some(0)) => {}
            (least, Some(most)) if least == most => self.reserve(least, at)?.extend(values),
            (least, _) => {
                self.reserve(least, at)?;
                values.try_for_each(|value| self.add(value, at))?;
            }
        }
        Ok(())
    }

    #[inline]
    pub fn pop_left(mut self, at: At) -> Trapped<(T, Self)> {
        Ok((self.take_left(at)?, self))
    }

    #[inline]
    pub fn pop_right(mut self, at: At) -> Trapped<(T, Self)> {
        Ok((self.take_right(at)?, self))
    }

    #[inline]
    pub fn take_left(&mut self, at: At) -> Trapped<T> {
        match self.0.unique().and_then(VecDeque::pop_front) {
            Some(item) => Ok(item),
            None => self.take_shared(0, at),
        }
    }

    #[inline]
    pub fn take_right(&mut self, at: At) -> Trapped<T> {
        match self.0.unique().and_then(VecDeque::pop_back) {
            Some(item) => Ok(item),
            None => self.take_shared(self.len().saturating_sub(1), at),
        }
    }

    /// Takes the element at one `end` of a list that is shared or empty.
    #[cold]
    #[inline(never)]
    fn take_shared(&mut self, end: usize, at: At) -> Trapped<T> {
        let item = self.get(end).ok_or_else(|| index::empty(at))?.clone();
        self.keep(if end == 0 { 1..self.len() } else { 0..end });
        Ok(item)
    }

    #[inline]
    pub fn drop_left(&mut self, at: At) -> Trapped<()> {
        self.take_left(at).map(drop)
    }

    #[inline]
    pub fn drop_right(&mut self, at: At) -> Trapped<()> {
        self.take_right(at).map(drop)
    }

    pub fn remove_at(&mut self, index: i64, at: At) -> Trapped<()> {
        self.at(index, at)?;
        self.0.edit(at)?.remove(index::position(index));
        Ok(())
    }

    pub fn keep_between(&mut self, from: i64, before: i64) {
        self.keep(index::between(from, before, self.len()));
    }

    fn keep(&mut self, kept: Range<usize>) {
        self.0.reclaim();
        if let Some(items) = self.0.unique() {
            items.truncate(kept.end);
            items.drain(..kept.start);
        } else {
            self.0 = self.0.part(kept);
        }
    }

    pub fn slice(&self, from: Option<i64>, before: Option<i64>) -> Self {
        let window = Window::new(from, before, self.len() as u128);
        let mut slice = Self(self.0.part(window.positions()));
        if window.backwards {
            slice.reverse();
        }
        slice
    }

    pub fn splice(
        &mut self,
        from: Option<i64>,
        before: Option<i64>,
        values: impl IntoIterator<Item = T>,
        at: At,
    ) -> Trapped<()> {
        let replaced = index::spliced(from, before, self.len());
        let mut added = Self::new();
        added.add_all(values, at)?;
        let items = self.reserve(added.len().saturating_sub(replaced.len()), at)?;
        let mut added = added.into_iter();
        // Overwriting comes first, so that a splice that keeps the length moves nothing.
        let start = replaced.start + replaced.len().min(added.len());
        for (item, value) in items.range_mut(replaced.start..start).zip(&mut added) {
            *item = value;
        }
        items.drain(start..replaced.end);
        if added.len() > 0 {
            let after = items.len() - start;
            items.rotate_right(after);
            items.extend(added);
            items.rotate_left(after);
        }
        Ok(())
    }

    pub fn shuffle(&mut self, random: &mut Random) {
        if self.len() > 1 {
            let items = self.as_mut_slice();
            for last in (1..items.len()).rev() {
                items.swap(last, random.below(last + 1));
            }
        }
    }

    /// The elements, if they are not shared and one more fits.
    #[inline]
    fn with_room(&mut self) -> Option<&mut VecDeque<T>> {
        self.0.unique().filter(|items| items.len() < capacity(items))
    }

    fn reserve(&mut self, extra: usize, at: At) -> Trapped<&mut VecDeque<T>> {
        let items = self.0.edit(at)?;
        if extra > capacity(items).saturating_sub(items.len()) {
            let extra = limit::growth(items.len(), extra, limit::max_len::<T>())
                .map_err(|cause| Trap::new(cause, at))?;
            items.try_reserve_exact(extra).map_err(|_| out_of_memory(at))?;
        }
        Ok(items)
    }
}

#[inline]
fn capacity<T>(items: &VecDeque<T>) -> usize {
    if size_of::<T>() == 0 { limit::max_len::<T>() } else { items.capacity() }
}

#[doc(hidden)]
impl<T: Clone + PartialEq> List<T> {
    pub fn remove_one(&mut self, value: &T) {
        if let Some(position) = self.position(value) {
            self.remove(position);
        }
    }

    pub fn remove_each(&mut self, value: &T) {
        if self.contains(value) {
            self.retain(|item| item != value);
        }
    }
}

#[doc(hidden)]
impl<T: Clone + PartialOrd> List<T> {
    /// Removes the first equal element for each of `values`.
    pub fn remove_all<'a>(&mut self, values: impl IntoIterator<Item = &'a T>)
    where
        T: 'a,
    {
        let mut values: Vec<&T> = values.into_iter().collect();
        if values.len() <= 8 {
            return values.into_iter().for_each(|value| self.remove_one(value));
        }
        sort::by(&mut values, |left, right| precedes(*left, *right));
        // At the start of each run of equal values, how many of them have been used to remove an element.
        let mut spent = vec![0; values.len() + 1];
        self.retain(|item| {
            let run = values.partition_point(|&value| precedes(value, item));
            let unspent = &mut values[run + spent[run]..];
            let mut like = unspent.iter().take_while(|&&value| !precedes(item, value));
            let Some(found) = like.position(|&value| value == item) else { return true };
            unspent.swap(0, found);
            spent[run] += 1;
            false
        });
    }
}
