//! Compiles stories in the Fate language to Rust.

#[doc(hidden)]
pub mod builtins;
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod generate;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod graph;
#[doc(hidden)]
pub mod load;
mod outline;
#[doc(hidden)]
pub mod program;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod syntax;
