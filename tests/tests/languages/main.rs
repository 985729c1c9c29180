//! Stories in other languages. The translations are model-written.

#![deny(warnings)]

mod market;
mod pseudo;
mod stall;
