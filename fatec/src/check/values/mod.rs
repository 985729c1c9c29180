//! Forms and words that give a value.

mod arguments;
mod bindings;
mod casts;
mod compounds;
mod infer;
mod lambdas;
mod operators;
pub mod places;
mod words;
