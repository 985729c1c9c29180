//! A story test takes the same path in the pseudo-language, and gives the same saves.

use std::mem::discriminant;

use fate_runtime::player::session::{Session, Start};
use fate_runtime::player::transcript::{Transcript, write_answer, write_event, write_fault};
use fate_runtime::{Event, LoadError};

include!(concat!(env!("OUT_DIR"), "/pseudo.rs"));

const PSEUDO: usize = 1;

fn advance(story: &mut dyn Session) -> (Option<fate_runtime::player::session::AnyEvent>, String) {
    let (event, mut shown) = (story.advance().ok(), String::new());
    match &event {
        Some(event) => write_event(&mut shown, event),
        None => write_fault(&mut shown),
    }
    (event, shown)
}

/// Gives the number of events that were shown in other words. `played` gets those of the source.
fn compare(name: &str, start: Start, transcript: &str, played: &mut String) -> usize {
    let transcript = Transcript::parse(transcript);
    let (mut answers, mut translated) = (transcript.answers(), 0);
    // The last is saved and loaded at every event.
    let mut stories = [(); 3].map(|()| start(1));
    stories[1].set_language(PSEUDO);
    loop {
        stories[2].set_language(PSEUDO);
        let [source, pseudo, loaded] = stories.each_mut().map(|it| advance(&mut **it));
        assert_eq!(
            source.0.as_ref().map(discriminant),
            pseudo.0.as_ref().map(discriminant),
            "{name}"
        );
        assert_eq!(pseudo.1, loaded.1, "{name}");
        *played += &source.1;
        assert_eq!(stories[0].save(), stories[1].save(), "{name}: {}", source.1);
        translated += usize::from(source.1 != pseudo.1);
        let Some(event) = source.0.filter(|event| *event != Event::End) else { return translated };
        match stories[2].load(&stories[2].save()) {
            // Glue shows its paragraph when the fault has already happened.
            Err(LoadError::Faulted(_)) if stories[2].duplicate().advance().is_err() => {}
            loaded => stories[2] = loaded.expect(name),
        }
        if let Event::Choice(_) | Event::Prompt(_) = event {
            stories[2].set_language(PSEUDO);
            assert_eq!(advance(&mut *stories[2]).1, pseudo.1, "{name}, asked again");
            let Some(answer) = answers.next() else { return translated };
            write_answer(played, answer);
            for story in &mut stories {
                let given = match (&event, answer.parse::<usize>()) {
                    (Event::Choice(_), Ok(number)) => story.choose(number - 1),
                    _ => story.answer(answer),
                };
                assert_eq!(given, Ok(()), "{name}");
            }
        }
    }
}

#[test]
fn the_language_changes_only_what_is_shown() {
    let translated = STORIES.iter().map(|(name, start, transcript)| {
        let mut played = String::new();
        let translated = compare(name, *start, transcript, &mut played);
        assert_eq!(played, *transcript, "{name}");
        translated
    });
    let translated = translated.filter(|events| *events > 0).count();
    assert!(translated * 2 > STORIES.len(), "only {translated} stories showed the pseudo-language");
}
