//! A text walked as a tree.

/// One step of [`Text::pieces`](crate::Text::pieces). Every `Open` has a later `Close`.
#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub enum Piece<'a, E> {
    /// An effect starts.
    Open(&'a E),
    /// Characters, at least one.
    Text(&'a str),
    /// The innermost effect ends.
    Close,
}

impl<E> Clone for Piece<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Piece<'_, E> {}

/// A [`Piece`] that owns its contents, to build a text from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize))]
#[allow(missing_docs)]
pub enum OwnedPiece<E> {
    Open(E),
    Text(String),
    Close,
}

/// The byte of a text before which an effect starts, or the innermost one ends.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Mark<E> {
    pub offset: usize,
    pub opens: Option<E>,
}

pub(super) struct Pieces<'a, E> {
    characters: &'a str,
    marks: &'a [Mark<E>],
    offset: usize,
}

impl<'a, E> Pieces<'a, E> {
    pub fn new(characters: &'a str, marks: &'a [Mark<E>]) -> Self {
        Self { characters, marks, offset: 0 }
    }
}

impl<E> Clone for Pieces<'_, E> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'a, E> Iterator for Pieces<'a, E> {
    type Item = Piece<'a, E>;

    fn next(&mut self) -> Option<Self::Item> {
        let end = self.marks.first().map_or(self.characters.len(), |mark| mark.offset);
        if self.offset < end {
            let start = std::mem::replace(&mut self.offset, end);
            return Some(Piece::Text(&self.characters[start..end]));
        }
        let mark = self.marks.split_off_first()?;
        Some(mark.opens.as_ref().map_or(Piece::Close, Piece::Open))
    }
}
