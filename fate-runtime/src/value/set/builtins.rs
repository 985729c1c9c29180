//! The `set:` built-ins.

use super::Set;
use super::window::Window;
use crate::trap::{At, Trapped};
use crate::value::chunks::{Chunks, Spot};
use crate::value::sorted::Sorted;
use crate::value::{List, index, list};

#[doc(hidden)]
impl<T> Set<T> {
    fn of(chunks: Chunks<T, ()>) -> Self {
        Self(Window::on(Sorted::from_chunks(chunks)))
    }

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

    #[inline]
    pub fn left(&self, at: At) -> Trapped<&T> {
        self.first().ok_or_else(|| index::empty(at))
    }

    #[inline]
    pub fn right(&self, at: At) -> Trapped<&T> {
        self.last().ok_or_else(|| index::empty(at))
    }

    #[inline]
    pub fn mapped<U: Default>(
        &self,
        mut map: impl FnMut(i64, &T) -> Trapped<U>,
    ) -> Trapped<List<U>> {
        list::mapped(self.0.runs(), self.len(), |index, entry| map(index, &entry.0))
    }

    #[inline]
    pub fn fold_left<A>(&self, start: A, mut step: impl FnMut(A, &T) -> Trapped<A>) -> Trapped<A> {
        let mut total = start;
        for run in self.0.runs() {
            for (item, ()) in run {
                total = step(total, item)?;
            }
        }
        Ok(total)
    }

    #[inline]
    pub fn fold_right<A>(&self, start: A, mut step: impl FnMut(A, &T) -> Trapped<A>) -> Trapped<A> {
        self.0.entries().rev().try_fold(start, |total, (item, ())| step(total, item))
    }
}

#[doc(hidden)]
impl<T: PartialOrd> Set<T> {
    #[inline]
    pub fn has(&self, value: &T) -> bool {
        self.contains(value)
    }

    #[inline]
    pub fn count_of(&self, value: &T) -> i64 {
        self.contains(value).into()
    }

    pub fn index_of(&self, value: &T) -> i64 {
        self.0.position(value).map_or(-1, |index| index as i64)
    }
}

#[doc(hidden)]
impl<T: Clone> Set<T> {
    pub fn pop_left(mut self, at: At) -> Trapped<(T, Self)> {
        Ok((self.take_left(at)?, self))
    }

    pub fn pop_right(mut self, at: At) -> Trapped<(T, Self)> {
        Ok((self.take_right(at)?, self))
    }

    pub fn take_left(&mut self, at: At) -> Trapped<T> {
        let first = self.left(at)?.clone();
        if !self.0.narrow(0) {
            self.0.closed().edit(at)?.remove(Spot::default());
        }
        Ok(first)
    }

    pub fn take_right(&mut self, at: At) -> Trapped<T> {
        let last = self.right(at)?.clone();
        if !self.0.narrow(1) {
            let chunks = self.0.closed().edit(at)?;
            chunks.last().map(|spot| chunks.remove(spot));
        }
        Ok(last)
    }

    pub fn drop_left(&mut self, at: At) -> Trapped<()> {
        self.take_left(at).map(drop)
    }

    pub fn drop_right(&mut self, at: At) -> Trapped<()> {
        self.take_right(at).map(drop)
    }

    pub fn remove_at(&mut self, index: i64, at: At) -> Trapped<()> {
        let spot = self.0.closed().get().and_then(|chunks| chunks.spot_at(index::position(index)));
        let spot = spot.ok_or_else(|| index::out_of_range(index, self.size(), at))?;
        self.0.closed().edit(at)?.remove(spot);
        Ok(())
    }

    pub fn keep_between(&mut self, from: i64, before: i64) {
        let kept = index::between(from, before, self.len());
        let (below, above) = (kept.start, self.len() - kept.end);
        if below + above <= kept.len() / 8 {
            (0..below).for_each(|_| drop(self.pop_first()));
            (0..above).for_each(|_| drop(self.pop_last()));
        } else {
            let mut chunks = Chunks::default();
            for entry in self.0.entries().skip(below).take(kept.len()) {
                chunks.push(entry.clone());
            }
            *self = Self::of(chunks);
        }
    }

    #[inline]
    pub fn filtered(&self, mut keep: impl FnMut(i64, &T) -> Trapped<bool>) -> Trapped<Self> {
        let mut kept = Chunks::default();
        self.fold_left(0, |index, item| {
            if keep(index, item)? {
                kept.push((item.clone(), ()));
            }
            Ok(index + 1)
        })?;
        Ok(Self::of(kept))
    }

    #[inline]
    pub fn partitioned(
        &self,
        mut keep: impl FnMut(i64, &T) -> Trapped<bool>,
    ) -> Trapped<(Self, Self)> {
        let (mut kept, mut others) = (Chunks::default(), Chunks::default());
        self.fold_left(0, |index, item| {
            let side = if keep(index, item)? { &mut kept } else { &mut others };
            side.push((item.clone(), ()));
            Ok(index + 1)
        })?;
        Ok((Self::of(kept), Self::of(others)))
    }
}

#[doc(hidden)]
impl<T: Clone + PartialOrd> Set<T> {
    pub fn add(&mut self, value: T, at: At) -> Trapped<()> {
        let whole = self.0.closed();
        match whole.find(&value) {
            Ok(_) => Ok(()),
            Err(spot) => whole.add(spot, (value, ()), at),
        }
    }

    pub fn add_all(&mut self, values: impl IntoIterator<Item = T>, at: At) -> Trapped<()> {
        let mut values = values.into_iter();
        if !self.is_empty() || values.size_hint().0 < 32 {
            return values.try_for_each(|value| self.add(value, at));
        }
        // Sorting them all at once is quicker than finding a place for each.
        let mut list = List::new();
        list.add_all(values, at)?;
        *self = Vec::from(list).into();
        Ok(())
    }

    pub fn remove_one(&mut self, value: &T) {
        self.remove(value);
    }

    pub fn remove_each(&mut self, value: &T) {
        self.remove(value);
    }

    pub fn remove_all<'a>(&mut self, values: impl IntoIterator<Item = &'a T>)
    where
        T: 'a,
    {
        values.into_iter().for_each(|value| self.remove_one(value));
    }
}

#[doc(hidden)]
impl<T: Clone + PartialOrd> List<T> {
    pub fn to_set(&self) -> Set<T> {
        self.iter().cloned().collect()
    }
}
