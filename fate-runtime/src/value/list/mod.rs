//! Fate's `list`, as hosts use it.

mod builtins;
mod callbacks;
mod elements;
mod rearrange;
mod store;

use std::cmp::Ordering;
use std::collections::vec_deque;
use std::convert::identity;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Index, IndexMut, Range};

pub(super) use callbacks::mapped;
pub use callbacks::{merge, safe_merge};
use store::Store;

use super::index;
use super::iterator::iterator;

/// Fate's `list`: a sequence that grows and shrinks at both ends in constant time.
///
/// Cloning it copies nothing; the elements are copied when one of the clones is first changed.
///
/// ```
/// use fate_runtime::List;
///
/// let mut rolls = List::from([4, 2]);
/// rolls.push(6);
/// rolls[0] += 1;
/// assert_eq!(rolls, [5, 2, 6]);
/// assert_eq!(rolls.iter().sum::<i64>(), 13);
/// ```
pub struct List<T>(Store<T>);

impl<T> List<T> {
    /// An empty list. It does not allocate.
    #[inline]
    pub const fn new() -> Self {
        Self(Store::EMPTY)
    }

    /// The number of elements.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no elements.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The element at `index`, counted from 0.
    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        self.0.get(index)
    }

    /// The first element.
    #[inline]
    pub fn first(&self) -> Option<&T> {
        self.get(0)
    }

    /// The last element.
    #[inline]
    pub fn last(&self) -> Option<&T> {
        self.get(self.len().checked_sub(1)?)
    }

    /// The elements, in order.
    #[inline]
    pub fn iter(&self) -> ListIter<'_, T> {
        ListIter(self.0.iter())
    }

    /// Whether an element equals `value`.
    #[inline]
    pub fn contains(&self, value: &T) -> bool
    where
        T: PartialEq,
    {
        self.0.runs().iter().any(|run| run.contains(value))
    }

    /// Where in memory the elements are. That holds for as long as a clone of the list does.
    pub(crate) fn addresses(&self) -> [Range<usize>; 2] {
        self.0.runs().map(|run| run.as_ptr().addr()..run.as_ptr().addr() + size_of_val(run))
    }

    /// Removes every element.
    pub fn clear(&mut self) {
        match self.0.unique() {
            Some(items) => items.clear(),
            None => *self = Self::new(),
        }
    }
}

impl<T: Clone> List<T> {
    /// The element at `index`, to be changed.
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        self.get(index)?;
        self.0.make_mut().get_mut(index)
    }

    /// The elements, in order, to be changed.
    pub fn iter_mut(&mut self) -> ListIterMut<'_, T> {
        ListIterMut(self.0.make_mut().iter_mut())
    }

    /// Adds `value` at the end.
    pub fn push(&mut self, value: T) {
        self.0.make_mut().push_back(value);
    }

    /// Adds `value` at the start.
    pub fn push_front(&mut self, value: T) {
        self.0.make_mut().push_front(value);
    }

    /// Takes the last element.
    pub fn pop(&mut self) -> Option<T> {
        self.last()?;
        self.0.make_mut().pop_back()
    }

    /// Takes the first element.
    pub fn pop_front(&mut self) -> Option<T> {
        self.first()?;
        self.0.make_mut().pop_front()
    }

    /// Adds `value` before the element at `index`.
    ///
    /// # Panics
    ///
    /// If `index` is greater than the length.
    pub fn insert(&mut self, index: usize, value: T) {
        self.0.make_mut().insert(index, value);
    }

    /// Takes the element at `index`, if there is one.
    pub fn remove(&mut self, index: usize) -> Option<T> {
        self.get(index)?;
        self.0.make_mut().remove(index)
    }

    /// Keeps the elements for which `keep` is true.
    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        if !self.is_empty() {
            self.0.make_mut().retain(keep);
        }
    }

    /// Reverses the order of the elements.
    pub fn reverse(&mut self) {
        if self.len() > 1 {
            self.as_mut_slice().reverse();
        }
    }

    /// The elements as one slice, for instance to sort them. This may have to move them.
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        self.0.make_mut().make_contiguous()
    }

    /// A copy of the elements.
    pub fn to_vec(&self) -> Vec<T> {
        self.0.runs().concat()
    }
}

iterator! {
    /// The elements of a [`List`].
    ListIter['a, T](vec_deque::Iter<'a, T>) -> &'a T = identity
}

iterator! {
    /// The elements of a [`List`], to be changed.
    ListIterMut['a, T](vec_deque::IterMut<'a, T>) -> &'a mut T = identity
}

iterator! {
    /// The elements of a [`List`], by value.
    ListIntoIter[T](vec_deque::IntoIter<T>) -> T = identity
}

impl<'a, T> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = ListIter<'a, T>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T: Clone> IntoIterator for &'a mut List<T> {
    type Item = &'a mut T;
    type IntoIter = ListIterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<T: Clone> IntoIterator for List<T> {
    type Item = T;
    type IntoIter = ListIntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        ListIntoIter(self.0.into_inner().into_iter())
    }
}

impl<T> Clone for List<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Default for List<T> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<T> From<Vec<T>> for List<T> {
    fn from(items: Vec<T>) -> Self {
        Self(Store::new(items))
    }
}

impl<T, const N: usize> From<[T; N]> for List<T> {
    fn from(items: [T; N]) -> Self {
        Vec::from(items).into()
    }
}

impl<T: Clone> From<&[T]> for List<T> {
    fn from(items: &[T]) -> Self {
        items.to_vec().into()
    }
}

impl<T: Clone> From<List<T>> for Vec<T> {
    fn from(list: List<T>) -> Self {
        list.0.into_inner().into()
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<T: Clone> Extend<T> for List<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        self.0.make_mut().extend(items);
    }
}

impl<T> Index<usize> for List<T> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &T {
        let Some(item) = self.get(index) else { index::out_of_bounds(index, self.len()) };
        item
    }
}

impl<T: Clone> IndexMut<usize> for List<T> {
    #[track_caller]
    fn index_mut(&mut self, index: usize) -> &mut T {
        let len = self.len();
        let Some(item) = self.get_mut(index) else { index::out_of_bounds(index, len) };
        item
    }
}

impl<T: fmt::Debug> fmt::Debug for List<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        match (self.0.runs(), other.0.runs()) {
            ([items, []], [others, []]) => items == others,
            _ => self.len() == other.len() && self.iter().eq(other),
        }
    }
}

impl<T: Eq> Eq for List<T> {}

impl<T: PartialOrd> PartialOrd for List<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.iter().partial_cmp(other)
    }
}

impl<T: Ord> Ord for List<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.iter().cmp(other)
    }
}

impl<T: Hash> Hash for List<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.iter().for_each(|item| item.hash(state));
    }
}
