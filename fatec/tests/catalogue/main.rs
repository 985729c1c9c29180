//! PO files, and the ids that they keep through a story's edits.

#![allow(clippy::unwrap_used)]

#[allow(dead_code, reason = "the tests of saves use other parts")]
#[path = "../../../tests/saves/edits/mod.rs"]
mod edits;
mod po;
mod seeded;
