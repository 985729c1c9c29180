//! Fate's `dict`.

use std::any::Any;
use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Index, IndexMut};

use super::iterator::iterator;
use super::sorted::{Entries, IntoEntries, Sorted};
use super::{List, Str, index, show};
use crate::trap::{At, Cause, Trap, Trapped};

/// Fate's `dict`: values by key, in the ascending order of the keys.
///
/// Cloning it copies nothing; the entries are copied when one of the clones is first changed.
///
/// ```
/// use fate_runtime::{Dict, Str};
///
/// let mut prices = Dict::from([(Str::from("stew"), 5), (Str::from("ale"), 3)]);
/// prices["ale"] += 1;
/// assert_eq!(prices.get("ale"), Some(&4));
/// assert!(prices.keys().eq(["ale", "stew"]));
/// ```
pub struct Dict<K, V>(Sorted<K, V>);

impl<K, V> Dict<K, V> {
    /// An empty dictionary. It does not allocate.
    #[inline]
    pub const fn new() -> Self {
        Self(Sorted::NONE)
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value of `key`.
    #[inline]
    pub fn get<Q: PartialOrd + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        self.0.lookup(key)
    }

    /// Whether `key` has a value.
    #[inline]
    pub fn contains_key<Q: PartialOrd + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.0.find(key).is_ok()
    }

    /// The keys with their values, in order.
    pub fn iter(&self) -> DictIter<'_, K, V> {
        DictIter(self.0.entries())
    }

    /// The keys, in order.
    pub fn keys(&self) -> impl DoubleEndedIterator<Item = &K> + ExactSizeIterator + Clone {
        self.entries().map(|entry| &entry.0)
    }

    /// The values, in the order of their keys.
    pub fn values(&self) -> impl DoubleEndedIterator<Item = &V> + ExactSizeIterator + Clone {
        self.entries().map(|entry| &entry.1)
    }

    /// Removes every entry.
    pub fn clear(&mut self) {
        *self = Self::new();
    }
}

impl<K: Clone, V: Clone> Dict<K, V> {
    /// The value of `key`, to be changed.
    pub fn get_mut<Q: PartialOrd + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        let spot = self.0.find(key).ok()?;
        Some(self.0.make_mut().value_mut(spot))
    }

    /// The keys with their values, in order, for the values to be changed.
    pub fn iter_mut(&mut self) -> impl DoubleEndedIterator<Item = (&K, &mut V)> {
        self.0.make_mut().runs_mut().iter_mut().flatten().map(|(key, value)| (&*key, value))
    }

    /// Sets the value of `key`, and returns the one that it had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V>
    where
        K: PartialOrd,
    {
        match self.0.find(&key) {
            Ok(spot) => Some(std::mem::replace(self.0.make_mut().value_mut(spot), value)),
            Err(spot) => {
                self.0.insert(spot, (key, value));
                None
            }
        }
    }

    /// Takes the value of `key`.
    pub fn remove<Q: PartialOrd + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.0.remove(key)
    }

    /// Keeps the entries for which `keep` is true.
    pub fn retain(&mut self, mut keep: impl FnMut(&K, &V) -> bool) {
        self.0.retain(|(key, value)| keep(key, value));
    }
}

#[doc(hidden)]
impl<K, V> Dict<K, V> {
    #[inline]
    pub fn size(&self) -> i64 {
        self.len() as i64
    }

    #[inline]
    pub fn nth(&self, index: i64) -> Option<&(K, V)> {
        self.0.nth(index::position(index))
    }

    #[inline]
    pub fn entries(&self) -> DictEntries<'_, K, V> {
        DictEntries(self.0.entries())
    }
}

