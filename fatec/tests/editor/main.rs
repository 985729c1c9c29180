//! What serves a writer at work: the formatter, and the language server from a client's side.

#![cfg(feature = "cli")]
#![allow(clippy::unwrap_used)]

mod client;
mod completion;
mod diagnostics;
mod formatter;
mod protocol;
mod reading;
mod rename;
mod translations;
mod typing;

use std::path::{Path, PathBuf};

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}
