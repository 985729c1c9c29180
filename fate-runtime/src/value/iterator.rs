//! The iterators of the collections, which hide how these are stored.

/// Declares a public iterator that maps the items of an exact, double-ended one.
macro_rules! iterator {
    (
        $(#[$attribute:meta])*
        $name:ident[$($parameter:tt)*]($inner:ty) -> $item:ty = $map:expr
    ) => {
        $(#[$attribute])*
        #[derive(Debug)]
        pub struct $name<$($parameter)*>($inner);

        impl<$($parameter)*> Iterator for $name<$($parameter)*> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.0.next().map($map)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }

            #[inline]
            fn nth(&mut self, skipped: usize) -> Option<$item> {
                self.0.nth(skipped).map($map)
            }

            #[inline]
            fn fold<A, F: FnMut(A, $item) -> A>(self, start: A, step: F) -> A {
                self.0.map($map).fold(start, step)
            }
        }

        impl<$($parameter)*> DoubleEndedIterator for $name<$($parameter)*> {
            #[inline]
            fn next_back(&mut self) -> Option<$item> {
                self.0.next_back().map($map)
            }
        }

        impl<$($parameter)*> ExactSizeIterator for $name<$($parameter)*> {}

        impl<$($parameter)*> std::iter::FusedIterator for $name<$($parameter)*> {}

        impl<$($parameter)*> Clone for $name<$($parameter)*>
        where
            for<'any> $inner: Clone,
        {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }
    };
}

pub(super) use iterator;

/// An iterator whose length is known only from outside.
#[derive(Clone, Debug)]
pub struct Counted<I> {
    pub(super) inner: I,
    pub(super) remaining: usize,
}

impl<I: Iterator> Iterator for Counted<I> {
    type Item = I::Item;

    #[inline]
    fn next(&mut self) -> Option<I::Item> {
        self.remaining = self.remaining.saturating_sub(1);
        self.inner.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }

    fn nth(&mut self, skipped: usize) -> Option<I::Item> {
        self.remaining = self.remaining.saturating_sub(skipped).saturating_sub(1);
        self.inner.nth(skipped)
    }

    #[inline]
    fn fold<A, F: FnMut(A, I::Item) -> A>(self, start: A, step: F) -> A {
        self.inner.fold(start, step)
    }
}

impl<I: DoubleEndedIterator> DoubleEndedIterator for Counted<I> {
    #[inline]
    fn next_back(&mut self) -> Option<I::Item> {
        self.remaining = self.remaining.saturating_sub(1);
        self.inner.next_back()
    }
}
