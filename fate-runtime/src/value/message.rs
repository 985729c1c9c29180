//! Messages: the patterns from which paragraphs, labels, prompts and texts are built.

use super::origin::Locale;
use super::show::bool_name;
use super::{Str, Text};

/// Its first words, then each gap with the words that follow it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Message<'a>(pub &'a str, pub &'a [(Gap, &'a str)], pub Identity<'a>);

/// The gaps of a message that are still to be written.
pub(crate) type Gaps<'i, 'a> = std::slice::Iter<'i, (Gap, &'a str)>;

/// Which line a message is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Identity<'a> {
    /// As catalogues and saves know it.
    pub id: &'a str,
    /// Its index in each translation.
    pub number: u32,
    /// A hash of the kinds of its arguments. Zero if it has none.
    pub shape: u32,
}

/// What stands between two stretches of a message's words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// The argument of this index: a value to show, or an effect to start.
    Argument(u32),
    /// As `Argument`, for a string or a text that takes a space away if it is empty.
    Value(u32),
    /// The whole of an alternative that gives nothing, and so takes a space away.
    Nothing,
    /// Comes first in a paragraph that the speaker of this index says.
    Speaker(u32),
    /// The end of the innermost effect.
    Close,
    /// The first of some alternatives. The argument of this index says which is shown.
    Select(u32),
    /// In a translation, opens cases that go by the value of the argument of this index.
    Match(u32),
    /// The same by the plural category of a number in counting.
    Plural(u32),
    /// The same in ranking.
    Ordinal(u32),
    /// The same by the global of this rank among those that the translation selects on.
    Global(u32),
    /// Starts a case. Its words are the key, or none for the last; an `Or` follows.
    Key,
    /// The next alternative.
    Or,
    /// The end of the last alternative.
    End,
}

/// An argument of a message, borrowed.
#[derive(Debug)]
#[allow(missing_docs)]
pub enum Part<'a, E> {
    Int(i64),
    Float(f64),
    Bool(bool),
    Str(&'a str),
    Text(&'a Text<E>),
    Open(&'a E),
    /// Which alternative to show, from 0. Past the last, none is.
    Pick(u32),
    /// An argument that is not shown, or is there already.
    Nothing,
}

/// An argument of a message, owned.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Argument<E> {
    Int(i64),
    Float(f64),
    Bool(bool),
    Str(Str),
    Text(Text<E>),
    Open(E),
    Pick(u32),
    Nothing,
}

/// The arguments of a message that one Rust expression cannot list: some are computed only for
/// the alternative that is shown, or there are too many for one function.
#[derive(Debug)]
pub struct Arguments<E>(Vec<Argument<E>>);

impl<E> Arguments<E> {
    /// Room for `count` arguments.
    #[inline(never)]
    pub fn new(count: usize) -> Self {
        Self((0..count).map(|_| Argument::Nothing).collect())
    }

    /// Gives one of them its value.
    #[inline(never)]
    pub fn set(&mut self, index: usize, argument: Argument<E>) {
        self.0[index] = argument;
    }

    /// All of them, borrowed.
    #[inline(never)]
    pub fn parts(&self) -> Vec<Part<'_, E>> {
        self.0.iter().map(Argument::part).collect()
    }
}

impl<E> Argument<E> {
    pub(crate) fn part(&self) -> Part<'_, E> {
        match self {
            Self::Int(number) => Part::Int(*number),
            Self::Float(number) => Part::Float(*number),
            Self::Bool(truth) => Part::Bool(*truth),
            Self::Str(string) => Part::Str(string),
            Self::Text(text) => Part::Text(text),
            Self::Open(effect) => Part::Open(effect),
            Self::Pick(alternative) => Part::Pick(*alternative),
            Self::Nothing => Part::Nothing,
        }
    }

    pub(super) fn try_map<F>(
        &self,
        convert: &mut dyn FnMut(&E) -> Option<F>,
    ) -> Option<Argument<F>> {
        Some(match self {
            Self::Int(number) => Argument::Int(*number),
            Self::Float(number) => Argument::Float(*number),
            Self::Bool(truth) => Argument::Bool(*truth),
            Self::Str(string) => Argument::Str(string.clone()),
            Self::Text(text) => Argument::Text(text.try_map(convert)?),
            Self::Open(effect) => Argument::Open(convert(effect)?),
            Self::Pick(alternative) => Argument::Pick(*alternative),
            Self::Nothing => Argument::Nothing,
        })
    }
}

impl<E> Clone for Part<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Part<'_, E> {}

impl<E: Clone> Part<'_, E> {
    pub(super) fn to_argument(self) -> Argument<E> {
        match self {
            Self::Int(number) => Argument::Int(number),
            Self::Float(number) => Argument::Float(number),
            Self::Bool(truth) => Argument::Bool(truth),
            Self::Str(string) => Argument::Str(string.into()),
            Self::Text(text) => Argument::Text(text.clone()),
            Self::Open(effect) => Argument::Open(effect.clone()),
            Self::Pick(alternative) => Argument::Pick(alternative),
            Self::Nothing => Argument::Nothing,
        }
    }
}

/// Goes to the case that `opening` selects, and returns its first words.
pub(super) fn select<'a, E>(
    opening: Gap,
    parts: &[Part<'_, E>],
    locale: &dyn Locale,
    gaps: &mut Gaps<'_, 'a>,
) -> &'a str {
    let is_ordinal = matches!(opening, Gap::Ordinal(_));
    let part = match opening {
        Gap::Match(index) | Gap::Plural(index) | Gap::Ordinal(index) => parts.get(index as usize),
        _ => None,
    };
    let (name, exact) = match (opening, part) {
        (Gap::Global(index), _) => (locale.selector(index), None),
        (_, Some(&Part::Int(number))) => (locale.int_category(number, is_ordinal), Some(number)),
        (_, Some(&Part::Float(number))) => (
            locale.float_category(number, is_ordinal),
            (number.fract() == 0.0).then_some(number as i64),
        ),
        (_, Some(&Part::Bool(truth))) => (bool_name(truth), None),
        (_, Some(&Part::Str(string))) => (string, None),
        _ => ("", None),
    };
    let is_exact = |key: &str| {
        exact.is_some() && key.strip_prefix('=').and_then(|it| it.parse().ok()) == exact
    };
    let mut depth = 0;
    while let Some(&(gap, key)) = gaps.next() {
        match gap {
            Gap::Key if depth == 0 && (key.is_empty() || key == name || is_exact(key)) => {
                return gaps.next().map_or("", |gap| gap.1);
            }
            Gap::End => depth -= 1,
            Gap::Select(_) | Gap::Match(_) | Gap::Plural(_) | Gap::Ordinal(_) | Gap::Global(_) => {
                depth += 1
            }
            _ => {}
        }
    }
    ""
}

/// Passes over `count` alternatives, or to their end, and returns the words that come next.
/// `count` is at least 1, and includes the alternative that `gaps` is in.
pub(super) fn skip<'a>(gaps: &mut Gaps<'_, 'a>, mut count: u32) -> &'a str {
    let mut depth = 0;
    for &(gap, words) in gaps {
        match gap {
            Gap::Or if depth == 0 && count == 1 => return words,
            Gap::Or if depth == 0 => count -= 1,
            Gap::End if depth == 0 => return words,
            Gap::End => depth -= 1,
            Gap::Select(_) | Gap::Match(_) | Gap::Plural(_) | Gap::Ordinal(_) | Gap::Global(_) => {
                depth += 1
            }
            _ => {}
        }
    }
    ""
}
