//! A text walked as flat runs of characters.

use super::piece::{Piece, Pieces};

/// A run of characters in a [`Text`](crate::Text) that all have the same effects.
#[derive(Debug, PartialEq, Eq)]
pub struct Span<'a, E> {
    text: &'a str,
    effects: Vec<&'a E>,
}

impl<'a, E> Span<'a, E> {
    /// The characters.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The effects around them, outermost first.
    pub fn effects(&self) -> impl DoubleEndedIterator<Item = &'a E> + ExactSizeIterator + Clone {
        self.effects.iter().copied()
    }
}

impl<E> Clone for Span<'_, E> {
    fn clone(&self) -> Self {
        Self { text: self.text, effects: self.effects.clone() }
    }
}

pub(super) struct Spans<'a, E> {
    pieces: Pieces<'a, E>,
    open: Vec<&'a E>,
}

impl<'a, E> Spans<'a, E> {
    pub fn new(pieces: Pieces<'a, E>) -> Self {
        Self { pieces, open: Vec::new() }
    }
}

impl<E> Clone for Spans<'_, E> {
    fn clone(&self) -> Self {
        Self { pieces: self.pieces.clone(), open: self.open.clone() }
    }
}

impl<'a, E> Iterator for Spans<'a, E> {
    type Item = Span<'a, E>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.pieces.next()? {
                Piece::Open(effect) => self.open.push(effect),
                Piece::Text(text) => return Some(Span { text, effects: self.open.clone() }),
                Piece::Close => drop(self.open.pop()),
            }
        }
    }
}