#[doc(hidden)]
impl<K: Clone + PartialOrd + 'static, V: Clone> Dict<K, V> {
    #[inline]
    pub fn has(&self, key: &K) -> bool {
        self.contains_key(key)
    }

    #[inline]
    pub fn at(&self, key: &K, at: At) -> Trapped<&V> {
        self.get(key).ok_or_else(|| missing(key, at))
    }

    #[inline]
    pub fn at_mut(&mut self, key: &K, at: At) -> Trapped<&mut V> {
        let spot = self.0.find(key).map_err(|_| missing(key, at))?;
        Ok(self.0.edit(at)?.value_mut(spot))
    }

    pub fn put(&mut self, key: K, value: V, at: At) -> Trapped<()> {
        match self.0.find(&key) {
            Ok(spot) => *self.0.edit(at)?.value_mut(spot) = value,
            Err(spot) => self.0.add(spot, (key, value), at)?,
        }
        Ok(())
    }

    pub fn remove_one(&mut self, key: &K) {
        self.remove(key);
    }

    pub fn key_list(&self) -> List<K> {
        self.keys().cloned().collect()
    }

    pub fn value_list(&self) -> List<V> {
        self.values().cloned().collect()
    }
}

/// Shows only keys of plain types: the `Debug` of the others is not in the story's terms.
#[cold]
#[inline(never)]
fn missing(key: &dyn Any, at: At) -> Trap {
    let key = (key.downcast_ref::<Str>().map(|key| format!("{:?}", show::excerpt(key))))
        .or_else(|| key.downcast_ref::<i64>().map(i64::to_string))
        .or_else(|| key.downcast_ref::<f64>().map(|&key| show::float_to_string(key).into()))
        .or_else(|| key.downcast_ref::<bool>().map(bool::to_string));
    Trap::new(Cause::MissingKey { key }, at)
}

iterator! {
    /// The keys and values of a [`Dict`].
    DictIter['a, K, V](Entries<'a, K, V>) -> (&'a K, &'a V) = |entry| (&entry.0, &entry.1)
}

iterator! {
    /// The entries of a [`Dict`], as a story sees them.
    DictEntries['a, K, V](Entries<'a, K, V>) -> &'a (K, V) = std::convert::identity
}

iterator! {
    /// The keys and values of a [`Dict`], by value.
    DictIntoIter[K, V](IntoEntries<K, V>) -> (K, V) = std::convert::identity
}

impl<'a, K, V> IntoIterator for &'a Dict<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = DictIter<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K: Clone, V: Clone> IntoIterator for Dict<K, V> {
    type Item = (K, V);
    type IntoIter = DictIntoIter<K, V>;

    fn into_iter(self) -> Self::IntoIter {
        DictIntoIter(self.0.into_entries())
    }
}

impl<K, V> Clone for Dict<K, V> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<K, V> Default for Dict<K, V> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

/// A repeated key takes its last value.
impl<K: Clone + PartialOrd, V: Clone> From<Vec<(K, V)>> for Dict<K, V> {
    fn from(entries: Vec<(K, V)>) -> Self {
        Self(Sorted::from_entries(entries))
    }
}

/// A repeated key takes its last value.
impl<K: Clone + PartialOrd, V: Clone, const N: usize> From<[(K, V); N]> for Dict<K, V> {
    fn from(entries: [(K, V); N]) -> Self {
        Vec::from(entries).into()
    }
}

/// A repeated key takes its last value.
impl<K: Clone + PartialOrd, V: Clone> FromIterator<(K, V)> for Dict<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        Vec::from_iter(entries).into()
    }
}

impl<K: Clone + PartialOrd, V: Clone> Extend<(K, V)> for Dict<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<K: Borrow<Q>, Q: PartialOrd + ?Sized, V> Index<&Q> for Dict<K, V> {
    type Output = V;

    #[track_caller]
    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the dictionary has no such key")
    }
}

impl<K: Clone + Borrow<Q>, Q: PartialOrd + ?Sized, V: Clone> IndexMut<&Q> for Dict<K, V> {
    #[track_caller]
    fn index_mut(&mut self, key: &Q) -> &mut V {
        self.get_mut(key).expect("the dictionary has no such key")
    }
}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for Dict<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

impl<K: PartialEq, V: PartialEq> PartialEq for Dict<K, V> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.entries().eq(other.entries())
    }
}

impl<K: Eq, V: Eq> Eq for Dict<K, V> {}

impl<K: PartialOrd, V: PartialOrd> PartialOrd for Dict<K, V> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.entries().partial_cmp(other.entries())
    }
}

impl<K: Ord, V: Ord> Ord for Dict<K, V> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.entries().cmp(other.entries())
    }
}

impl<K: Hash, V: Hash> Hash for Dict<K, V> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.entries().for_each(|entry| entry.hash(state));
    }
}
