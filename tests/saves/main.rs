//! Saves: in the same story, in an edited one, damaged, and from earlier releases.

mod calls;
mod conversations;
mod damage;
mod dialogue;
mod edited;
#[allow(dead_code, reason = "the build script uses other parts")]
mod edits;
mod following;
mod hosts;
mod oracle;
mod patched;
mod places;
mod renames;
mod reports;
mod samples;
mod shares;
mod showcase;
mod versions;

/// A module for each file in `stories`; `PATCHES`; and `FAMILIES`, the compiled random stories.
mod compiled {
    include!(concat!(env!("OUT_DIR"), "/saves.rs"));
}

use fate_runtime::Event;
use fate_runtime::player::session::{AnyEvent, Session};
use fate_runtime::player::transcript::write_event;

/// The transcript up to the end, or to the choice or prompt for which there is no answer left.
fn play(story: &mut dyn Session, answers: &[&str]) -> String {
    let (mut transcript, mut answers) = (String::new(), answers.iter());
    loop {
        let event = story.advance().expect("the story has no faults");
        write_event(&mut transcript, &event);
        match event {
            Event::End => return transcript,
            Event::Choice(_) | Event::Prompt(_) => match answers.next() {
                Some(answer) => give(story, &event, answer),
                None => return transcript,
            },
            _ => {}
        }
    }
}

/// Options count from 1, as in a transcript.
fn give(story: &mut dyn Session, event: &AnyEvent, answer: &str) {
    let given = match event {
        Event::Choice(_) => story.choose(answer.parse::<usize>().expect("a number") - 1),
        _ => story.answer(answer),
    };
    given.expect("the answer is valid");
}
