//! [`Data`], and the way to it from a story's own types.

use std::fmt;

use crate::value::{Cell, Dialogue, Dict, Extra, Lent, List, Set, Str, Text, float_to_string};

/// Any value of any story.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub enum Data {
    /// An int, or a subtype of it; likewise for the next four.
    Int(i64),
    /// A float.
    Float(f64),
    /// A bool.
    Bool(bool),
    /// A string.
    Str(Str),
    /// A text. Its effects are variants.
    Text(Text<Data>),
    /// A list, a set, or a dictionary's pairs.
    List(Vec<Data>),
    /// A pair or a tuple.
    Tuple(Vec<Data>),
    /// A structure, by the story's names for its fields.
    Record(Vec<(Str, Data)>),
    /// An enumeration, maybe, effect, command, input event, pointer, lambda or sequence.
    Variant(Str, Vec<Data>),
    /// The root of a pointer to the heap or to a local.
    Cell(Cell),
    /// A value of the host's, with the name of its type.
    Extra(Str, Extra),
}

impl Data {
    /// A variant that the generated code names.
    pub fn variant(name: &'static str, values: &[&dyn Reflect]) -> Self {
        Self::Variant(Str::from_static(name), values.iter().map(|value| value.to_data()).collect())
    }

    /// A structure that the generated code names.
    pub fn record(fields: &[(&'static str, &dyn Reflect)]) -> Self {
        let fields = fields.iter().map(|(name, value)| (Str::from_static(name), value.to_data()));
        Self::Record(fields.collect())
    }

    fn list<'a, T: Reflect + 'a>(elements: impl Iterator<Item = &'a T>) -> Self {
        Self::List(elements.map(Reflect::to_data).collect())
    }
}

/// A speaker is known by its id alone.
impl Dialogue for Data {
    type Speaker = crate::value::Undeclared;
    type Tag = Self;
}

/// Primitives as prose shows them, a variant as its name and values, the rest in parentheses.
impl fmt::Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nested = |value: &Data| match value {
            Data::Variant(_, values) if !values.is_empty() => format!("({value})"),
            _ => value.to_string(),
        };
        match self {
            Self::Int(number) => number.fmt(f),
            Self::Float(number) => f.write_str(&float_to_string(*number)),
            Self::Bool(truth) => truth.fmt(f),
            Self::Str(string) | Self::Extra(string, _) => f.write_str(string),
            Self::Text(text) => f.write_str(text.as_str()),
            Self::List(values) | Self::Tuple(values) => {
                write!(f, "({})", values.iter().map(nested).collect::<Vec<_>>().join(" "))
            }
            Self::Record(fields) => {
                let fields =
                    fields.iter().map(|(name, value)| format!("({name} {})", nested(value)));
                write!(f, "({})", fields.collect::<Vec<_>>().join(" "))
            }
            Self::Variant(name, values) => {
                f.write_str(name)?;
                values.iter().try_for_each(|value| write!(f, " {}", nested(value)))
            }
            Self::Cell(_) => f.write_str("cell"),
        }
    }
}

/// A type of a story's.
pub trait Reflect {
    /// The value with its names attached.
    fn to_data(&self) -> Data;
}

macro_rules! reflect {
    ($(impl<$($generic:ident $(: $bound:path)?),*> $ty:ty => |$value:ident| $data:expr;)*) => {$(
        impl<$($generic: Reflect $(+ $bound)?),*> Reflect for $ty {
            fn to_data(&self) -> Data {
                let $value = self;
                $data
            }
        }
    )*};
}

reflect! {
    impl<> Data => |data| data.clone();
    impl<> i64 => |number| Data::Int(*number);
    impl<> f64 => |number| Data::Float(*number);
    impl<> bool => |truth| Data::Bool(*truth);
    impl<> Str => |string| Data::Str(string.clone());
    impl<> Cell => |cell| Data::Cell(*cell);
    impl<E> Text<E> => |text| Data::Text(text.map_effects(Reflect::to_data));
    impl<T> List<T> => |list| Data::list(list.iter());
    impl<T> Set<T> => |set| Data::list(set.iter());
    impl<K, V> Dict<K, V> => |dict| Data::list(dict.entries());
    impl<T> Lent<T> => |lent| Data::Int(lent.serial() as i64);
    impl<T> Option<T> => |maybe| match maybe {
        None => Data::variant("none", &[]),
        Some(value) => Data::variant("some", &[value]),
    };
}

macro_rules! reflect_tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Reflect, $($rest: Reflect),*> Reflect for ($first, $($rest,)*) {
            #[expect(non_snake_case, reason = "each part is named after its type")]
            fn to_data(&self) -> Data {
                let ($first, $($rest,)*) = self;
                Data::Tuple(vec![$first.to_data(), $($rest.to_data()),*])
            }
        }
        reflect_tuples!($($rest)*);
    };
}

reflect_tuples!(A B C D E F G H I J K L);
