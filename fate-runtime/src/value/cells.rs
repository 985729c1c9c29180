//! The heap that `allocate!` and `free!` work on.

use std::fmt;

use super::limit;
use crate::trap::{At, Cause, Trap, Trapped};

/// A handle on a slot of [`Cells`], valid for one generation. The default is never valid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell {
    /// The slot.
    pub index: u32,
    /// How many times the slot had been allocated, counting this time.
    pub generation: u32,
}

/// The cells that hold one type. A slot is reused under a new generation, so that a stale
/// [`Cell`] never reads another's value.
///
/// Unlike a collection, it is not shared by its clones: only a whole story is ever cloned, and a
/// test for sharing would make each use of a pointer about 50% slower.
#[derive(Clone)]
pub struct Cells<T> {
    slots: Vec<Slot<T>>,
    /// The vacant slots that have a generation left. The last is used next.
    free: Vec<u32>,
}

/// A vacant slot holds a default value, so that one comparison validates a [`Cell`].
#[derive(Clone)]
struct Slot<T> {
    /// The generation of its latest use, and [`VACANT`] once that has ended.
    stamp: u64,
    value: T,
}

const VACANT: u64 = 1 << u32::BITS;

impl<T> Slot<T> {
    #[inline]
    fn live(generation: u32, value: T) -> Self {
        Self { stamp: generation.into(), value }
    }

    #[inline]
    fn vacant(generation: u32) -> Self
    where
        T: Default,
    {
        Self { stamp: VACANT | u64::from(generation), value: T::default() }
    }

    #[inline]
    fn generation(&self) -> u32 {
        self.stamp as u32
    }

    fn is_live(&self) -> bool {
        self.stamp < VACANT
    }

    #[inline]
    fn holds(&self, cell: Cell) -> bool {
        self.stamp == u64::from(cell.generation)
    }
}

impl<T> Cells<T> {
    /// A heap with no cells. It does not allocate.
    pub const fn new() -> Self {
        Self { slots: Vec::new(), free: Vec::new() }
    }

    /// The value in `cell`.
    #[inline]
    pub fn get(&self, cell: Cell, at: At) -> Trapped<&T> {
        self.value(cell).ok_or_else(|| dead_pointer(at))
    }

    /// For each slot, the generation of its latest use, and its value if that use goes on.
    pub fn slots(&self) -> impl ExactSizeIterator<Item = (u32, Option<&T>)> {
        self.slots.iter().map(|slot| (slot.generation(), slot.is_live().then_some(&slot.value)))
    }

    /// The slots that wait for reuse. The last is used next.
    pub fn free_order(&self) -> &[u32] {
        &self.free
    }

    #[inline]
    fn value(&self, cell: Cell) -> Option<&T> {
        let slot = self.slots.get(cell.index as usize)?;
        slot.holds(cell).then_some(&slot.value)
    }
}

impl<T: Default> Cells<T> {
    /// The heap that has these [`slots`](Self::slots) and this [`free_order`](Self::free_order),
    /// if there can be one.
    pub fn from_parts(
        slots: impl IntoIterator<Item = (u32, Option<T>)>,
        free: Vec<u32>,
    ) -> Option<Self> {
        let slots = slots.into_iter().map(|(generation, value)| {
            (generation > 0).then(|| match value {
                Some(value) => Slot::live(generation, value),
                None => Slot::vacant(generation),
            })
        });
        let slots: Vec<_> = slots.collect::<Option<_>>()?;
        let reusable = (0..)
            .zip(&slots)
            .filter(|(_, slot)| !slot.is_live() && slot.generation() < u32::MAX)
            .map(|(index, _)| index);
        let valid = slots.len() <= limit::max_len::<Slot<T>>() && reusable.eq(ascending(&free));
        valid.then_some(Self { slots, free })
    }

    /// A new cell that holds `value`.
    #[inline]
    pub fn allocate(&mut self, value: T, at: At) -> Trapped<Cell> {
        if let Some(index) = self.free.pop() {
            let slot = &mut self.slots[index as usize];
            let generation = slot.generation() + 1;
            *slot = Slot::live(generation, value);
            return Ok(Cell { index, generation });
        }
        limit::reserve(&mut self.slots, 1).map_err(|cause| Trap::new(cause, at))?;
        let cell = Cell { index: self.slots.len() as u32, generation: 1 };
        self.slots.push(Slot::live(1, value));
        Ok(cell)
    }

    /// The value in `cell`, to be changed.
    #[inline]
    pub fn get_mut(&mut self, cell: Cell, at: At) -> Trapped<&mut T> {
        match self.slots.get_mut(cell.index as usize) {
            Some(slot) if slot.holds(cell) => Ok(&mut slot.value),
            _ => Err(dead_pointer(at)),
        }
    }

    /// Ends `cell`, which must be live.
    #[inline]
    pub fn free(&mut self, cell: Cell, at: At) -> Trapped<()> {
        self.get(cell, at)?;
        self.vacate(cell);
        Ok(())
    }

    /// Ends `cell` if it is live.
    #[inline]
    pub fn release(&mut self, cell: Cell) {
        if self.value(cell).is_some() {
            self.vacate(cell);
        }
    }

    /// Ends every live cell but those that the sorted list `kept` has for this `part` of the heap.
    pub fn release_all_but(&mut self, part: usize, kept: &[(usize, Cell)]) {
        for index in 0..self.slots.len() {
            let cell = Cell { index: index as u32, generation: self.slots[index].generation() };
            if kept.binary_search(&(part, cell)).is_err() {
                self.release(cell);
            }
        }
    }

    #[inline]
    fn vacate(&mut self, Cell { index, generation }: Cell) {
        self.slots[index as usize] = Slot::vacant(generation);
        if generation < u32::MAX {
            self.free.push(index);
        }
    }
}

#[cold]
#[inline(never)]
pub(super) fn dead_pointer(at: At) -> Trap {
    Trap::new(Cause::DeadPointer, at)
}

fn ascending(indices: &[u32]) -> Vec<u32> {
    let mut indices = indices.to_vec();
    indices.sort_unstable();
    indices
}

impl<T> Default for Cells<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: fmt::Debug> fmt::Debug for Cells<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let live = self.slots().enumerate().filter_map(|(index, slot)| Some((index, slot.1?)));
        f.debug_map().entries(live).finish()
    }
}
