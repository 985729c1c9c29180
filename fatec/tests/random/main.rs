//! Random stories: the checker accepts them, rustc compiles them without a warning, and they play
//! as a reference evaluator does. tests/fuzz/README.md says how to run more of them.

mod batch;
mod compare;
mod compile;
mod evaluator;
mod log;
mod planted;
mod tally;
mod transcripts;
mod writer;

use std::num::NonZero;
use std::str::FromStr;
use std::sync::Mutex;
use std::{env, panic, thread};

use batch::{Story, Verdict};
use compare::evaluate;
use compile::Build;
use tally::Tally;

/// Stories for each run of rustc. They share the cost of the generic code that they have in common.
const BATCH: usize = 40;
/// As the command has: an unoptimised syn takes some 50 KB for each level of blocks.
const STACK_SIZE: usize = 256 << 20;

const PLAIN: Build = Build { name: "plain", edition: "2024", opt_level: 0, turn: 0, saves: false };
const SAVING: Build = Build { name: "saving", edition: "2021", opt_level: 0, turn: 1, saves: true };

fn setting<T: FromStr>(name: &str, default: T) -> T {
    let parse = |text: String| text.parse().unwrap_or_else(|_| panic!("{name} cannot be {text}"));
    env::var(name).map_or(default, parse)
}

fn seeds(default_count: u64) -> Vec<u64> {
    let first = setting("FATE_RANDOM_SEED", 0);
    (first..first + setting("FATE_RANDOM_COUNT", default_count)).collect()
}

fn story(seed: u64) -> Story {
    Story { seed, source: writer::story(seed), planted: None }
}

fn with_large_stack<T: Send>(run: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, run);
        worker.expect("a thread").join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}

#[test]
fn the_checker_accepts_them_and_most_plays_end() {
    let mut tally = Tally::default();
    for story in seeds(50).into_iter().map(story) {
        let verdict = with_large_stack(|| match compile::check(story.seed, &story.source) {
            Ok(checked) if compile::needs_host(&checked) => Verdict::Compiles,
            Ok(_) => Verdict::Agrees(evaluate(&story.source)),
            Err(error) => Verdict::Fails(error),
        });
        tally.add(&story, verdict);
    }
    assert!(tally.failures == 0, "{tally}");
    assert!(tally.plays < 100 || tally.ended > tally.plays * 2 / 3, "too few end: {tally}");
}

#[test]
fn they_play_as_the_evaluator_does() {
    let opt_level = setting("FATE_RANDOM_OPT_LEVEL", 3);
    let optimised = Build { name: "optimised", opt_level, turn: 2, ..PLAIN };
    let builds = [PLAIN, SAVING, optimised];
    let share = setting("FATE_RANDOM_THOROUGH", 50);
    let (thorough, others): (Vec<_>, Vec<_>) =
        seeds(8).into_iter().partition(|seed| seed.is_multiple_of(share));
    let thorough = thorough.chunks(BATCH / 4).map(|seeds| (seeds, &builds[..]));
    let batches = Mutex::new(thorough.chain(others.chunks(BATCH).map(|it| (it, &builds[..1]))));
    let next_batch = || batches.lock().expect("no thread has panicked").next();
    let tally = Mutex::new(Tally::default());
    let work = || {
        while let Some((seeds, builds)) = next_batch() {
            let stories: Vec<_> = seeds.iter().copied().map(story).collect();
            let verdicts = batch::judge(&stories, builds);
            let mut tally = tally.lock().expect("no thread has panicked");
            stories.iter().zip(verdicts).for_each(|(story, verdict)| tally.add(story, verdict));
            println!("{tally}");
        }
    };
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    thread::scope(|scope| {
        for _ in 0..setting("FATE_RANDOM_JOBS", cores) {
            scope.spawn(|| with_large_stack(work));
        }
    });
    let tally = tally.into_inner().expect("no thread has panicked");
    assert!(tally.failures == 0, "{tally}");
}
