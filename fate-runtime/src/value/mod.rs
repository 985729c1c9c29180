//! The values of a story. Each is cloned in constant time and copied when a shared one is changed.

mod limit;
mod piece;
mod show;
mod span;
mod string;
mod text;

pub use piece::Piece;
pub use span::Span;
pub use string::Str;
pub use text::Text;

/// What generated code calls.
pub(crate) mod support {
    pub use super::piece::OwnedPiece;
    pub use super::show::{bool_to_string, float_to_string, int_to_string};
    pub use super::text::Part;
    pub use super::{Piece, Span, Str, Text};
}
