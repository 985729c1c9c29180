//! Tests the comparison itself, by compiling a story other than the one that the evaluator plays.

use crate::batch::{self, Story, Verdict};
use crate::compare::evaluate;
use crate::evaluator::Ending;
use crate::{PLAIN, story, with_large_stack};

/// What a wrong compiler would make of a form. It evaluates an index twice or not at all, hides
/// what is disabled, forgets which branch ran, or holds no paragraph back.
const FAULTS: [(&str, &str); 5] = [
    ("(list:access (rand 0 1) ", "(list:access (cdr (cons (rand 0 1) (rand 0 1))) "),
    ("(list:access (rand 0 0) ", "(list:access 0 "),
    ("(enabled_if ", "(if "),
    ("(pick\n", "(cond\n"),
    (" (glue)", ""),
];
/// The writer is to show each fault at least once in this many stories.
const STORIES: u64 = 30;

/// The first of these seeds' stories in which the fault changes a play.
fn sensitive_story(seeds: std::ops::Range<u64>, (right, wrong): (&str, &str)) -> Story {
    let mut planted = seeds.map(story).filter(|story| story.source.contains(right)).map(|story| {
        let planted = Some(story.source.replace(right, wrong));
        Story { planted, ..story }
    });
    let is_sensitive = |story: &Story| {
        let plays = evaluate(&story.source);
        plays.iter().all(|play| play.ending == Ending::End)
            && story.planted.as_ref().is_some_and(|planted| evaluate(planted) != plays)
    };
    planted.find(is_sensitive).unwrap_or_else(|| panic!("no story depends on `{right}`"))
}

#[test]
fn a_planted_fault_is_caught() {
    let verdicts = with_large_stack(|| {
        let plant = |(run, fault)| sensitive_story(run * STORIES..(run + 1) * STORIES, fault);
        batch::judge(&(0..).zip(FAULTS).map(plant).collect::<Vec<_>>(), &[PLAIN])
    });
    assert_eq!(verdicts.len(), FAULTS.len());
    for verdict in verdicts {
        let Verdict::Fails(report) = verdict else { panic!("a planted fault went unseen") };
        assert!(report.contains("\nthe evaluator:\n"), "it failed for another reason:\n{report}");
    }
}
