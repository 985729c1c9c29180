//! Uses the story without naming the runtime.

use std::hash::{BuildHasher, RandomState};

use fate_tests_renamed::story_runtime::{Event, FateStory, Text};
use fate_tests_renamed::{Globals, Pair, Speaker, Stall, Story, Tag};

fn events(story: &mut impl FateStory<Effect = fate_tests_renamed::Effect>) -> usize {
    (0..3).filter(|_| story.advance_with(&mut ()).is_ok()).count()
}

#[test]
fn the_trait_and_the_aliases_come_with_the_story() {
    assert_eq!(events(&mut Story::new(1)), 3);
    let state = RandomState::new();
    assert_eq!(state.hash_one(Pair::default()), state.hash_one(Pair { left: 0, right: 0 }));
}

#[test]
fn events_survive_serde_with_their_speakers_tags_and_disabled_options() {
    let mut story = Story::new(1);
    let mut copies = Vec::new();
    for _ in 0..3 {
        let event = story.advance().unwrap();
        let copy: Event = serde_json::from_str(&serde_json::to_string(&event).unwrap()).unwrap();
        assert_eq!(copy, event);
        copies.push(copy);
    }
    let [Event::Text(text), _, Event::Choice(options)] = &copies[..] else { panic!() };
    assert_eq!(
        (text.speaker(), text.tags()),
        (Some(Speaker::Ann), &[Tag::Mood("wary".into())][..])
    );
    assert_eq!(options.disabled().count(), 1);
}

#[test]
fn globals_survive_serde() {
    let signs = [(1, Text::from("Open"))].into_iter().collect();
    let stall = Stall { name: "Rope".into(), days: [3, 1].into_iter().collect(), signs };
    let globals = Globals { stalls: vec![stall].into() };
    let json = serde_json::to_string(&globals).unwrap();
    assert!(json.starts_with(r#"{"stalls":[{"name":"Rope","days":[1,3],"#), "{json}");
    assert_eq!(serde_json::from_str::<Globals>(&json).unwrap(), globals);
}

#[test]
fn a_text_that_no_story_could_make_is_refused() {
    for json in [
        r#"{"pieces":["Close"],"speaker":null,"tags":[]}"#,
        r#"{"pieces":[],"speaker":["bob",[]],"tags":[]}"#,
    ] {
        assert!(serde_json::from_str::<Text>(json).is_err(), "{json}");
    }
}
