//! Lists and sets equal the vectors, arrays and slices that have their elements in their order.

use super::{List, Set};

macro_rules! equal {
    ($collection:ident: $([$($parameter:tt)*] $other:ty),*) => {$(
        impl<T: PartialEq<U>, U, $($parameter)*> PartialEq<$other> for $collection<T> {
            fn eq(&self, other: &$other) -> bool {
                self.len() == other.len() && self.iter().eq(other.iter())
            }
        }

        impl<T, U: PartialEq<T>, $($parameter)*> PartialEq<$collection<T>> for $other {
            fn eq(&self, other: &$collection<T>) -> bool {
                self.len() == other.len() && self.iter().eq(other)
            }
        }
    )*};
}

equal!(List: [] Vec<U>, [] [U], [] &[U], [const N: usize] [U; N], [const N: usize] &[U; N]);
equal!(Set: [] Vec<U>, [] [U], [] &[U], [const N: usize] [U; N], [const N: usize] &[U; N]);
