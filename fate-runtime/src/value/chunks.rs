//! Sorted entries in short vectors: the storage of sets and dictionaries.
//!
//! A search is two binary searches, and a change shifts one chunk. Unlike a `BTreeMap`, this needs
//! only `PartialOrd` and finds an entry by its index.

use std::borrow::Borrow;
use std::collections::TryReserveError;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::order::{compare, precedes, search};
use super::shared::TryClone;

pub(super) struct Chunks<K, V> {
    /// No chunk is empty.
    chunks: Vec<Vec<(K, V)>>,
    /// A key between each two chunks: greater than every key before, and at most every key after.
    fences: Vec<K>,
    len: usize,
    /// The packed [`Cursor`] of the last access by index, so that a walk takes constant time a step.
    cursor: AtomicU64,
}

/// Where an entry is, or would go.
#[derive(Clone, Copy, Default)]
pub(super) struct Spot {
    chunk: usize,
    offset: usize,
}

/// A chunk, and the index of its first entry.
#[derive(Clone, Copy, Default)]
struct Cursor {
    chunk: usize,
    start: usize,
}

impl Cursor {
    /// A cursor too large to pack is stored as the start of the first chunk.
    #[inline]
    fn pack(self) -> u64 {
        u32::try_from(self.start).map_or(0, |start| (self.chunk as u64) << 32 | u64::from(start))
    }

    #[inline]
    fn unpack(packed: u64) -> Self {
        Self { chunk: (packed >> 32) as usize, start: packed as u32 as usize }
    }
}

impl<K, V> Chunks<K, V> {
    /// The most entries in a chunk, until there are very many chunks.
    const CHUNK: usize = match size_of::<(K, V)>() {
        0..=16 => 128,
        17..=48 => 64,
        _ => 32,
    };

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn runs(&self) -> &[Vec<(K, V)>] {
        &self.chunks
    }

    /// The caller must leave the keys as they are.
    pub fn runs_mut(&mut self) -> &mut [Vec<(K, V)>] {
        &mut self.chunks
    }

    pub fn into_runs(self) -> Vec<Vec<(K, V)>> {
        self.chunks
    }

    #[inline]
    pub fn entry(&self, spot: Spot) -> &(K, V) {
        &self.chunks[spot.chunk][spot.offset]
    }

    #[inline]
    pub fn value_mut(&mut self, spot: Spot) -> &mut V {
        &mut self.chunks[spot.chunk][spot.offset].1
    }

    #[inline]
    pub fn last(&self) -> Option<Spot> {
        Some(Spot { offset: self.chunks.last()?.len() - 1, chunk: self.chunks.len() - 1 })
    }

    /// The spot of `key`, or else the one at which it belongs.
    #[inline]
    pub fn find<Q: PartialOrd + ?Sized>(&self, key: &Q) -> Result<Spot, Spot>
    where
        K: Borrow<Q>,
    {
        if const { std::mem::needs_drop::<K>() } {
            return self.find_indirect(key);
        }
        let chunk = self.fences.partition_point(|fence| !precedes(key, fence.borrow()));
        let Some(entries) = self.chunks.get(chunk) else { return Err(Spot::default()) };
        let offset = entries.partition_point(|entry| precedes(entry.0.borrow(), key));
        match entries.get(offset) {
            Some(entry) if !precedes(key, entry.0.borrow()) => Ok(Spot { chunk, offset }),
            _ => Err(Spot { chunk, offset }),
        }
    }

    /// For keys behind pointers, where a search that branches lets the processor read ahead.
    fn find_indirect<Q: PartialOrd + ?Sized>(&self, key: &Q) -> Result<Spot, Spot>
    where
        K: Borrow<Q>,
    {
        let chunk = search(&self.fences, |fence| compare(fence.borrow(), key))
            .map_or_else(|above| above, |equal| equal + 1);
        let Some(entries) = self.chunks.get(chunk) else { return Err(Spot::default()) };
        let spot = |offset| Spot { chunk, offset };
        search(entries, |entry| compare(entry.0.borrow(), key)).map(spot).map_err(spot)
    }

    #[inline]
    pub fn spot_at(&self, index: usize) -> Option<Spot> {
        let Cursor { chunk, start } = Cursor::unpack(self.cursor.load(Relaxed));
        let offset = index.wrapping_sub(start);
        if offset < self.chunks.get(chunk)?.len() {
            return Some(Spot { chunk, offset });
        }
        self.seek(index, Cursor { chunk, start })
    }

    /// Walks over whole chunks, from the cursor or from an end if that is nearer.
    #[inline(never)]
    fn seek(&self, index: usize, mut cursor: Cursor) -> Option<Spot> {
        if index >= self.len {
            return None;
        }
        let distance = index.abs_diff(cursor.start);
        if index < distance {
            cursor = Cursor::default();
        } else if self.len - index < distance {
            cursor = Cursor { chunk: self.chunks.len(), start: self.len };
        }
        while index < cursor.start {
            cursor.chunk -= 1;
            cursor.start -= self.chunks[cursor.chunk].len();
        }
        while index - cursor.start >= self.chunks[cursor.chunk].len() {
            cursor.start += self.chunks[cursor.chunk].len();
            cursor.chunk += 1;
        }
        // Reading an end, as a loop may do at each step, leaves the cursor where the loop is.
        if index != 0 && index != self.len - 1 {
            self.cursor.store(cursor.pack(), Relaxed);
        }
        Some(Spot { chunk: cursor.chunk, offset: index - cursor.start })
    }

