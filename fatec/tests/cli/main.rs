//! The `fatec` command, run as a user would run it.

#![allow(clippy::unwrap_used)]

mod bless;
mod build;
#[cfg(unix)]
mod cache;
mod check;
mod folder;
mod long;
mod output;
mod saves;
mod script;
mod ship;
mod stubs;
mod test;
#[cfg(unix)]
mod toolchain;
mod translate;
mod web;
