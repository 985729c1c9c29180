//! The interface that a game sees.

mod allocations;
mod budget;
mod conversations;
mod dependencies;
mod depth;
mod dialogue;
mod entering;
mod extras;
mod hygiene;
mod input;
mod start;
mod types;
mod version_2;
mod world;

/// The paragraphs up to the next event of another kind.
#[macro_export]
macro_rules! paragraphs {
    ($story:expr) => {{
        let mut paragraphs: Vec<String> = Vec::new();
        while let fate_runtime::Event::Text(text) = $story.advance().unwrap() {
            paragraphs.push(text.to_string());
        }
        paragraphs
    }};
}
