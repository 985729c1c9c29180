//! A Fate story as an ordinary Rust type.
