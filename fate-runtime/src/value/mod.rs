//! The values of a story. Each is cloned in constant time, and copied when a shared one is changed.

mod bound;
mod cells;
mod chunks;
mod dict;
mod extra;
mod index;
mod iterator;
mod lent;
mod limit;
mod list;
mod message;
mod notes;
mod number;
mod order;
mod origin;
mod parse;
mod piece;
mod random;
mod range;
mod sequence_eq;
#[cfg(feature = "serde")]
mod serialization;
mod set;
mod shared;
mod show;
mod sort;
mod sorted;
mod spacing;
mod span;
mod string;
mod text;
mod vary;
mod words;

pub use bound::{Bound, Inline};
pub use cells::{Cell, Cells};
pub use dict::{Dict, DictEntries, DictIntoIter, DictIter};
pub use extra::Extra;
pub use lent::{Lent, Loan};
pub use list::{List, ListIntoIter, ListIter, ListIterMut};
pub use message::{Argument, Arguments, Gap, Identity, Message, Part};
pub use notes::{Dialogue, Undeclared};
pub(crate) use notes::{Notes, Speaker};
pub(crate) use origin::{Form, Locale, Origin, Step};
pub use piece::{OwnedPiece, Piece};
pub use random::Random;
pub use set::{Set, SetIntoIter, SetIter};
pub use show::float_to_string;
pub use span::Span;
pub use string::Str;
pub use text::Text;
pub use vary::{Vary, VaryMode};

/// What generated code calls.
pub(crate) mod support {
    pub use super::list::{merge, safe_merge};
    pub use super::number::*;
    pub use super::origin::UNLISTED;
    pub use super::parse::*;
    pub use super::range::Range;
    pub use super::show::{bool_name, bool_to_string, fixed, int_to_string};
    pub use super::spacing::is_unspaced;
    pub use super::words::*;
    pub use super::{
        Argument, Arguments, Bound, Cell, Cells, Dict, Extra, Gap, Lent, List, Loan, Message,
        OwnedPiece, Part, Piece, Random, Set, Span, Str, Text, Vary, VaryMode, float_to_string,
    };
    pub use super::{Dialogue, Identity, Inline, Undeclared};
}
