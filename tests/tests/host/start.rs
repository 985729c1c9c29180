//! Starting at a sequence.

use fate_runtime::{Cause, Event};

use crate::paragraphs;

fate_macros::fate!(
    r#"
    (global int gold 20)
    (global (list int) prices)
    (global (ptr int) kept)
    (define_sequence stock_up () (for (local int i 1) (< i 4) (++! i) (list:add! (* i 5) prices)))
    (visit! stock_up)
    The opening.
    (set! gold 0)
    (global int late 7)
    (define_sequence smith ((string who) (int item))
       (local int price (list:access item prices))
       (set! kept (ptr price))
       (var who) has (var gold), needs (var price), and is (var late) late.
       (player_choice! (option (Pay) (set! gold (- gold price))))
    )
    (define_sequence peek () (at kept))
    "#
);

#[test]
fn a_new_story_sets_its_globals_up_without_showing_its_opening() {
    let mut story = Story::new(1);
    story.start_peek();
    story.start_smith("Ada", 1);
    assert_eq!(paragraphs!(story), ["Ada has 20, needs 10, and is 7 late."]);
    story.choose(0).unwrap();
    assert_eq!(story.advance(), Ok(Event::End));
    story.start_smith("Bo", 2);
    assert_eq!(paragraphs!(story), ["Bo has 10, needs 15, and is 7 late."]);
}

#[test]
fn starting_drops_the_open_choice_and_its_locals_and_clears_a_fault() {
    let mut story = Story::new(1);
    assert_eq!(paragraphs!(story), ["The opening."]);
    story.start_smith("Ada", 0);
    paragraphs!(story);
    story.start_peek();
    assert!(story.choose(0).is_err());
    let fault = story.advance().unwrap_err();
    assert_eq!((fault.cause(), story.advance()), (&Cause::DeadPointer, Err(fault.clone())));
    story.start_smith("Cy", 0);
    assert_eq!(paragraphs!(story), ["Cy has 0, needs 5, and is 7 late."]);
}
