//! A story that `build.rs` compiles: `cargo run -p example-build-script`.

#![deny(warnings, clippy::pedantic)]

use std::error::Error;

use fate_runtime::Event;

mod ferry {
    include!(concat!(env!("OUT_DIR"), "/ferry.rs"));
}

fn cross(passengers: i64) -> Result<Vec<String>, Box<dyn Error>> {
    let mut story = ferry::Story::new(1);
    let mut lines = Vec::new();
    loop {
        match story.advance()? {
            Event::Text(text) => lines.push(text.to_string()),
            Event::Prompt(prompt) => {
                lines.push(format!("{prompt} {passengers}"));
                story.answer_int(passengers)?;
            }
            Event::End => return Ok(lines),
            _ => {}
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", cross(3)?.join("\n"));
    Ok(())
}

#[test]
fn the_fare_follows_the_answer() {
    assert_eq!(cross(3).unwrap()[2], "\"That’s 6 pence,\" he says.");
    assert_eq!(cross(7).unwrap_err().to_string(), "the answer must be a whole number from 1 to 6");
}
