//! A budget gives control back, and the story goes on from there.

use fate_runtime::Event;

fate_macros::fate!(
    r#"
    (global int sum)
    (define_sequence spin () (while (true) (for (local int i 0) (>= i 0) (set! i (% (+ i 1) 9)) (++! sum))))
    (define_sequence bounce () (++! sum) (jump_to! bounce))
    (define_sequence count () (foreach (list:range 1 9000000000000000000 1) i (set! sum i)))
    (define_sequence total () (foreach (list:range 1 5000 1) i (set! sum (+ sum i))) (var sum))
    "#
);

#[test]
fn no_kind_of_endless_loop_hangs_the_host() {
    for start in [Story::start_spin, Story::start_bounce, Story::start_count] {
        let mut story = Story::new(1);
        story.set_budget(Some(100));
        start(&mut story);
        for frame in 1..=3 {
            assert_eq!((story.advance(), story.globals().sum), (Ok(Event::Busy), frame * 100));
        }
    }
}

#[test]
fn an_interrupted_loop_ends_with_the_same_result() {
    let mut story = Story::new(1);
    story.set_budget(Some(1000));
    story.start_total();
    let events: Vec<_> = (0..6).map(|_| story.advance().unwrap()).collect();
    assert_eq!(events[..5], vec![Event::Busy; 5]);
    assert_eq!(events[5], Event::Text("12502500".into()));
}
