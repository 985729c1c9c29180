//! Lists, sets and dictionaries.

mod callbacks;
mod changes;
mod iteration;
mod operations;
