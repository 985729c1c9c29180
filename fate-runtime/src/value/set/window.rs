//! Where a set's elements are: sorted chunks, less some at each end.
//!
//! So popping from a shared set copies nothing. Any other change closes the window first.

use std::borrow::Borrow;
use std::ops::Range;

use crate::value::chunks::{Chunks, Spot};
use crate::value::sorted::{Entries, Sorted};

/// A shorter rest is copied, which costs less than reading through a window.
const SMALLEST_WINDOW: usize = 16;

pub(super) struct Window<T> {
    whole: Sorted<T, ()>,
    /// How many elements are left out at the front and at the back.
    hidden: [u32; 2],
}

impl<T> Window<T> {
    pub const fn on(whole: Sorted<T, ()>) -> Self {
        Self { whole, hidden: [0; 2] }
    }

    #[inline]
    fn is_whole(&self) -> bool {
        self.hidden == [0; 2]
    }

    #[inline]
    fn shown(&self) -> Range<usize> {
        self.hidden[0] as usize..self.whole.len() - self.hidden[1] as usize
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.shown().len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        Some(&self.whole.nth(self.shown().nth(index)?)?.0)
    }

    #[inline]
    pub fn first(&self) -> Option<&T> {
        if self.is_whole() { Some(&self.whole.runs().first()?.first()?.0) } else { self.get(0) }
    }

    #[inline]
    pub fn last(&self) -> Option<&T> {
        match self.is_whole() {
            true => Some(&self.whole.runs().last()?.last()?.0),
            false => self.get(self.len() - 1),
        }
    }

    #[inline]
    pub fn entries(&self) -> Entries<'_, T, ()> {
        let (mut entries, [front, back]) = (self.whole.entries(), self.hidden);
        front.checked_sub(1).map(|skipped| entries.inner.nth(skipped as usize));
        back.checked_sub(1).map(|skipped| entries.inner.nth_back(skipped as usize));
        entries.remaining = self.len();
        entries
    }

    /// The elements as slices, over which loops are quicker than over [`entries`](Self::entries).
    #[inline]
    pub fn runs(&self) -> impl Iterator<Item = &[(T, ())]> {
        let Range { mut start, mut end } = self.shown();
        self.whole.runs().iter().map(move |run| {
            let part = &run[start.min(run.len())..end.min(run.len())];
            (start, end) = (start.saturating_sub(run.len()), end.saturating_sub(run.len()));
            part
        })
    }

    #[inline]
    pub fn contains<Q: PartialOrd + ?Sized>(&self, value: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        if self.is_whole() {
            self.whole.find(value).is_ok()
        } else {
            self.position(value).is_some()
        }
    }

    pub fn position<Q: PartialOrd + ?Sized>(&self, value: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        let (chunks, shown) = (self.whole.get()?, self.shown());
        let index = chunks.index_of(chunks.find(value).ok()?);
        shown.contains(&index).then(|| index - shown.start)
    }
}

impl<T: Clone> Window<T> {
    /// The chunks, with just the elements that are shown.
    #[inline]
    pub fn closed(&mut self) -> &mut Sorted<T, ()> {
        if !self.is_whole() {
            self.close();
        }
        &mut self.whole
    }

    #[cold]
    #[inline(never)]
    fn close(&mut self) {
        let [front, back] = self.hidden;
        if let Some(chunks) = self.whole.unique() {
            (0..front).for_each(|_| drop(chunks.remove(Spot::default())));
            (0..back).for_each(|_| drop(chunks.last().map(|last| chunks.remove(last))));
        } else {
            let mut chunks = Chunks::default();
            self.entries().for_each(|entry| chunks.push(entry.clone()));
            self.whole = Sorted::from_chunks(chunks);
        }
        self.hidden = [0; 2];
    }

    /// Leaves out one more element at the front (0) or the back (1), if that spares a copy. It
    /// never shows under half the chunks.
    #[inline]
    pub fn narrow(&mut self, end: usize) -> bool {
        let spares =
            self.len() > SMALLEST_WINDOW.max(self.whole.len() / 2) && self.whole.unique().is_none();
        self.hidden[end] += u32::from(spares);
        spares
    }
}

impl<T> Clone for Window<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self { whole: self.whole.clone(), hidden: self.hidden }
    }
}
