//! Fate's `set`, as hosts use it.

mod builtins;
mod window;

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Index;

use window::Window;

use super::chunks::Spot;
use super::iterator::iterator;
use super::sorted::{Entries, IntoEntries, Sorted};
use super::{List, index};

/// Fate's `set`: distinct elements in ascending order, which can also be read by index.
///
/// Cloning it copies nothing; the elements are copied when one of the clones is first changed.
/// Floats can be elements; a NaN comes last.
///
/// ```
/// use fate_runtime::{Set, Str};
///
/// let mut pack: Set<Str> = ["rope", "lamp"].into_iter().map(Str::from).collect();
/// assert!(!pack.insert("rope".into()));
/// assert!(pack.contains("lamp"));
/// assert_eq!(pack, ["lamp", "rope"]);
/// assert_eq!(pack[1], "rope");
/// ```
pub struct Set<T>(Window<T>);

impl<T> Set<T> {
    /// An empty set. It does not allocate.
    #[inline]
    pub const fn new() -> Self {
        Self(Window::on(Sorted::NONE))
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

    /// The element that has `index` lesser ones.
    #[inline]
    pub fn get(&self, index: usize) -> Option<&T> {
        self.0.get(index)
    }

    /// The least element.
    #[inline]
    pub fn first(&self) -> Option<&T> {
        self.0.first()
    }

    /// The greatest element.
    #[inline]
    pub fn last(&self) -> Option<&T> {
        self.0.last()
    }

    /// The elements, in ascending order.
    #[inline]
    pub fn iter(&self) -> SetIter<'_, T> {
        SetIter(self.0.entries())
    }

    /// Whether `value` is an element.
    #[inline]
    pub fn contains<Q: PartialOrd + ?Sized>(&self, value: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.0.contains(value)
    }

    /// Removes every element.
    pub fn clear(&mut self) {
        *self = Self::new();
    }
}

impl<T: Clone> Set<T> {
    /// Adds `value`, and says whether it is new.
    pub fn insert(&mut self, value: T) -> bool
    where
        T: PartialOrd,
    {
        let whole = self.0.closed();
        let Err(spot) = whole.find(&value) else { return false };
        whole.insert(spot, (value, ()));
        true
    }

    /// Removes `value`, and says whether it was there.
    pub fn remove<Q: PartialOrd + ?Sized>(&mut self, value: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.0.closed().remove(value).is_some()
    }

    /// Takes the least element.
    pub fn pop_first(&mut self) -> Option<T> {
        self.first()?;
        Some(self.0.closed().make_mut().remove(Spot::default()).0)
    }

    /// Takes the greatest element.
    pub fn pop_last(&mut self) -> Option<T> {
        let whole = self.0.closed();
        let spot = whole.get()?.last()?;
        Some(whole.make_mut().remove(spot).0)
    }

    /// Keeps the elements for which `keep` is true.
    pub fn retain(&mut self, mut keep: impl FnMut(&T) -> bool) {
        self.0.closed().retain(|entry| keep(&entry.0));
    }

    /// The elements, in ascending order.
    pub fn to_list(&self) -> List<T> {
        let mut items = Vec::with_capacity(self.len());
        for run in self.0.runs() {
            items.extend(run.iter().map(|entry| entry.0.clone()));
        }
        items.into()
    }
}

iterator! {
    /// The elements of a [`Set`].
    SetIter['a, T](Entries<'a, T, ()>) -> &'a T = |entry| &entry.0
}

iterator! {
    /// The elements of a [`Set`], by value.
    SetIntoIter[T](IntoEntries<T, ()>) -> T = |entry| entry.0
}

impl<'a, T> IntoIterator for &'a Set<T> {
    type Item = &'a T;
    type IntoIter = SetIter<'a, T>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: Clone> IntoIterator for Set<T> {
    type Item = T;
    type IntoIter = SetIntoIter<T>;

    fn into_iter(mut self) -> Self::IntoIter {
        SetIntoIter(std::mem::replace(self.0.closed(), Sorted::NONE).into_entries())
    }
}

impl<T> Clone for Set<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Default for Set<T> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Clone + PartialOrd> From<Vec<T>> for Set<T> {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Clone + PartialOrd, const N: usize> From<[T; N]> for Set<T> {
    fn from(items: [T; N]) -> Self {
        Vec::from(items).into()
    }
}

impl<T: Clone + PartialOrd> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(Window::on(Sorted::from_entries(items.into_iter().map(|item| (item, ())).collect())))
    }
}

impl<T: Clone + PartialOrd> Extend<T> for Set<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        for item in items {
            self.insert(item);
        }
    }
}

impl<T> Index<usize> for Set<T> {
    type Output = T;

    #[track_caller]
    fn index(&self, index: usize) -> &T {
        let Some(item) = self.get(index) else { index::out_of_bounds(index, self.len()) };
        item
    }
}

impl<T: fmt::Debug> fmt::Debug for Set<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

impl<T: PartialEq> PartialEq for Set<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other)
    }
}

impl<T: Eq> Eq for Set<T> {}

impl<T: PartialOrd> PartialOrd for Set<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.iter().partial_cmp(other)
    }
}

impl<T: Ord> Ord for Set<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.iter().cmp(other)
    }
}

impl<T: Hash> Hash for Set<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.iter().for_each(|item| item.hash(state));
    }
}
