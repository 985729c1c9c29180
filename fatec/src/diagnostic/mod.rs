//! Errors and warnings, and how they are shown.

pub mod category;
mod escape;
mod excerpt;
mod fix;
mod hint;
mod json;
mod message;
mod render;

pub use category::{CATEGORIES, Severity};
pub(crate) use escape::lines as printable;
pub use fix::{Fix, TextEdit};
pub use hint::{Hint, HintKind};
pub use message::{Cause, Diagnostic};
pub(crate) use render::place;
pub use render::{Format, render};
