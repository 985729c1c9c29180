//! Messages: the patterns from which paragraphs, labels, prompts and texts are built.

use super::{Str, Text};

/// Its first words, then each gap with the words that follow it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Message<'a>(pub &'a str, pub &'a [(Gap, &'a str)]);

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
        let parts = self.0.iter().map(|argument| match argument {
            Argument::Int(number) => Part::Int(*number),
            Argument::Float(number) => Part::Float(*number),
            Argument::Bool(truth) => Part::Bool(*truth),
            Argument::Str(string) => Part::Str(string),
            Argument::Text(text) => Part::Text(text),
            Argument::Open(effect) => Part::Open(effect),
            Argument::Pick(alternative) => Part::Pick(*alternative),
            Argument::Nothing => Part::Nothing,
        });
        parts.collect()
    }
}

/// Passes over `count` alternatives, or to their end, and returns the words that come next.
/// `count` is at least 1, and includes the alternative that `gaps` is in.
pub(super) fn skip<'a>(gaps: &mut std::slice::Iter<'_, (Gap, &'a str)>, mut count: u32) -> &'a str {
    let mut depth = 0;
    for &(gap, words) in gaps {
        match gap {
            Gap::Or if depth == 0 && count == 1 => return words,
            Gap::Or if depth == 0 => count -= 1,
            Gap::End if depth == 0 => return words,
            Gap::End => depth -= 1,
            Gap::Select(_) => depth += 1,
            _ => {}
        }
    }
    ""
}
