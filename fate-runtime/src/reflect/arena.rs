//! The heap as [`Data`].

use super::data::{Data, Reflect};
use super::restore::{Restore, restore};
use crate::value::{Cell, Cells};

/// One part of the heap, whatever its type.
#[derive(Default)]
pub struct Arena {
    /// The generation of each slot, and its value while it is in use.
    pub slots: Vec<(u32, Option<Data>)>,
    /// The slots that wait for reuse.
    pub free: Vec<u32>,
}

impl Arena {
    pub(crate) fn value(&self, cell: Cell) -> Option<&Data> {
        let (generation, value) = self.slots.get(cell.index as usize)?;
        value.as_ref().filter(|_| *generation == cell.generation)
    }

    pub(crate) fn into_data(self) -> Data {
        let slot = |(generation, value): (u32, Option<Data>)| match value {
            Some(value) => Data::Tuple(vec![Data::Int(generation.into()), value]),
            None => Data::Int(generation.into()),
        };
        let free = self.free.into_iter().map(|index| Data::Int(index.into()));
        let slots = self.slots.into_iter().map(slot);
        Data::Tuple(vec![Data::List(slots.collect()), Data::List(free.collect())])
    }
}

type Parts<T> = (Vec<(u32, Option<T>)>, Vec<u32>);

fn arena_parts<T>(data: &Data, value: impl Fn(&Data) -> Option<T>) -> Option<Parts<T>> {
    let number = |data: &Data| u32::try_from(i64::from_data(data)?).ok();
    let slot = |slot: &Data| match slot {
        Data::Tuple(live) if live.len() == 2 => Some((number(&live[0])?, Some(value(&live[1])?))),
        vacant => Some((number(vacant)?, None)),
    };
    let Data::Tuple(parts) = data else { return None };
    let [Data::List(slots), Data::List(free)] = &parts[..] else { return None };
    Some((
        slots.iter().map(slot).collect::<Option<_>>()?,
        free.iter().map(number).collect::<Option<_>>()?,
    ))
}

impl Restore for Arena {
    fn from_data(data: &Data) -> Option<Self> {
        arena_parts(data, |value| Some(value.clone())).map(|(slots, free)| Self { slots, free })
    }
}

impl<T: Reflect> Reflect for Cells<T> {
    fn to_data(&self) -> Data {
        let slots = self.slots().map(|(generation, value)| (generation, value.map(T::to_data)));
        Arena { slots: slots.collect(), free: self.free_order().to_vec() }.into_data()
    }
}

impl<T: Restore + Default> Restore for Cells<T> {
    fn from_data(data: &Data) -> Option<Self> {
        let (slots, free) = arena_parts(data, restore)?;
        Self::from_parts(slots, free)
    }
}
