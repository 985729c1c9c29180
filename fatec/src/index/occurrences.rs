//! What the checker notes about names as it goes. Nothing is sorted or linked until an index is
//! asked for.

use super::symbol::Symbol;
use crate::source::Span;

/// A symbol is known by where its declaration starts, so a file that is included twice only
/// repeats entries.
#[derive(Clone, Debug, Default)]
pub struct Occurrences {
    /// Without their scopes and uses.
    pub(crate) symbols: Vec<Symbol>,
    /// Pairs of a declaration and a use.
    pub(crate) uses: Vec<(Span, Span)>,
    /// Pairs of a local's declaration and its scope.
    pub(crate) scopes: Vec<(Span, Span)>,
    /// The bodies that cannot see the locals around them.
    pub(crate) closed_bodies: Vec<Span>,
}
