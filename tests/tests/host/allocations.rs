//! What a story allocates, which also shows that no change copies a whole collection.

use allocation_counter::{AllocationInfo, measure};
use fate_runtime::Event;

fate_macros::fate!(
    r#"
    (declare_text_effect bold)
    (declare_structure #bag ((list int) items))
    (global int sum)
    (global #bag bag (struct:set_fields (default #bag) (items (list:range 1 10000 1))))
    (global (set int) marks)
    (global (dict int int) counts)
    (global text tale)
    (global string word)
    (global (lambda int (int)) nth (lambda ((int i)) (list:access i bag.items)))

    (define_sequence talk ()
       ( Plain words. ) ( Some (text_effect bold loud) ones, (var sum) times. )
       (player_choice! (option (Stay)) (option (Pay (var sum))) (option ((text_effect bold Go))))
       (jump_to! talk)
    )
    (define_sequence browse (((list string) wares))
       (player_choice! (foreach wares ware (option (Buy (var ware)) (set! word (var ware)))))
       (list:reverse! wares)
       (jump_to! browse wares)
    )
    (define_sequence hop ((int left)) (if (> left 0) (jump_to! hop (- left 1))))
    (define_sequence count ()
       (foreach (list:range 1 1000000000 1) i (player_choice! (option (Next) (set! sum i))))
    )
    (define_sequence look (((list int) items)) (while (false)) (set! sum items.7))
    (define_sequence collect (((list int) items) (int left))
       (if (> left 0) (jump_to! collect (list:add left items) (- left 1)))
    )
    (define_sequence drain (((list int) items))
       (while (> (list:size items) 1)
          (local auto first (list:pop_left items))
          (local auto last (list:pop_right (cdr first)))
          (set! items (cdr last))
          (set! sum (+ sum (car first) (car last)))
       )
    )
    (define_sequence mend (((list int) items))
       (for (local int i 0) (< i 3) (++! i) (if (< (list:access i items) 0) (set! (list:access i items) 0)))
    )
    (define_sequence change ()
       (for (local int i 0) (< i 10000) (++! i)
          (list:add! i bag.items)
          (list:push_left! i bag.items)
          (set! bag.items (list:add i bag.items))
          (set! bag.items (cdr (list:pop_left bag.items)))
          (set! bag.items (if_else (>= i 0) (list:add i bag.items) (var bag.items)))
          (set! bag (struct:set_fields bag (items (cdr (list:pop_right bag.items)))))
          (list:pop_left! bag.items sum)
          (list:pop_right! bag.items sum)
          (set! marks (set:add (- 0 i) marks))
          (set! counts (dict:set i i counts))
          (set! tale (text (var tale) (var i)))
          (set! word (string:concat word x))
          (set! sum (+ (eval nth i) (list:access i bag.items)))
          (visit! look bag.items)
          (visit! mend bag.items)
       )
       (visit! collect bag.items 10000)
       (set! bag.items (list:foldl (lambda (((list int) all) (int n)) (list:add n all)) bag.items bag.items))
       (set! tale (list:foldl (lambda ((text all) (int n)) (text (var all) (var n))) (var tale) bag.items))
    )
    "#
);

/// What `events` calls of `advance` allocate after a hundred that warm the story up.
fn once_warm(start: fn(&mut Story), events: usize) -> AllocationInfo {
    let mut story = Story::new(1);
    start(&mut story);
    let mut play = |events: usize| {
        for _ in 0..events {
            if let Event::Choice(options) = story.advance().expect("no fault") {
                story.choose(options.into_iter().len() - 1).expect("an option");
            }
        }
    };
    play(100);
    measure(|| play(events))
}

fn to_the_end(start: impl Fn(&mut Story)) -> AllocationInfo {
    let mut story = Story::new(1);
    assert_eq!(story.advance(), Ok(Event::End));
    start(&mut story);
    measure(|| assert_eq!(story.advance(), Ok(Event::End)))
}

#[test]
fn paragraphs_and_choices_allocate_nothing_once_warm() {
    assert_eq!(once_warm(Story::start_talk, 1000).count_total, 0);
}

#[test]
fn options_from_a_list_let_go_of_it_before_their_body_changes_it() {
    let start = |story: &mut Story| story.start_browse(["rope".into(), "map".into()].into());
    assert_eq!(once_warm(start, 1000).count_total, 0);
}

#[test]
fn a_range_with_a_choice_in_its_body_builds_no_list() {
    assert_eq!(once_warm(Story::start_count, 1000).count_total, 0);
}

#[test]
fn a_million_jumps_allocate_nothing() {
    assert_eq!(to_the_end(|story| story.start_hop(1_000_000)).count_total, 0);
}

#[test]
fn the_rest_of_a_list_is_no_copy_of_it() {
    // Copies would be 400 MB.
    let allocated = to_the_end(|story| story.start_drain((0..10_000).collect())).bytes_total;
    assert!(allocated < 2_000_000, "{allocated} bytes");
}

#[test]
fn changes_in_a_loop_copy_nothing_whole() {
    // One copy of the list in each round would be 800 MB, and one of the string 50 MB.
    let allocated = to_the_end(Story::start_change).bytes_total;
    assert!(allocated < 15_000_000, "{allocated} bytes");
}
