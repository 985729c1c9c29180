//! Types with very many parts. rustc's time grows with the square of the parts that one function
//! or pattern lists, so generated code takes them a group at a time.

use super::Data;

/// The most variables that a frame holds side by side.
const WIDEST_FRAME: usize = 48;
/// The longest tuple that the standard traits cover.
const TUPLE: usize = 12;

/// The variables of a frame as its variant holds them: many go into tuples, and those into tuples.
pub fn grouped<T>(mut slots: Vec<T>, group: &dyn Fn(Vec<T>) -> T) -> Vec<T> {
    while slots.len() > WIDEST_FRAME {
        let (groups, mut rest) = (slots.len().div_ceil(TUPLE), slots.into_iter());
        slots = (0..groups).map(|_| group(rest.by_ref().take(TUPLE).collect())).collect();
    }
    slots
}

impl Data {
    /// The [`grouped`] values of a frame.
    pub fn groups(slots: &[Self]) -> Vec<Self> {
        grouped(slots.to_vec(), &Self::Tuple)
    }

    /// A frame's variant with its variables side by side again, from tuples `depth` deep.
    pub fn ungrouped(mut self, depth: usize) -> Self {
        if let Self::Variant(_, values) = &mut self {
            for _ in 0..depth {
                for group in std::mem::take(values) {
                    let Self::Tuple(parts) = group else { unreachable!("a group is a tuple") };
                    values.extend(parts);
                }
            }
        }
        self
    }

    /// A structure with the fields of all the [`record`](Self::record)s that `parts` give.
    #[inline(never)]
    pub fn long_record(parts: &[&dyn Fn() -> Self]) -> Self {
        let fields = |part: &&dyn Fn() -> Self| match part() {
            Self::Record(fields) => fields,
            _ => Vec::new(),
        };
        Self::Record(parts.iter().flat_map(fields).collect())
    }
}

/// Fills some fields of a structure from a tuple of their values.
pub type Filler<T> = fn(&mut T, &Data) -> Option<()>;

/// A structure whose `parts` each fill `size` fields, and the last one the rest.
#[inline(never)]
pub fn restore_long<T: Default>(data: &Data, size: usize, parts: &[Filler<T>]) -> Option<T> {
    let values: Vec<_> = match data {
        Data::Tuple(values) => values.clone(),
        Data::Record(fields) => fields.iter().map(|field| field.1.clone()).collect(),
        _ => return None,
    };
    let (mut value, mut groups) = (T::default(), values.chunks(size));
    for fill in parts {
        fill(&mut value, &Data::Tuple(groups.next()?.to_vec()))?;
    }
    groups.next().is_none().then_some(value)
}

/// A clone of a structure, whose `parts` each copy some of its fields.
#[inline(never)]
pub fn clone_long<T: Default>(original: &T, parts: &[fn(&mut T, &T)]) -> T {
    let mut copy = T::default();
    parts.iter().for_each(|part| part(&mut copy, original));
    copy
}

/// `Clone::clone_from`, as a mere call.
#[inline(never)]
pub fn copy<T: Clone>(to: &mut T, from: &T) {
    to.clone_from(from);
}

/// `Default::default`, as a mere call.
#[inline(never)]
pub fn blank<T: Default>() -> T {
    T::default()
}
