//! Pointers to a lambda's parameters and to `let` names, which nothing can change.

use std::cmp::Ordering;
use std::fmt;
use std::sync::{Arc, Weak};

use super::cells::dead_pointer;
use crate::trap::{At, Trapped};

/// Lives as long as a variable whose address is taken.
#[derive(Clone, Debug)]
pub struct Loan {
    serial: u64,
    life: Arc<()>,
}

impl Loan {
    /// `serial` tells this variable from every other one of the story, past or present.
    pub fn new(serial: u64) -> Self {
        Self { serial, life: Arc::new(()) }
    }

    /// A pointer to the variable, whose value is `value`.
    pub fn lend<T>(&self, value: T) -> Lent<T> {
        let loan = Arc::downgrade(&self.life);
        Lent { serial: self.serial, value: Some(Arc::new(value)), loan }
    }
}

/// A pointer that can be read for as long as its [`Loan`] lives.
pub struct Lent<T> {
    serial: u64,
    value: Option<Arc<T>>,
    loan: Weak<()>,
}

impl<T> Lent<T> {
    /// A pointer to a variable that has ended, as they all have by the time of a save.
    pub const fn dead(serial: u64) -> Self {
        Self { serial, value: None, loan: Weak::new() }
    }

    /// The value of the variable.
    #[inline]
    pub fn get(&self, at: At) -> Trapped<&T> {
        let value = self.value.as_deref().filter(|_| self.loan.strong_count() > 0);
        value.ok_or_else(|| dead_pointer(at))
    }

    /// The serial of its loan.
    pub fn serial(&self) -> u64 {
        self.serial
    }
}

impl<T> Clone for Lent<T> {
    fn clone(&self) -> Self {
        Self { serial: self.serial, value: self.value.clone(), loan: self.loan.clone() }
    }
}

impl<T> fmt::Debug for Lent<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Lent").field(&self.serial).finish()
    }
}

impl<T> PartialEq for Lent<T> {
    fn eq(&self, other: &Self) -> bool {
        self.serial == other.serial
    }
}

impl<T> Eq for Lent<T> {}

impl<T> PartialOrd for Lent<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Lent<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.serial.cmp(&other.serial)
    }
}
