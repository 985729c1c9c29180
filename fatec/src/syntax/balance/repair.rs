//! One parenthesis to add or remove.

use std::ops::Range;

/// Past this many mistakes, a file is hardly Fate and guessing stops.
pub(super) const MAX_REPAIRS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edit {
    /// Adds a `)` before the token, for the `(` at this index.
    Close(usize),
    /// Adds a `(` before the token.
    Open,
    Remove,
}

#[derive(Clone, Debug)]
pub(super) struct Repair {
    /// The index of a token.
    pub at: usize,
    pub edit: Edit,
    /// The tokens among which other guesses were nearly as good.
    pub doubt: Range<usize>,
}
