//! However a story is entered, its globals have their first values and no answer is lost.

use fate_runtime::{Cause, Event, LoadError};

use crate::paragraphs;

mod titled {
    fate_macros::fate! {
        (global int level 3)
        ( The title. )
        (global int gold 20)
        (global int health (* level 10))
        (global string name nobody)
        (define_sequence town () (var gold) and (var health))
        (define_sequence ask () (prompt_string! name 1 20 Your name?))
        (define_sequence greet () Hello (var name).)
    }
}

#[test]
fn starting_at_any_moment_makes_up_for_the_declarations_ahead() {
    for events_before in 0..3 {
        let mut story = titled::Story::new(1);
        (0..events_before).for_each(|_| drop(story.advance().unwrap()));
        story.start_town();
        assert_eq!(paragraphs!(story), ["20 and 30"]);
    }
}

#[test]
fn a_value_that_the_host_gave_a_global_ahead_is_kept() {
    let mut story = titled::Story::new(1);
    story.advance().unwrap();
    story.globals_mut().gold = 5;
    story.start_town();
    assert_eq!(paragraphs!(story), ["5 and 30"]);
}

#[test]
fn an_answer_is_stored_when_it_is_accepted() {
    let mut story = titled::Story::new(1);
    story.start_ask();
    story.advance().unwrap();
    story.answer("Wren").unwrap();
    assert_eq!(&*story.globals().name, "Wren");
    story.start_greet();
    assert_eq!(paragraphs!(story), ["Hello Wren."]);
}

#[test]
fn a_story_that_had_not_begun_is_recovered_with_its_first_values() {
    mod old {
        fate_macros::fate! {
            (global int gold 20)
            (define_sequence intro () Once upon a time.)
            (define_sequence town () You have (var gold) gold.)
        }
    }
    mod new {
        fate_macros::fate! {
            (global int gold 20)
            (define_sequence town () You have (var gold) gold.)
        }
    }
    let mut story = old::Story::new(1);
    story.start_intro();
    let mut story = new::Story::recover(&story.save()).unwrap().story;
    story.start_town();
    assert_eq!(paragraphs!(story), ["You have 20 gold."]);
}

#[test]
fn a_save_made_during_the_set_up_starts_afresh_after_an_edit() {
    mod old {
        fate_macros::fate! {
            (global int n 0) (while (< n 10) (++! n))
            (define_sequence aside () ( First. ) ( Second. ))
            (define_sequence talk () (visit! aside) ( Back. ))
            (define_sequence other () Other.)
        }
    }
    mod new {
        fate_macros::fate! {
            (global int n 0) ( A new opening. ) (while (< n 10) (++! n))
            (define_sequence aside () ( First. ) ( Second. ))
            (define_sequence talk () (visit! aside) ( Back. ))
            (define_sequence other () Other.)
        }
    }
    let mut story = old::Story::new(1);
    story.set_budget(Some(2));
    story.start_talk();
    assert_eq!(story.advance(), Ok(Event::Busy));
    for events_before in [0, 1, 9] {
        let mut story = new::Story::load(&story.save()).unwrap();
        (0..events_before).for_each(|_| drop(story.advance().unwrap()));
        story.start_other();
        assert_eq!(paragraphs!(story), ["Other."]);
    }
}

mod shares {
    fate_macros::fate! {
        (external int players)
        ( The title. )
        (global int share (/ 100 players))
        (define_sequence town () Yours is (var share).)
    }
}

#[test]
fn a_first_value_that_faults_is_a_fault_of_the_start_that_needed_it() {
    let mut story = shares::Story::new(1);
    story.advance().unwrap();
    story.start_town();
    assert_eq!(story.advance().unwrap_err().cause(), &Cause::DivisionByZero);
    story.start_town();
    assert_eq!(paragraphs!(story), ["Yours is 0."]);
}

#[test]
fn a_new_global_whose_first_value_faults_is_named_by_load_and_by_recover() {
    mod old {
        fate_macros::fate! { (external int players) ( The title. ) ( The end. ) }
    }
    mod new {
        fate_macros::fate! {
            (external int players) (global int share (/ 100 players)) ( The title. ) ( The end. )
        }
    }
    let mut story = old::Story::new(1);
    story.advance().unwrap();
    let refusal = new::Story::load(&story.save()).unwrap_err();
    assert!(matches!(&refusal, LoadError::ValueLost(why) if why.contains("`share`")), "{refusal}");
    let lost = new::Story::recover(&story.save()).unwrap().lost;
    assert_eq!(lost.iter().map(|(name, _)| name).collect::<Vec<_>>(), ["share"]);

    story.globals_mut().players = 4;
    assert_eq!(new::Story::load(&story.save()).unwrap().globals().share, 25);
}
