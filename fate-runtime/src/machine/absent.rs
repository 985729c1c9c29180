//! Stands in for what a story does not have, so that nothing is generated for it.

use crate::reflect::{Data, Reflect, Restore, refill};
use crate::trap::{Trapped, misfit};
use crate::value::Undeclared;

/// The heap of a story that has no cells.
#[derive(Clone, Default)]
pub struct NoHeap;

/// For a function that is not handed the heap.
pub fn no_heap() -> &'static NoHeap {
    &NoHeap
}

/// The host of code that runs outside `advance`, which calls no extra computation.
pub struct NoHost {
    is_asked: bool,
}

impl NoHost {
    /// What every extra computation does.
    pub fn refuse<T: Default>(&mut self) -> T {
        self.is_asked = true;
        T::default()
    }
}

/// Runs `code`, which faults if it asks the host after all.
pub fn without_host<T>(code: impl FnOnce(&mut NoHost) -> Trapped<T>) -> Trapped<T> {
    let mut host = NoHost { is_asked: false };
    let outcome = code(&mut host);
    if host.is_asked { misfit() } else { outcome }
}

/// The locals of a story whose frames hold none.
#[derive(Clone, Default)]
pub enum NoLocals {
    /// As in the enum that other stories have.
    #[default]
    None,
}

/// An enum of effects, commands or input events that has no variant.
pub trait Absent {}

impl Absent for Undeclared {}

impl Reflect for NoHeap {
    fn to_data(&self) -> Data {
        Data::record(&[])
    }
}

impl Restore for NoHeap {
    fn from_data(data: &Data) -> Option<Self> {
        refill(data, &mut []).map(|()| Self)
    }
}

impl Reflect for NoLocals {
    fn to_data(&self) -> Data {
        Data::variant("", &[])
    }
}

impl Restore for NoLocals {
    fn from_data(data: &Data) -> Option<Self> {
        (*data == Self::None.to_data()).then_some(Self::None)
    }
}

impl<T: Absent> Reflect for T {
    fn to_data(&self) -> Data {
        unreachable!("an enum with no variant has no value")
    }
}

impl<T: Absent> Restore for T {
    fn from_data(_: &Data) -> Option<Self> {
        None
    }
}
