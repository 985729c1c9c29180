//! The values of extra types.

use std::any::{Any, type_name};
use std::cmp::Ordering;
use std::fmt::{self, Debug};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A value of the host's, which a story can store and pass on but not look into.
///
/// Clones share the value. The default is unset, and comes before every other in order.
#[derive(Clone, Default)]
pub struct Extra(Option<Arc<Held<dyn Value>>>);

trait Value: Any + Debug + Send + Sync {}

impl<T: Any + Debug + Send + Sync> Value for T {}

struct Held<T: ?Sized> {
    order: Order,
    value: T,
}

enum Order {
    /// By age, which unlike an address is the same from run to run.
    Identity(u64),
    Value {
        type_name: &'static str,
        compare: fn(&dyn Any, &dyn Any) -> Option<Ordering>,
    },
}

impl Extra {
    /// A value that equals only its own clones.
    pub fn new<T: Any + Debug + Send + Sync>(value: T) -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        Self(Some(Arc::new(Held { order: Order::Identity(MADE.fetch_add(1, Relaxed)), value })))
    }

    /// A value that is compared with others of its type by its own `PartialOrd`.
    pub fn comparable<T: Any + Debug + Send + Sync + PartialOrd>(value: T) -> Self {
        let order = Order::Value {
            type_name: type_name::<T>(),
            compare: |left, right| left.downcast_ref::<T>()?.partial_cmp(right.downcast_ref()?),
        };
        Self(Some(Arc::new(Held { order, value })))
    }

    /// The value, if it is set and is a `T`.
    pub fn get<T: Any>(&self) -> Option<&T> {
        let value: &dyn Any = &self.0.as_ref()?.value;
        value.downcast_ref()
    }

    /// Whether it holds a value.
    pub fn is_set(&self) -> bool {
        self.0.is_some()
    }

    /// The same for a value and its clones.
    pub(crate) fn address(&self) -> Option<usize> {
        self.0.as_ref().map(|held| Arc::as_ptr(held).addr())
    }

    /// Its serial number, if it is ordered by age.
    pub(crate) fn age(&self) -> Option<u64> {
        if let Order::Identity(age) = self.0.as_ref()?.order { Some(age) } else { None }
    }
}

impl Debug for Extra {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(held) => held.value.fmt(f),
            None => f.write_str("unset"),
        }
    }
}

impl PartialEq for Extra {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Extra {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let (Some(left), Some(right)) = (&self.0, &other.0) else {
            return self.is_set().partial_cmp(&other.is_set());
        };
        match (&left.order, &right.order) {
            (Order::Identity(left), Order::Identity(right)) => left.partial_cmp(right),
            (Order::Identity(_), Order::Value { .. }) => Some(Ordering::Less),
            (Order::Value { .. }, Order::Identity(_)) => Some(Ordering::Greater),
            (Order::Value { type_name, compare }, Order::Value { type_name: other, .. }) => {
                compare(&left.value, &right.value)
                    .or_else(|| type_name.partial_cmp(other).filter(|order| order.is_ne()))
            }
        }
    }
}
