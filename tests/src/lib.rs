//! The tests by story are in `tests/`. This library only runs the manual's Rust examples.

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
mod embedding {}

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
mod readme {}
