//! Version 2: globals that have their values from the start, and blank lines in a macro.

use crate::paragraphs;

fate_macros::fate!(
    r#"(fate_version 2)
    (external int level)
    (constant int base 5)
    The opening.
    (global int gold (* base 4))
    (global (list int) prices (list:of gold 7))
    (global int health (+ gold level))
    (set! gold 0)
    (define_sequence sheet () (var gold) (var prices.0) (var health))
    "#
);

#[test]
fn globals_can_be_read_and_changed_in_a_new_story() {
    let mut story = Story::new(1);
    assert_eq!((story.globals().gold, story.globals().prices[0]), (20, 20));
    story.globals_mut().gold = 9;
    assert!(story.advance().is_ok());
    assert_eq!((story.globals().gold, story.globals().prices[0]), (9, 20));
}

#[test]
fn a_global_that_reads_an_external_waits_for_the_host_to_set_it() {
    let mut story = Story::new(1);
    story.globals_mut().level = 3;
    assert!(story.advance().is_ok());
    assert_eq!(story.globals().health, 23);
}

#[test]
fn they_have_their_values_however_the_story_is_started() {
    let mut fresh = Story::new(1);
    fresh.globals_mut().level = 3;
    let mut shown = fresh.clone();
    shown.advance().unwrap();
    for story in [fresh, shown] {
        let (loaded, recovered) = (Story::load(&story.save()), Story::recover(&story.save()));
        for mut story in [loaded.unwrap(), recovered.unwrap().story, story] {
            assert_eq!(story.globals().gold, 20);
            story.start_sheet();
            assert_eq!(paragraphs!(story), ["20 20 23"]);
        }
    }
}

#[test]
fn a_line_that_holds_only_a_comment_is_not_blank() {
    mod inline {
        fate_macros::fate! {
            (fate_version 2)
            One
            ;; a note
            two
            // a note
            three
            /* a note

            in parts */
            "four
            five"
            six.

            // a note
            Seven.
            ;; a note

            Eight.
        }
    }
    let mut story = inline::Story::new(1);
    assert_eq!(paragraphs!(story), ["One two three four five six.", "Seven.", "Eight."]);
}
