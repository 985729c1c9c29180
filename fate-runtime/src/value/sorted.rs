//! What sets and dictionaries have in common: shared [`Chunks`].

use std::borrow::Borrow;
use std::iter::Flatten;
use std::{slice, vec};

use super::chunks::{Chunks, Spot};
use super::iterator::Counted;
use super::order::precedes;
use super::shared::{Shared, exhausted, out_of_memory};
use super::{limit, sort};
use crate::trap::{At, Cause, Trap, Trapped};

pub(super) type Sorted<K, V> = Shared<Chunks<K, V>>;
pub(super) type Entries<'a, K, V> = Counted<Flatten<slice::Iter<'a, Vec<(K, V)>>>>;
pub(super) type IntoEntries<K, V> = Counted<Flatten<vec::IntoIter<Vec<(K, V)>>>>;

impl<K, V> Sorted<K, V> {
    pub fn from_chunks(chunks: Chunks<K, V>) -> Self {
        if chunks.len() == 0 { Self::NONE } else { Self::new(chunks) }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.get().map_or(0, Chunks::len)
    }

    #[inline]
    pub fn runs(&self) -> &[Vec<(K, V)>] {
        self.get().map_or(&[], Chunks::runs)
    }

    #[inline]
    pub fn entries(&self) -> Entries<'_, K, V> {
        Counted { inner: self.runs().iter().flatten(), remaining: self.len() }
    }

    #[inline]
    pub fn nth(&self, index: usize) -> Option<&(K, V)> {
        let chunks = self.get()?;
        Some(chunks.entry(chunks.spot_at(index)?))
    }

    #[inline]
    pub fn find<Q: PartialOrd + ?Sized>(&self, key: &Q) -> Result<Spot, Spot>
    where
        K: Borrow<Q>,
    {
        self.get().map_or(Err(Spot::default()), |chunks| chunks.find(key))
    }

    #[inline]
    pub fn lookup<Q: PartialOrd + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let chunks = self.get()?;
        Some(&chunks.entry(chunks.find(key).ok()?).1)
    }
}

impl<K: Clone, V: Clone> Sorted<K, V> {
    pub fn into_entries(self) -> IntoEntries<K, V> {
        Counted {
            remaining: self.len(),
            inner: self.into_inner().into_runs().into_iter().flatten(),
        }
    }

    /// Adds an entry for a story. It faults if that would pass the limit on size.
    pub fn add(&mut self, spot: Spot, entry: (K, V), at: At) -> Trapped<()> {
        if self.len() >= limit::max_len::<(K, V)>() {
            return Err(Trap::new(Cause::TooLarge, at));
        }
        self.edit(at)?.insert(spot, entry).map_err(|_| out_of_memory(at))
    }

    /// Adds an entry for a host.
    pub fn insert(&mut self, spot: Spot, entry: (K, V)) {
        self.make_mut().insert(spot, entry).unwrap_or_else(|error| exhausted(&error));
    }

    pub fn remove<Q: PartialOrd + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let spot = self.find(key).ok()?;
        Some(self.make_mut().remove(spot).1)
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&(K, V)) -> bool) {
        let mut kept = Chunks::default();
        self.entries().filter(|entry| keep(entry)).for_each(|entry| kept.push(entry.clone()));
        *self = Self::from_chunks(kept);
    }
}

impl<K: Clone + PartialOrd, V: Clone> Sorted<K, V> {
    /// Of entries with one key, the first key and the last value are kept.
    pub fn from_entries(mut entries: Vec<(K, V)>) -> Self {
        if const { !std::mem::needs_drop::<(K, V)>() && size_of::<(K, V)>() <= 32 } {
            sort::by(&mut entries, |left, right| precedes(&left.0, &right.0));
            Self::from_ordered(entries.iter())
        } else {
            let mut references: Vec<_> = entries.iter().collect();
            sort::by(&mut references, |left, right| precedes(&left.0, &right.0));
            Self::from_ordered(references.into_iter())
        }
    }

    fn from_ordered<'a>(entries: impl Iterator<Item = &'a (K, V)>) -> Self
    where
        (K, V): 'a,
    {
        let mut chunks = Chunks::default();
        let mut entries = entries.peekable();
        while let Some(first) = entries.next() {
            let mut last = first;
            while let Some(entry) = entries.next_if(|entry| !precedes(&first.0, &entry.0)) {
                last = entry;
            }
            chunks.push((first.0.clone(), last.1.clone()));
        }
        Self::from_chunks(chunks)
    }
}
