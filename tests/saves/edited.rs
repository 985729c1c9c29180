//! Random stories are saved at every event, and each save is loaded by edited versions.

use fate_runtime::player::session::Session;
use fate_runtime::{Event, LoadError};

use crate::compiled::FAMILIES;
use crate::edits::{self, render::render};
use crate::oracle::{Play, answer};
use crate::shares::Shares;

/// The transcript from line `step` on, as the oracle writes it. `pause` is called at each moment.
fn finish(
    story: &mut dyn Session,
    mut step: usize,
    pause: &mut dyn FnMut(&dyn Session),
) -> Vec<String> {
    let mut transcript = Vec::new();
    loop {
        let event = story.advance().expect("the story has no faults");
        if event == Event::End {
            return transcript;
        }
        pause(story);
        transcript.push(match event {
            Event::Text(text) => text.to_string(),
            Event::Choice(options) => {
                story.choose(answer(step, options.len())).expect("the option is offered");
                pause(story);
                options.iter().map(|option| format!("[{option}]")).collect()
            }
            Event::Prompt(prompt) => {
                story.answer(&answer(step, 10).to_string()).expect("the answer is in range");
                format!("? {prompt}")
            }
            event => panic!("the story has no {event:?}"),
        });
        step += 1;
    }
}

#[test]
fn a_save_resumes_in_the_corresponding_place_or_is_refused() {
    let mut shares = Shares::default();
    for (seed, versions) in FAMILIES.iter().enumerate() {
        let family = edits::family(seed, edits::compiled().1);
        let (expected, mut saves) = (Play::from_start(&family.original), Vec::new());
        let transcript = finish(&mut *versions[0](1), 0, &mut |story| saves.push(story.save()));
        assert_eq!((&transcript, saves.len()), (&expected.transcript, expected.moments.len()));

        for ((edit, story), version) in family.edited.iter().zip(&versions[1..]) {
            for (save, moment) in saves.iter().zip(&expected.moments) {
                let expected = Play::from_moment(story, moment).map(|play| play.transcript);
                let loaded = version(0).load(save);
                shares.add(edit, expected.is_some(), loaded.is_ok());
                match loaded {
                    Ok(mut loaded) => assert_eq!(
                        Some(finish(&mut *loaded, moment.step, &mut |_| ())),
                        expected,
                        "seed {seed}, {}, {moment:?}\n{}\n{}",
                        edit.name,
                        render(&family.original).texts.concat(),
                        render(story).texts.concat(),
                    ),
                    Err(LoadError::PlaceLost(_) | LoadError::ValueLost(_)) => {}
                    Err(error) => panic!("seed {seed}, {}: {error}", edit.name),
                }
            }
        }
    }
    println!("{shares}");
    for (edit, count) in shares.each().filter(|(edit, _)| edit.floor == 100) {
        assert_eq!(count.resumed, count.saves, "{}", edit.name);
    }
    let (resumed, placed) =
        shares.each().fold((0, 0), |sum, (_, it)| (sum.0 + it.resumed, sum.1 + it.placed));
    assert!(resumed * 10 > placed * 8, "only {resumed} of {placed} saves resume");
}
