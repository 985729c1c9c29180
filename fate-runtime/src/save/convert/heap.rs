//! The parts of an old heap and table of links that today's variables reach. They keep their numbers.

use std::collections::HashMap;

use super::misfit::Misfit;
use super::types::TypeMap;
use crate::reflect::{Arena, Data, restore};
use crate::save::align::Effort;
use crate::save::wire::{MISFIT, Parsed};
use crate::value::{Cell, Cells};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Place {
    /// An old arena, and a slot in it.
    Slot(usize, u32),
    Link(usize),
}

pub(in crate::save) struct Heaps {
    old: Vec<Arena>,
    /// For each old arena, the type of its values, and today's arena.
    arenas: Vec<(usize, Option<usize>)>,
    links: Vec<Data>,
    /// The arena that each old type of cell leads into.
    by_type: HashMap<usize, usize>,
    new: Vec<Arena>,
    /// The slots that variables have reached, with their converted values.
    reached: HashMap<Place, Option<Data>>,
    /// The slots that the variable being converted has reached, with their old types. The first
    /// `done` of them have been converted.
    pending: Vec<(Place, usize)>,
    done: usize,
    effort: Effort,
}

impl Heaps {
    pub fn new(data: &Data, links: Vec<Data>, types: &TypeMap<'_>) -> Parsed<Self> {
        let Data::Tuple(arenas) = data else { return Err(MISFIT) };
        let old: Vec<Arena> = arenas.iter().map(restore).collect::<Option<_>>().ok_or(MISFIT)?;
        let is_sound = |arena: &Arena| {
            let slots = arena.slots.iter().map(|slot| (slot.0, slot.1.as_ref().map(drop)));
            Cells::from_parts(slots, arena.free.clone()).is_some()
        };
        if old.len() != types.old.heaps.len() || !old.iter().all(is_sound) {
            return Err(MISFIT);
        }
        let mut new: Vec<_> = types.new.heaps.iter().map(|_| Arena::default()).collect();
        let (mut arenas, mut taken) = (Vec::new(), vec![false; new.len()]);
        for (arena, &cell) in old.iter().zip(&types.old.heaps) {
            let today = types.new.heaps.iter().position(|new| Some(*new) == types.today(cell));
            if let Some(today) = today {
                if std::mem::replace(&mut taken[today], true) {
                    return Err(MISFIT);
                }
                let slots = arena.slots.iter().map(|slot| (slot.0, None)).collect();
                new[today] = Arena { slots, free: arena.free.clone() };
            }
            arenas.push((types.old.unboxed(cell), today));
        }
        let by_type = types.old.heaps.iter().enumerate().map(|(arena, ty)| (*ty, arena)).collect();
        let (reached, pending, done) = Default::default();
        Ok(Self {
            old,
            arenas,
            links,
            by_type,
            new,
            reached,
            pending,
            done,
            effort: Effort::default(),
        })
    }

    /// The value in an old cell, whose type is `ty`.
    pub fn old_value(&self, ty: usize, cell: Cell) -> Option<&Data> {
        self.old[*self.by_type.get(&ty)?].value(cell)
    }

    pub fn is_reached(&self, ty: usize, cell: Cell) -> bool {
        let place = self.by_type.get(&ty).map(|arena| Place::Slot(*arena, cell.index));
        place.is_some_and(|place| self.reached.contains_key(&place))
    }

    pub(super) fn reach(&mut self, ty: usize, cell: Cell) {
        if self.old_value(ty, cell).is_some() {
            let arena = self.by_type[&ty];
            self.note(Place::Slot(arena, cell.index), self.arenas[arena].0);
        }
    }

    pub(super) fn reach_link(&mut self, number: usize, ty: usize) {
        self.note(Place::Link(number), ty);
    }

    fn note(&mut self, place: Place, ty: usize) {
        self.reached.entry(place).or_insert_with(|| {
            self.pending.push((place, ty));
            None
        });
    }

    /// A slot whose value is yet to be converted, with that value and its old type.
    pub(super) fn next_reached(&mut self) -> Result<Option<(Place, Data, usize)>, Misfit> {
        let Some(&(place, ty)) = self.pending.get(self.done) else { return Ok(None) };
        if !self.effort.spend(0) {
            return Err(Misfit::Changed("a part of the heap has changed".to_owned()));
        }
        self.done += 1;
        let value = match place {
            Place::Slot(arena, index) => self.old[arena].slots[index as usize].1.as_ref(),
            Place::Link(number) => self.links.get(number),
        };
        Ok(Some((place, value.ok_or(MISFIT)?.clone(), ty)))
    }

    pub(super) fn fill(&mut self, place: Place, value: Data) {
        self.reached.insert(place, Some(value));
    }

    /// Keeps or forgets what the last variable reached.
    pub(super) fn settle(&mut self, keeps: bool) {
        if !keeps {
            self.effort.spend(self.pending.len() * 16);
            self.pending.iter().for_each(|(place, _)| drop(self.reached.remove(place)));
        }
        self.pending.clear();
        self.done = 0;
    }

    /// A new cell in today's arena of that rank, for a local whose address is now taken.
    pub fn allocate(&mut self, arena: usize, value: Data) -> Cell {
        let slots = &mut self.new[arena].slots;
        slots.push((1, Some(value)));
        Cell { index: slots.len() as u32 - 1, generation: 1 }
    }

    /// Today's heap and links.
    pub fn into_data(mut self) -> (Data, Vec<Data>) {
        for (arena, (old, &(_, today))) in self.old.iter().zip(&self.arenas).enumerate() {
            let Some(new) = today.map(|today| &mut self.new[today]) else { continue };
            for (index, (generation, value)) in (0..).zip(&old.slots) {
                match self.reached.remove(&Place::Slot(arena, index)) {
                    Some(converted) => new.slots[index as usize].1 = converted,
                    None if value.is_some() && *generation < u32::MAX => new.free.push(index),
                    None => {}
                }
            }
        }
        let link = |number| self.reached.remove(&Place::Link(number)).flatten();
        let links =
            (0..self.links.len()).map(link).map(|link| link.unwrap_or(Data::Int(0))).collect();
        (Data::Tuple(self.new.into_iter().map(Arena::into_data).collect()), links)
    }
}
