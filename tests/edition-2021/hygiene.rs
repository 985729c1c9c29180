//! The hostile scope of the main tests, in the older edition.

#![deny(warnings, clippy::pedantic)]

#[path = "../tests/host/hygiene.rs"]
mod hygiene;
