//! The hostile scope of the main tests, in the older edition.

#![deny(warnings, clippy::pedantic)]

#[path = "../tests/host/hygiene.rs"]
mod hygiene;

// A private name hides the story's own alias here, at the root of a crate, without a warning.
use fate_runtime::Event;

fate_macros::fate! { Hello. }

#[test]
fn a_story_stands_beside_an_import_of_event() {
    assert!(matches!(Story::new(1).advance(), Ok(Event::Text(text)) if text == "Hello."));
}
