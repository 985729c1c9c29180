//! Every story under `stories/`, through `include_fate!`, against its model-written transcript.

#![deny(warnings, clippy::pedantic)]

use fate_runtime::player::session::{Session, Start};
use fate_runtime::player::transcript::{write_answer, write_event, write_fault};
use fate_runtime::{Event, LoadError};

macro_rules! story {
    ($name:ident, $story:literal, $transcript:literal) => {
        // Many of these stories draw warnings on purpose, which a macro reports as deprecations.
        #[allow(deprecated)]
        mod $name {
            use fate_runtime::player::session::start;

            fate_macros::include_fate!($story);

            const TRANSCRIPT: &str =
                include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $transcript));

            #[test]
            fn plays_its_transcript() {
                crate::check(start::<Story>, TRANSCRIPT);
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/stories.rs"));

/// A budget, a clone and a save must change nothing, so each story is also played with them at
/// every step.
fn check(start: Start, transcript: &str) {
    assert_eq!(play(start(1), transcript, |story| story), transcript);
    let mut story = start(1);
    story.set_budget(Some(1));
    assert_eq!(play(story, transcript, |story| story.duplicate()), transcript, "when interrupted");
    let reload = |story: Box<dyn Session>| match start(2).load(&story.save()) {
        // Glue shows its paragraph when the fault has already happened.
        Err(LoadError::Faulted(_)) if story.duplicate().advance().is_err() => story,
        loaded => loaded.expect("a save that loads"),
    };
    assert_eq!(play(start(1), transcript, reload), transcript, "when saved and loaded");
}

/// Gives the story the transcript's answers, and passes it through `between` after each event.
fn play(
    mut story: Box<dyn Session>,
    transcript: &str,
    between: impl Fn(Box<dyn Session>) -> Box<dyn Session>,
) -> String {
    let mut answers = transcript
        .lines()
        .filter_map(|line| line.strip_prefix('>'))
        .map(|line| line.get(1..).unwrap_or(""));
    let mut played = String::new();
    loop {
        let Ok(event) = story.advance() else {
            write_fault(&mut played);
            return played;
        };
        write_event(&mut played, &event);
        story = between(story);
        match event {
            Event::Choice(_) | Event::Prompt(_) => {
                let Some(answer) = answers.next() else { return played };
                write_answer(&mut played, answer);
                let given = match (event, answer.parse::<usize>()) {
                    (Event::Choice(_), Ok(number)) => story.choose(number - 1),
                    _ => story.answer(answer),
                };
                assert_eq!(given, Ok(()), "after\n{played}");
                story = between(story);
            }
            Event::End => return played,
            _ => {}
        }
    }
}
