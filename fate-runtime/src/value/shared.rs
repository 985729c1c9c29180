//! Copy on write.

use std::collections::TryReserveError;

use triomphe::Arc;

use crate::trap::{At, Cause, Trap, Trapped};

/// The contents of a collection, shared by its copies. An empty one needs none.
pub(super) struct Shared<T>(Option<Arc<T>>);

/// A clone that reports a lack of memory.
pub(super) trait TryClone: Sized {
    fn try_clone(&self) -> Result<Self, TryReserveError>;
}

impl<T> Shared<T> {
    pub const NONE: Self = Self(None);

    pub fn new(contents: T) -> Self {
        Self(Some(Arc::new(contents)))
    }

    #[inline]
    pub fn get(&self) -> Option<&T> {
        self.0.as_deref()
    }

    /// The contents, if no copy shares them.
    #[inline]
    pub fn unique(&mut self) -> Option<&mut T> {
        Arc::get_mut(self.0.as_mut()?)
    }

    /// As `unique().is_some()`, without the memory barrier that stops the optimiser.
    #[inline]
    pub fn is_unique(&self) -> bool {
        self.0.as_ref().is_some_and(|contents| Arc::strong_count(contents) == 1)
    }
}

impl<T: Default + TryClone> Shared<T> {
    /// The contents, copied first if they are shared.
    #[inline]
    pub fn edit(&mut self, at: At) -> Trapped<&mut T> {
        if !self.is_unique() && self.unshare().is_err() {
            return Err(out_of_memory(at));
        }
        Ok(self.unique().unwrap_or_else(|| still_shared()))
    }

    /// [`edit`](Self::edit) for a caller that cannot fault.
    #[inline]
    pub fn make_mut(&mut self) -> &mut T {
        if !self.is_unique() {
            self.unshare().unwrap_or_else(|error| exhausted(&error));
        }
        self.unique().unwrap_or_else(|| still_shared())
    }

    pub fn into_inner(mut self) -> T {
        std::mem::take(self.make_mut())
    }

    #[cold]
    #[inline(never)]
    fn unshare(&mut self) -> Result<(), TryReserveError> {
        *self = Self::new(self.get().map_or_else(|| Ok(T::default()), T::try_clone)?);
        Ok(())
    }
}

impl<T> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Clone> TryClone for Vec<T> {
    fn try_clone(&self) -> Result<Self, TryReserveError> {
        let mut copy = Self::new();
        copy.try_reserve_exact(self.len())?;
        copy.extend_from_slice(self);
        Ok(copy)
    }
}

#[cold]
#[inline(never)]
pub(super) fn out_of_memory(at: At) -> Trap {
    Trap::new(Cause::OutOfMemory, at)
}

/// For a lack of memory where no fault can be returned: it fails as the standard collections do.
#[cold]
#[inline(never)]
pub(super) fn exhausted(error: &TryReserveError) -> ! {
    panic!("{error}")
}

#[cold]
#[inline(never)]
pub(super) fn still_shared() -> ! {
    unreachable!("a fresh copy has one owner")
}
