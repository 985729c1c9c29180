//! Plays a story on the standard streams: the whole of a built story's executable.
//!
//! `fatec build` and `fatec run` write a `main` that calls `main` here.

// A session and its transcript need no terminal. Whatever plays a story stands on them.
#[cfg(any(feature = "player", feature = "web"))]
#[cfg_attr(not(feature = "player"), expect(dead_code, reason = "a page needs only a part"))]
mod json;
#[cfg(feature = "player")]
mod native;
#[doc(hidden)]
pub mod session;
#[doc(hidden)]
pub mod target;
#[doc(hidden)]
pub mod transcript;
#[cfg(feature = "web")]
#[doc(hidden)]
pub mod web;
#[cfg(any(feature = "player", feature = "web"))]
#[cfg_attr(not(feature = "player"), expect(dead_code, reason = "a page needs only a part"))]
mod words;

#[cfg(feature = "player")]
pub use native::main;
