//! Saves in each format, which every later release must load. Add to them; never replace one.

use std::fs;
use std::path::Path;

use fate_runtime::player::session::start;
use fatec::saves::show;

use crate::compiled::{tour, tour_patched};
use crate::play;

const ANSWERS: [&str; 12] = ["Ada", "2", "1", "2", "2", "1", "3", "3", "1", "1", "3", "3"];

/// Each sample's name, and how many answers came before it.
const SAMPLES: [(&str, usize); 4] =
    [("prompt", 0), ("choice", 1), ("nested-choice", 2), ("second-day", 7)];

/// The samples of format 1 have no folder.
const FORMATS: [&str; 2] = ["", "format-2/"];

fn samples() -> impl Iterator<Item = (String, usize)> {
    FORMATS.into_iter().flat_map(|it| SAMPLES.map(|(name, given)| (format!("{it}{name}"), given)))
}

pub fn sample(file: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("samples").join(file)).expect(file)
}

#[test]
fn a_sample_goes_on_as_if_the_story_had_not_stopped() {
    for (name, given) in samples() {
        let mut story = start::<tour::Story>(1);
        play(&mut *story, &ANSWERS[..given]);
        let mut loaded = story.load(&sample(&format!("{name}.save"))).expect(&name);
        let rest = play(&mut *story, &ANSWERS[given..]);
        assert!(rest.ends_with("end\n"));
        assert_eq!(play(&mut *loaded, &ANSWERS[given..]), rest, "{name}");
    }
}

/// This fails if a fingerprint has come to be computed differently.
#[test]
fn a_sample_resumes_in_the_patched_story_as_a_save_of_today_does() {
    let patched = start::<tour_patched::Story>(0);
    for (name, given) in samples() {
        let mut story = start::<tour::Story>(1);
        play(&mut *story, &ANSWERS[..given]);
        let [old, new] = [sample(&format!("{name}.save")), story.save()]
            .map(|save| play(&mut *patched.load(&save).expect(&name), &["1"; 9]));
        assert!(old.ends_with("end\n"));
        assert_eq!(old, new, "{name}");
    }
}

/// Only format 1 can hold an answer that is not yet stored.
#[test]
fn an_answer_that_was_saved_before_it_was_stored_is_kept() {
    let mut story = start::<tour::Story>(1);
    play(&mut *story, &[]);
    story.answer(ANSWERS[0]).expect("the prompt is open");
    let mut loaded = story.load(&sample("answered.save")).expect("it is sound");
    let rest = play(&mut *loaded, &ANSWERS[1..]);
    assert!(rest.contains("says Ada with"));
    assert_eq!(rest, play(&mut *story, &ANSWERS[1..]));
}

#[test]
fn a_sample_is_shown_without_its_story() {
    let shown = show(&sample("nested-choice.save")).expect("it is sound");
    assert_eq!(shown.as_bytes(), sample("nested-choice.txt"), "{shown}");
}
