//! Compiles stories in the Fate language to Rust.
//!
//! This crate is the `fatec` command, and the compiler behind it. There are four ways to make a
//! story part of a Rust program, and all give the same items: a `Story` to play, its `Globals`, and
//! the story's own types. Three are the macros of `fate-macros`. The fourth is [`Builder`], for
//! build scripts, which adds folders to search and control over warnings.
//!
//! ```toml
//! [dependencies]
//! fate-runtime = "0.1"
//!
//! [build-dependencies]
//! fatec = { version = "0.1", default-features = false }
//! ```
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), fatec::BuildError> {
//!     fatec::Builder::new("stories/inn.fate").strict(true).compile()?;
//!     Ok(())
//! }
//! ```
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `cli` (default) | the `fatec` command; a build script does without it |
//! | `format` | printing generated code for people to read, which `cli` needs |
//!
//! [`Builder`] and [`BuildError`] are the whole of the stable library. The hidden modules serve the
//! command and the macros, and may change in any release.

mod builder;
#[doc(hidden)]
pub mod builtins;
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod compile;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod embed;
mod emit;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod fmt;
#[doc(hidden)]
pub mod generate;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod graph;
#[doc(hidden)]
pub mod index;
#[doc(hidden)]
pub mod load;
#[doc(hidden)]
pub mod lower;
#[doc(hidden)]
pub mod lowered;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod lsp;
#[doc(hidden)]
pub mod outline;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod probes;
#[doc(hidden)]
pub mod program;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod saves;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod translation;
mod worker;

pub use builder::{BuildError, Builder};
