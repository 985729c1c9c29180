//! Choices and prompts, and what a wrong call does.

use fate_runtime::{Choice, Event, InputError, PromptKind};

use crate::paragraphs;

fate_macros::fate!(
    r#"
    (declare_input_event click int string)
    (global int age)
    (global float litres)
    (global int gold 20)
    You have (var gold) gold.
    (set! gold 17)
    (player_choice! (option (Pay (var gold)) Paid.) (event (click 4 door) Clicked.))
    (prompt_integer! (ptr age) 1 120 How old?)
    (prompt_float! (ptr litres) 0.5 2.0 How much?)
    (var age) and (var litres).
    "#
);

#[test]
fn a_story_never_runs_ahead_of_its_event() {
    let mut story = Story::new(1);
    let Event::Text(text) = story.advance().unwrap() else { panic!() };
    assert_eq!((story.globals().gold, text.as_str()), (20, "You have 20 gold."));
}

#[test]
fn options_display_and_come_again_until_one_is_chosen() {
    let mut story = Story::new(1);
    assert_eq!(story.choose(0), Err(InputError::NoChoice));
    paragraphs!(story);
    assert_eq!(story.choose(2), Err(InputError::NoSuchOption { index: 2, count: 2 }));
    assert_eq!(story.answer("1"), Err(InputError::NoPrompt));
    let Event::Choice(options) = story.advance().unwrap() else { panic!() };
    assert_eq!(options[1], Choice::Input(Input::Click(4, "door".into())));
    let labels: Vec<_> = options.into_iter().map(|option| option.to_string()).collect();
    assert_eq!(labels, ["Pay 17", "@click 4 door"]);
    story.choose(1).unwrap();
    assert_eq!(story.choose(0), Err(InputError::NoChoice));
    assert_eq!(paragraphs!(story), ["Clicked."]);
}

#[test]
fn a_prompt_stays_open_until_it_gets_a_valid_answer() {
    let mut story = Story::new(1);
    paragraphs!(story);
    story.choose(0).unwrap();
    paragraphs!(story);
    let (open, kind) = (story.advance().unwrap(), PromptKind::Int { min: 1, max: 120 });
    for wrong in ["", "old", "0", "121", "7.0", "99999999999999999999"] {
        assert_eq!(story.answer(wrong), Err(InputError::InvalidAnswer(kind)));
    }
    assert_eq!(story.answer_float(7.0), Err(InputError::InvalidAnswer(kind)));
    assert_eq!(story.choose(0), Err(InputError::NoChoice));
    assert_eq!(story.advance().unwrap(), open);
    story.answer_int(120).unwrap();
    story.advance().unwrap();
    assert!(story.answer("NaN").is_err());
    story.answer(" 2 ").unwrap();
    assert_eq!(paragraphs!(story), ["120 and 2.0."]);
    assert_eq!((story.advance(), story.advance()), (Ok(Event::End), Ok(Event::End)));
}

#[test]
fn a_clone_goes_its_own_way_on_another_thread() {
    let mut story = Story::new(1);
    paragraphs!(story);
    let mut other = story.clone();
    story.choose(0).unwrap();
    let other = std::thread::spawn(move || other.choose(1).map(|()| paragraphs!(other)));
    assert_eq!(paragraphs!(story), ["Paid."]);
    assert_eq!(other.join().unwrap().unwrap(), ["Clicked."]);
}
