//! Where a list's elements are: in a ring buffer of its own, or in a window on another list's.
//!
//! A window makes the rest of a shared list in constant time, so that popping from one copies
//! nothing. Any other change closes the window first.

use std::collections::{TryReserveError, VecDeque, vec_deque};
use std::ops::Range;

use crate::trap::{At, Trapped};
use crate::value::shared::{Shared, TryClone, exhausted, out_of_memory, still_shared};

/// A shorter rest is copied, which costs less than keeping a window.
const SMALLEST_WINDOW: usize = 16;

pub(super) struct Store<T>(Shared<Contents<T>>);

/// Either `own` or the window is empty, so a read that finds its element in `own` need not check
/// for a window.
struct Contents<T> {
    own: VecDeque<T>,
    /// The buffer that the window is on. It is never a window itself.
    whole: Shared<Contents<T>>,
    skipped: usize,
    shown: usize,
}

impl<T> Store<T> {
    pub const EMPTY: Self = Self(Shared::NONE);

    pub fn new(items: Vec<T>) -> Self {
        if items.is_empty() { Self::EMPTY } else { Self(Shared::new(Contents::of(items))) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.get().map_or(0, |contents| contents.own.len() + contents.shown)
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        let contents = self.0.get()?;
        match contents.own.get(index) {
            None if index < contents.shown => {
                contents.whole.get()?.own.get(contents.skipped + index)
            }
            own => own,
        }
    }

    #[inline]
    pub fn iter(&self) -> vec_deque::Iter<'_, T> {
        let view = self.0.get().map(Contents::view);
        view.map(|(items, positions)| items.range(positions)).unwrap_or_default()
    }

    /// The elements as slices, over which loops are quicker than over [`iter`](Self::iter).
    #[inline]
    pub fn runs(&self) -> [&[T]; 2] {
        self.0.get().map_or([&[], &[]], Contents::runs)
    }

    /// The elements, if they can be changed where they are.
    #[inline]
    pub fn unique(&mut self) -> Option<&mut VecDeque<T>> {
        self.0.unique().filter(|contents| contents.shown == 0).map(|contents| &mut contents.own)
    }

    /// Whether there is an element at `index` that can be changed where it is.
    #[inline]
    pub fn owns(&self, index: usize) -> bool {
        self.0.is_unique() && self.0.get().is_some_and(|contents| index < contents.own.len())
    }

    /// An element that it [`owns`](Self::owns).
    #[inline]
    pub fn owned(&mut self, index: usize) -> &mut T {
        let item = self.0.unique().and_then(|contents| contents.own.get_mut(index));
        item.unwrap_or_else(|| still_shared())
    }

    /// Closes a window without a copy, if it is the only owner of its buffer.
    pub fn reclaim(&mut self) {
        let Some(contents) = self.0.unique() else { return };
        let Some(whole) = contents.whole.unique() else { return };
        let mut own = std::mem::take(&mut whole.own);
        own.truncate(contents.skipped + contents.shown);
        own.drain(..contents.skipped);
        *contents = Contents::of(own);
    }

    #[inline]
    fn is_window(&self) -> bool {
        self.0.get().is_some_and(|contents| contents.shown > 0)
    }
}

impl<T: Clone> Store<T> {
    /// The elements, copied first if they are shared.
    #[inline]
    pub fn edit(&mut self, at: At) -> Trapped<&mut VecDeque<T>> {
        if self.is_window() && self.close_window().is_err() {
            return Err(out_of_memory(at));
        }
        Ok(&mut self.0.edit(at)?.own)
    }

    /// [`edit`](Self::edit) for a caller that cannot fault.
    #[inline]
    pub fn make_mut(&mut self) -> &mut VecDeque<T> {
        if self.is_window() {
            self.close_window().unwrap_or_else(|error| exhausted(&error));
        }
        &mut self.0.make_mut().own
    }

    pub fn into_inner(mut self) -> VecDeque<T> {
        std::mem::take(self.make_mut())
    }

    /// The elements at `positions`. They are copied if a window would show under half its buffer.
    pub fn part(&self, positions: Range<usize>) -> Self {
        let Some(contents) = self.0.get().filter(|_| positions.len() < self.len()) else {
            return self.clone();
        };
        let (items, own_positions) = contents.view();
        let (skipped, shown) = (own_positions.start + positions.start, positions.len());
        if shown < SMALLEST_WINDOW.max(items.len() / 2) {
            return Self::new(items.range(skipped..skipped + shown).cloned().collect());
        }
        let whole = if self.is_window() { &contents.whole } else { &self.0 }.clone();
        Self(Shared::new(Contents { own: VecDeque::new(), whole, skipped, shown }))
    }

    #[cold]
    #[inline(never)]
    fn close_window(&mut self) -> Result<(), TryReserveError> {
        self.reclaim();
        if let Some(window) = self.0.get().filter(|contents| contents.shown > 0) {
            self.0 = Shared::new(window.try_clone()?);
        }
        Ok(())
    }
}

impl<T> Clone for Store<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Contents<T> {
    fn of(items: impl Into<VecDeque<T>>) -> Self {
        Self { own: items.into(), whole: Shared::NONE, skipped: 0, shown: 0 }
    }

    /// The buffer that holds the elements, and where they are in it.
    #[inline]
    fn view(&self) -> (&VecDeque<T>, Range<usize>) {
        match self.whole.get() {
            Some(whole) => (&whole.own, self.skipped..self.skipped + self.shown),
            None => (&self.own, 0..self.own.len()),
        }
    }

    #[inline]
    fn runs(&self) -> [&[T]; 2] {
        let (items, Range { start, end }) = self.view();
        let (front, back) = items.as_slices();
        let seam = front.len();
        [
            &front[start.min(seam)..end.min(seam)],
            &back[start.max(seam) - seam..end.max(seam) - seam],
        ]
    }
}

impl<T> Default for Contents<T> {
    fn default() -> Self {
        Self::of(VecDeque::new())
    }
}

impl<T: Clone> TryClone for Contents<T> {
    fn try_clone(&self) -> Result<Self, TryReserveError> {
        let [front, back] = self.runs();
        let mut copy = Vec::new();
        copy.try_reserve_exact(front.len() + back.len())?;
        copy.extend_from_slice(front);
        copy.extend_from_slice(back);
        Ok(Self::of(copy))
    }
}
