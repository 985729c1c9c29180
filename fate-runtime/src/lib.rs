//! What a compiled Fate story links.

#![warn(missing_docs)]

mod trap;
mod value;

pub use trap::Cause;
pub use value::{Dict, List, Piece, Set, Span, Str, Text};

/// What generated code calls. It changes in step with `fatec` and is no part of the public API.
#[doc(hidden)]
pub mod support {
    pub use crate::trap::{At, Trap, Trapped};
    pub use crate::value::support::*;
}
