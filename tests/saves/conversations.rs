//! Saves of several conversations, in an edited story.

use fate_runtime::{Event, FateStory, LoadError};

use crate::compiled::{circus, circus_patched};

fn next(story: &mut impl FateStory, conversation: &str) -> String {
    story.switch_to(conversation);
    match story.advance_with(&mut ()).expect("no fault") {
        Event::Text(text) => text.to_string(),
        Event::Choice(options) => options[0].to_string(),
        event => format!("{event:?}"),
    }
}

fn begin(story: &mut impl FateStory, sequence: &str) -> String {
    story.switch_to(sequence);
    story.start(sequence).expect("the story has it");
    next(story, sequence)
}

#[test]
fn a_lost_conversation_does_not_cost_the_others() {
    for current in ["juggler", "seer", "dice", "main"] {
        let mut old = circus::Story::new(1);
        let [option, ..] = ["juggler", "seer", "dice"].map(|it| begin(&mut old, it));
        old.switch_to(current);
        let mut new = circus_patched::Story::load(&old.save()).unwrap();
        let [(name, reason)] = new.lost_conversations() else { panic!() };
        assert!(name == "seer" && reason.contains("`seer` is gone"), "{name}: {reason}");
        assert_eq!((new.conversation(), new.conversations()), (current, old.conversations()));
        assert_eq!(next(&mut new, "seer"), "End");

        assert_eq!(next(&mut new, "juggler"), option);
        new.choose(0).unwrap();
        assert_eq!(next(&mut new, "juggler"), "He has 4.");
        assert_eq!(begin(&mut new, "dice"), begin(&mut old, "dice"));
        assert_eq!(next(&mut new, "main"), "A drum.");
        assert_eq!(next(&mut new, "main"), "The fair has 1 stall of 3, and 2 tents.");
    }
}

#[test]
fn a_lone_conversation_that_is_lost_is_an_error_as_ever() {
    let mut old = circus::Story::new(1);
    old.start_seer();
    old.advance().unwrap();
    assert!(matches!(circus_patched::Story::load(&old.save()), Err(LoadError::PlaceLost(_))));
}

#[test]
fn a_shown_save_has_every_conversation() {
    let mut story = circus::Story::new(1);
    begin(&mut story, "seer");
    let shown = fatec::saves::show(&story.save()).unwrap();
    for part in ["conversation `seer`, the current one", "1. \"Listen\"", "conversation `main`"] {
        assert!(shown.contains(part), "{shown}");
    }
}
