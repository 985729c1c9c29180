//! The state of the forms of dialogue: in the same story, in a patched one, and in samples.

use fate_runtime::Event;
use fate_runtime::player::session::{Session, start};
use fate_runtime::player::transcript::write_event;
use fatec::saves::show;

use crate::compiled::{fair, fair_patched};
use crate::samples::sample;
use crate::{give, play};

const ANSWERS: [&str; 7] = ["Ada", "1", "1", "1", "1", "2", "1"];

/// Plays to the end, and hands the story to `pause` after each event and each answer.
fn drive(
    budget: Option<u64>,
    answer: impl Fn(usize, usize) -> usize,
    mut pause: impl FnMut(Box<dyn Session>) -> Box<dyn Session>,
) -> String {
    let (mut story, mut transcript, mut turn) = (start::<fair::Story>(1), String::new(), 0);
    loop {
        story.set_budget(budget);
        let event = story.advance().expect("the story has no faults");
        write_event(&mut transcript, &event);
        story = pause(story);
        let line = match &event {
            Event::End => return transcript,
            Event::Choice(options) => answer(turn, options.len()).to_string(),
            Event::Prompt(_) => "Ada".to_owned(),
            _ => continue,
        };
        let again = written(&mut *story);
        assert!(!again.is_empty() && transcript.ends_with(&again), "{again}");
        give(&mut *story, &event, &line);
        (story, turn) = (pause(story), turn + 1);
    }
}

/// The transcript up to the next question.
fn written(story: &mut dyn Session) -> String {
    play(story, &[])
}

#[test]
fn a_story_that_is_reloaded_at_every_event_plays_the_same() {
    let mut held = 0;
    for (route, budget) in (0..6).flat_map(|route| [None, Some(1), Some(3)].map(|it| (route, it))) {
        let answer = |turn: usize, count: usize| (turn * route / 2) % count + 1;
        let reloaded = drive(budget, answer, |story| {
            let save = story.save();
            held += usize::from(show(&save).expect("it is sound").contains("held back by glue"));
            story.load(&save).expect("it is sound")
        });
        assert_eq!(reloaded, drive(None, answer, |story| story), "route {route}, {budget:?}");
    }
    assert!(held > 100, "{held}");
}

fn after(answers: &[&str]) -> Box<dyn Session> {
    let mut story = start::<fair::Story>(1);
    play(&mut *story, answers);
    story
}

/// In the middle of a line that glue puts together.
fn holding() -> Box<dyn Session> {
    let mut story = after(&ANSWERS[..2]);
    story.choose(0).expect("it is offered");
    story.set_budget(Some(1));
    while !show(&story.save()).expect("it is sound").contains("Three balls and another") {
        story.advance().expect("the story has no faults");
    }
    story
}

fn patched(story: &dyn Session) -> Box<dyn Session> {
    start::<fair_patched::Story>(0).load(&story.save()).expect("the place is still there")
}

#[track_caller]
fn assert_in_order(transcript: &str, expected: &[&str]) {
    let mut lines = transcript.lines();
    for line in expected {
        assert!(lines.any(|it| it == *line), "no {line:?} in its place in:\n{transcript}");
    }
}

#[test]
fn a_pick_remembers_branches_that_have_moved_or_been_reworded() {
    let rest = play(&mut *patched(&*after(&["Ada", "3", "3"])), &["1"; 6]);
    assert!(!rest.contains("Roll up") && !rest.contains("purse"), "{rest}");
    assert_in_order(&rest, &["@ann | Every throw wins something.", "@ann | Last chance."]);
}

#[test]
fn a_named_entry_is_found_though_it_is_relabelled_rewritten_and_moved() {
    let mut story = after(&ANSWERS[..3]);
    story.choose(0).expect("it is offered");
    let rest = written(&mut *patched(&*story));
    assert!(rest.starts_with("| Attempt 2, after "), "{rest}");
}

#[test]
fn a_once_stays_spent_when_it_moves_gains_a_name_or_gains_a_user() {
    let rest = play(&mut *patched(&*after(&["Ada", "2", "1"])), &["1"; 5]);
    assert!(!rest.contains("Look around") && !rest.contains("Ask for news"), "{rest}");
    assert!(rest.ends_with("end\n"), "{rest}");
    let unspent = written(&mut *patched(&*after(&["Ada"])));
    assert_in_order(&unspent, &["* 1 Look around the stall", "* 4 Ask for news"]);
}

#[test]
fn counts_constants_new_globals_and_captures_follow_the_patch() {
    let rest = play(&mut *patched(&*after(&["Ada", "3", "2", "2", "1"])), &["1"; 5]);
    let expected = [
        "| You have rested 3 times in 6 turns.",
        "@ann | Three balls and another and another for 3 coins.",
        "| The toll is 17, or 2.13 each, after 8 turns.",
    ];
    assert_in_order(&rest, &expected);
}

#[test]
fn an_echo_gives_the_label_as_it_was_offered() {
    let mut story = after(&["Ada"]);
    story.choose(1).expect("it is offered");
    let rest = written(&mut *patched(&*story));
    assert!(rest.starts_with("@hero | Look around the stall? Nothing at all.\n"), "{rest}");
}

#[test]
fn a_paragraph_that_is_held_back_keeps_its_speaker_and_tags_in_a_patch() {
    let rest = written(&mut *patched(&*holding()));
    let line = "@ann | Three balls and another and another for 3 coins.\n+ mood sly\n";
    assert!(rest.starts_with(line), "{rest}");
}

#[test]
fn samples_go_on_as_saves_of_today_do() {
    for (name, story) in [("fair-disabled", after(&ANSWERS[..5])), ("fair-held", holding())] {
        let old = sample(&format!("format-2/{name}.save"));
        let shown = show(&old).expect("it is sound");
        assert_eq!(shown.as_bytes(), sample(&format!("format-2/{name}.txt")), "{shown}");
        for version in [start::<fair::Story>(0), start::<fair_patched::Story>(0)] {
            let [old, new] = [&old, &story.save()]
                .map(|save| play(&mut *version.load(save).expect(name), &["1"; 9]));
            assert!(old.ends_with("end\n"), "{old}");
            assert_eq!(old, new, "{name}");
        }
    }
}
