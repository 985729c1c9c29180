//! `fatec explore` and `fatec graph`, run as an author would run them.

#![allow(clippy::unwrap_used)]

mod explore;
#[path = "../cli/folder.rs"]
mod folder;
mod game;
mod graph;

/// The showcase, as a path that holds in any folder.
const SHOWCASE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/showcase/main.fate");
