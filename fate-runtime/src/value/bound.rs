//! A shared box.

use std::ops::Deref;

use triomphe::Arc;

/// The values that `partial` has bound, or the start of a pointer's path. They never change.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bound<T>(Arc<T>);

impl<T> Bound<T> {
    /// Boxes `value`.
    #[inline]
    pub fn new(value: T) -> Self {
        Self(Arc::new(value))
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
        &self.0
    }
}
