//! Starts the large story, and plays it to its end.

use std::hint::black_box;
use std::time::Instant;

use fate_bench::large_story::Story;
use fate_bench::{Outcome, report_start};
use fate_runtime::Event;

fn main() -> Outcome<()> {
    let started = Instant::now();
    let mut story = Story::new(1);
    black_box(story.advance()?);
    report_start(started, || {
        loop {
            match story.advance()? {
                Event::Text(text) => drop(black_box(text.to_string())),
                Event::Choice(_) => story.choose(0)?,
                _ => return Ok(()),
            }
        }
    })
}