    pub fn index_of(&self, spot: Spot) -> usize {
        self.chunks[..spot.chunk].iter().map(Vec::len).sum::<usize>() + spot.offset
    }

    pub fn remove(&mut self, spot: Spot) -> (K, V) {
        let entries = &mut self.chunks[spot.chunk];
        let entry = entries.remove(spot.offset);
        let sparse = entries.len() < Self::CHUNK / 4;
        self.resized(spot.chunk, -1);
        if sparse {
            self.tidy(spot.chunk);
        }
        entry
    }

    /// Drops an empty chunk, or joins a short one to a short neighbour.
    fn tidy(&mut self, chunk: usize) {
        let len = self.chunks[chunk].len();
        let fits = |other: &Vec<_>| len == 0 || len + other.len() <= Self::CHUNK / 2;
        let left = if self.chunks.get(chunk + 1).is_some_and(fits) {
            chunk
        } else if chunk > 0 && fits(&self.chunks[chunk - 1]) {
            chunk - 1
        } else {
            if self.len == 0 {
                self.chunks.clear();
            }
            return;
        };
        self.fences.remove(left);
        let mut right = self.chunks.remove(left + 1);
        if self.chunks[left].is_empty() {
            self.chunks[left] = right;
        } else {
            self.chunks[left].append(&mut right);
        }
        *self.cursor.get_mut() = 0;
    }

    #[inline]
    fn resized(&mut self, chunk: usize, change: isize) {
        self.len = self.len.wrapping_add_signed(change);
        let mut cursor = Cursor::unpack(*self.cursor.get_mut());
        if chunk < cursor.chunk {
            cursor.start = cursor.start.wrapping_add_signed(change);
            *self.cursor.get_mut() = cursor.pack();
        }
    }
}

impl<K: Clone, V> Chunks<K, V> {
    /// `spot` is where [`find`](Self::find) says that the key belongs.
    pub fn insert(&mut self, mut spot: Spot, entry: (K, V)) -> Result<(), TryReserveError> {
        // Chunks grow with their number, so that shifting the list of them stays cheap.
        let most = Self::CHUNK.max(self.chunks.len() / 16);
        let is_full = |entries: &Vec<_>| entries.len() >= most.min(entries.capacity());
        if self.chunks.get(spot.chunk).is_none_or(is_full) {
            spot = self.make_room(spot, most)?;
        }
        self.chunks[spot.chunk].insert(spot.offset, entry);
        self.resized(spot.chunk, 1);
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn make_room(&mut self, spot: Spot, most: usize) -> Result<Spot, TryReserveError> {
        self.chunks.try_reserve(1)?;
        let Some(entries) = self.chunks.get_mut(spot.chunk) else {
            self.chunks.push(Vec::with_capacity(Self::CHUNK / 8));
            return Ok(spot);
        };
        let len = entries.len();
        if len < most {
            return entries.try_reserve(1).map(|()| spot);
        }
        // Keys that arrive in order leave full chunks behind them.
        let middle = if spot.offset == len { len - 1 } else { len / 2 };
        let mut upper = Vec::new();
        upper.try_reserve_exact(len)?;
        self.fences.try_reserve(1)?;
        upper.extend(entries.drain(middle..));
        self.fences.insert(spot.chunk, upper[0].0.clone());
        self.chunks.insert(spot.chunk + 1, upper);
        *self.cursor.get_mut() = 0;
        Ok(match spot.offset.checked_sub(middle) {
            Some(offset @ 1..) => Spot { chunk: spot.chunk + 1, offset },
            _ => spot,
        })
    }

    /// Adds an entry whose key is above all the others.
    #[inline]
    pub fn push(&mut self, entry: (K, V)) {
        self.len += 1;
        match self.chunks.last_mut() {
            Some(entries) if entries.len() < Self::CHUNK => entries.push(entry),
            _ => self.push_chunk(entry),
        }
    }

    #[inline(never)]
    fn push_chunk(&mut self, entry: (K, V)) {
        let mut entries = Vec::new();
        if !self.chunks.is_empty() {
            self.fences.push(entry.0.clone());
            entries.reserve_exact(Self::CHUNK);
        }
        entries.push(entry);
        self.chunks.push(entries);
    }
}

impl<K, V> Default for Chunks<K, V> {
    fn default() -> Self {
        Self { chunks: Vec::new(), fences: Vec::new(), len: 0, cursor: AtomicU64::new(0) }
    }
}

impl<K: Clone, V: Clone> TryClone for Chunks<K, V> {
    fn try_clone(&self) -> Result<Self, TryReserveError> {
        let mut chunks = Vec::new();
        chunks.try_reserve_exact(self.chunks.len())?;
        for entries in &self.chunks {
            chunks.push(entries.try_clone()?);
        }
        Ok(Self { chunks, fences: self.fences.try_clone()?, len: self.len, ..Self::default() })
    }
}
