//! The smallest host of an Ink story: one turn of the dialogue, from a binary image.

use bladeink::story::Story;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut story =
        Story::new_from_image(include_bytes!(concat!(env!("OUT_DIR"), "/dialogue.inkb")))?;
    while story.can_continue() {
        print!("{}", story.cont()?);
    }
    Ok(story.choose_choice_index(0)?)
}
