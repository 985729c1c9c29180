//! Random stories and random edits to them. The build script compiles some, and tests play them.
//!
//! Every part of a model story has an id that no edit changes and that its Fate text does not show.
//! The ids say which place corresponds to which, without any help from the code under test.

pub mod edit;
pub mod invent;
pub mod model;
mod pages;
pub mod render;

use edit::{EDITS, Edit};
use invent::Author;
use model::Story;

/// An original story, and the versions that edits made of it.
pub struct Family {
    pub original: Story,
    pub edited: Vec<(&'static Edit, Story)>,
}

/// Families take turns through the kinds of edit, `edits` at a time.
pub fn family(seed: usize, edits: usize) -> Family {
    let mut author = Author::new(seed as u64);
    let original = author.story();
    let edit = |rank: usize| {
        let (edit, mut story) = (&EDITS[(seed * edits + rank) % EDITS.len()], original.clone());
        (edit.apply)(&mut author, &mut story).map(|()| (edit, story))
    };
    Family { edited: (0..edits).filter_map(edit).collect(), original }
}

/// How many families are compiled, and how many edits each gets.
pub fn compiled() -> (usize, usize) {
    (option_env!("FATE_EDITED_STORIES").and_then(|count| count.parse().ok()).unwrap_or(8), 8)
}
