//! The smallest host of a Fate story: one turn of the dialogue.

use fate_runtime::Event;

fate_macros::include_fate!("stories/dialogue.fate");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut story = Story::new(1);
    while let Event::Text(text) = story.advance()? {
        println!("{text}");
    }
    Ok(story.choose(0)?)
}
