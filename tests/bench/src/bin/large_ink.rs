//! Starts the large story from bladeink's binary image, and plays it to its end.

use std::hint::black_box;
use std::time::Instant;

use bladeink::story::Story;
use fate_bench::{LARGE_IMAGE, Outcome, report_start};

fn main() -> Outcome<()> {
    let started = Instant::now();
    let mut story = Story::new_from_image(LARGE_IMAGE)?;
    black_box(story.cont()?);
    report_start(started, || {
        loop {
            while story.can_continue() {
                black_box(story.cont()?);
            }
            if story.get_current_choices().is_empty() {
                return Ok(());
            }
            story.choose_choice_index(0)?;
        }
    })
}
