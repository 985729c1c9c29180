//! What a lambda or a pointer holds: in a shared box, or in line where no chain can form.
//!
//! A loop can bind a lambda inside another a million times over. Dropping such a chain by
//! recursion would overflow the stack, so dropping its deep links is deferred until the stack has unwound.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::fmt;
use std::ops::Deref;

use triomphe::Arc;

/// The values that `partial` has bound, or a pointer's step by a key that may hold a pointer. They
/// never change.
pub struct Bound<T: 'static>(Arc<Link<T>>);

/// Any other start of a pointer's path. No type contains itself, so these do not nest for ever.
#[derive(Clone, PartialEq, PartialOrd)]
pub struct Inline<T>(pub T);

impl<T: fmt::Debug> fmt::Debug for Inline<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Fields are dropped in order, so `value` is dropped between the other two.
struct Link<T> {
    _enter: Enter,
    value: T,
    _leave: Leave,
}

struct Enter;
struct Leave;

/// How many links may be dropped inside one another.
const MAX_DEPTH: u32 = 32;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static PUT_OFF: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

impl<T> Bound<T> {
    /// Boxes `value`.
    #[inline]
    pub fn new(value: T) -> Self {
        Self(Arc::new(Link { _enter: Enter, value, _leave: Leave }))
    }

    /// Keeps the link alive past the drop of `self`. A thread that is ending drops it at once.
    #[cold]
    #[inline(never)]
    fn put_off(&self) {
        let _ = PUT_OFF.try_with(|links| links.borrow_mut().push(Box::new(self.0.clone())));
    }
}

impl<T> Drop for Bound<T> {
    #[inline]
    fn drop(&mut self) {
        if self.0.is_unique() && DEPTH.get() >= MAX_DEPTH {
            self.put_off();
        }
    }
}

impl Drop for Enter {
    fn drop(&mut self) {
        DEPTH.set(DEPTH.get() + 1);
    }
}

impl Drop for Leave {
    fn drop(&mut self) {
        if DEPTH.get() == 1 {
            while let Ok(Some(link)) = PUT_OFF.try_with(|links| links.borrow_mut().pop()) {
                drop(link);
            }
        }
        DEPTH.set(DEPTH.get() - 1);
    }
}

impl<T> Clone for Bound<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Deref for Bound<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0.value
    }
}

impl<T: fmt::Debug> fmt::Debug for Bound<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.value.fmt(f)
    }
}

/// Two clones of one box are equal without comparing their contents.
impl<T: PartialEq> PartialEq for Bound<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || **self == **other
    }
}

impl<T: Eq> Eq for Bound<T> {}

impl<T: PartialOrd> PartialOrd for Bound<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if Arc::ptr_eq(&self.0, &other.0) {
            Some(Ordering::Equal)
        } else {
            T::partial_cmp(self, other)
        }
    }
}
