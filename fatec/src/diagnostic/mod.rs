//! Errors and warnings, and how they are shown.

pub mod category;
mod escape;
mod excerpt;
mod json;
mod message;
mod render;

pub use category::{CATEGORIES, Severity};
pub(crate) use escape::lines as printable;
pub use message::Diagnostic;
pub(crate) use render::place;
pub use render::{Format, render};
