//! Plays a story on the standard streams: the whole of a built story's executable.
//!
//! `fatec build` and `fatec run` write a `main` that calls `main` here.

// A session and its transcript need no terminal. Whatever plays a story stands on them.
#[cfg(feature = "player")]
mod native;
#[doc(hidden)]
pub mod session;
#[doc(hidden)]
pub mod target;
#[doc(hidden)]
pub mod transcript;

#[cfg(feature = "player")]
pub use native::main;
