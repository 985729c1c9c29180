//! Recursion works or faults, and never overflows the native stack.

use fate_runtime::{Cause, Fault};

use crate::paragraphs;

fate_macros::include_fate!("stories/depth.fate");

fn fault(start: fn(&mut Story)) -> Fault {
    let mut story = Story::new(1);
    start(&mut story);
    story.advance().expect_err("a fault")
}

#[test]
fn visits_go_a_hundred_thousand_deep() {
    let mut story = Story::new(1);
    story.start_dive(100_000);
    assert_eq!((paragraphs!(story).len(), story.globals().sum), (0, 5_000_050_000));
}

#[test]
fn endless_visits_fault_at_the_visit() {
    let fault = fault(Story::start_forever);
    assert_eq!(fault.cause(), &Cause::VisitsTooDeep { depth: 1_000_000 });
    assert_eq!(fault.position().to_string(), "stories/depth.fate:11:29");
    assert!(format!("{fault:#}").ends_with("stories/depth.fate:11:29\n  and 999984 more"));
}

#[test]
fn an_endless_lambda_faults_at_the_call() {
    let fault = fault(Story::start_recurse);
    assert!(matches!(fault.cause(), Cause::CallsTooDeep { depth: 500.. }), "{fault}");
    assert_eq!(fault.position().to_string(), "stories/depth.fate:5:38");
}

#[test]
fn a_fault_names_the_visits_that_led_to_it() {
    let chain = "stories/depth.fate:13:47: division by zero\n  \
        visited from stories/depth.fate:14:28\n  visited from stories/depth.fate:15:27";
    assert_eq!(format!("{:#}", fault(Story::start_outer)), chain);
}
