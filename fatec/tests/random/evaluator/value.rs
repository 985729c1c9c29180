//! Values, and how a transcript writes them.

use std::cmp::Ordering;
use std::fmt;

use super::{HANDLE, Outcome, unspecified};

/// The derived order is the language's.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub enum Value {
    Int(i64),
    Float(f64),
    Bool(bool),
    String(String),
    Text(Text),
    List(Vec<Value>),
    Set(Vec<Value>),
    /// Pairs of a key and its value.
    Dict(Vec<Value>),
    /// Also a pair.
    Tuple(Vec<Value>),
    Struct(Vec<(String, Value)>),
    Variant(Variant),
    Pointer(Unordered<Place>),
    /// The offset of its source, and what `partial` has bound.
    Lambda(Option<usize>, Vec<Value>),
    Sequence(Unordered<Option<String>>),
    /// The default of an extra type, by the type's name.
    Extra(String),
}

/// Of an enumeration or a maybe. Also an effect, a command or an input.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub struct Variant {
    pub rank: usize,
    pub name: String,
    pub values: Vec<Value>,
}

#[derive(Clone, Debug, Default, PartialEq, PartialOrd)]
pub struct Text {
    pub characters: String,
    /// The offsets at which an effect starts, or the innermost one ends.
    pub marks: Vec<(usize, Option<Variant>)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// `None` for null.
    pub cell: Option<usize>,
    /// Each is an index, a key, or the name of a field.
    pub steps: Vec<Value>,
}

/// Has an order in the language, but not one that a story can rely on.
#[derive(Clone, Debug, PartialEq)]
pub struct Unordered<T>(pub T);

impl<T: PartialEq> PartialOrd for Unordered<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self == other).then_some(Ordering::Equal)
    }
}

macro_rules! accessors {
    ($($name:ident: $pattern:pat => $result:ident: $ty:ty;)*) => {$(
        pub fn $name(self) -> $ty {
            match self {
                $pattern => $result,
                other => panic!("{other:?} has the wrong type for `{}`", stringify!($name)),
            }
        }
    )*};
}

impl Value {
    accessors! {
        int: Value::Int(it) => it: i64;
        float: Value::Float(it) => it: f64;
        bool: Value::Bool(it) => it: bool;
        string: Value::String(it) => it: String;
        variant: Value::Variant(it) => it: Variant;
        target: Value::Pointer(Unordered(it)) => it: Place;
        sequence: Value::Sequence(Unordered(it)) => it: Option<String>;
        items: Value::List(it) | Value::Set(it) | Value::Dict(it) | Value::Tuple(it) => it: Vec<Value>;
    }

    pub fn pointer(place: Place) -> Self {
        Self::Pointer(Unordered(place))
    }

    pub fn maybe(value: Option<Value>) -> Self {
        let (rank, name) = if value.is_some() { (1, "some") } else { (0, "none") };
        Self::Variant(Variant { rank, name: name.to_owned(), values: Vec::from_iter(value) })
    }

    pub fn count(count: usize) -> Self {
        Self::Int(count as i64)
    }

    pub fn compare(&self, other: &Self) -> Outcome<Ordering> {
        self.partial_cmp(other).ok_or(unspecified("the order of pointers or sequences"))
    }

    /// As prose shows it.
    pub fn text(self) -> Text {
        let characters = match self {
            Self::Text(text) => return text,
            Self::String(string) | Self::Variant(Variant { name: string, .. }) => string,
            scalar => scalar.to_string(),
        };
        Text { characters, marks: Vec::new() }
    }
}

impl Text {
    pub fn append(&mut self, more: Text) {
        let start = self.characters.len();
        self.marks.extend(more.marks.into_iter().map(|(offset, mark)| (start + offset, mark)));
        self.characters += &more.characters;
    }
}

fn escaped(string: &str) -> String {
    string.replace('\\', "\\\\").replace('\n', "\\n").replace('{', "\\{").replace('}', "\\}")
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut written = 0;
        for (offset, mark) in &self.marks {
            f.write_str(&escaped(&self.characters[written..*offset]))?;
            written = *offset;
            match mark {
                Some(effect) => write!(f, "{{{effect}|")?,
                None => f.write_str("}")?,
            }
        }
        f.write_str(&escaped(&self.characters[written..]))
    }
}

impl fmt::Display for Variant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&escaped(&self.name))?;
        self.values.iter().try_for_each(|value| write!(f, " {value}"))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut group = |parts: Vec<String>| write!(f, "({})", parts.join(" "));
        match self {
            Self::List(items) | Self::Set(items) | Self::Dict(items) | Self::Tuple(items) => {
                group(items.iter().map(Value::to_string).collect())
            }
            Self::Struct(fields) => group(
                fields.iter().map(|(name, value)| format!("({} {value})", escaped(name))).collect(),
            ),
            Self::Int(number) => write!(f, "{number}"),
            Self::Float(number) if number.fract() == 0.0 => write!(f, "{number}.0"),
            Self::Float(number) => write!(f, "{number}"),
            Self::Bool(truth) => write!(f, "{truth}"),
            Self::String(string) | Self::Extra(string) => f.write_str(&escaped(string)),
            Self::Text(text) => write!(f, "{text}"),
            Self::Variant(variant) if variant.values.is_empty() => write!(f, "{variant}"),
            Self::Variant(variant) => write!(f, "({variant})"),
            Self::Pointer(_) | Self::Lambda(..) | Self::Sequence(_) => write!(f, "{HANDLE}"),
        }
    }
}
