//! A label that is offered again keeps its words, but never past a change of what they depend on.

fate_macros::include_fate!("tests/languages/stall.fate");

/// Waits three times, by when a label has noted its values. Gives the last label of each choice.
fn labels(story: &mut Story) -> [String; 3] {
    [(); 3].map(|()| {
        let Ok(Event::Choice(options)) = story.advance() else { panic!("it only asks") };
        story.choose(0).expect("a choice is open");
        options[options.len() - 1].to_string()
    })
}

#[test]
fn a_label_that_was_hidden_during_a_change_of_language_follows_it() {
    let mut story = Story::new(1);
    assert_eq!(labels(&mut story), ["Pay 3"; 3]);
    story.globals_mut().open = false;
    assert_eq!(labels(&mut story), ["Wait"; 3]);
    story.set_language(Language::Fr);
    story.globals_mut().open = true;
    assert_eq!(labels(&mut story), ["Payer 3"; 3]);
}

#[test]
fn a_label_follows_a_global_that_only_its_translation_reads() {
    let mut story = Story::new(1);
    story.set_language(Language::De);
    assert_eq!(labels(&mut story), ["Zahlen: 3"; 3]);
    story.globals_mut().polite = true;
    assert_eq!(labels(&mut story), ["Bitte zahlen: 3"; 3]);
}
