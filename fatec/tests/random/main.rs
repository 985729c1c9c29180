//! Random stories: the checker accepts them, rustc compiles them without a warning, and the debug
//! and optimised builds play them alike. tests/fuzz/README.md says how to run more of them.

mod batch;
mod writer;

use std::str::FromStr;
use std::{env, thread};

use batch::{Builds, Tally};

/// Stories for each run of rustc.
const BATCH: usize = 25;
/// As the command has: an unoptimised syn takes some 50 KB for each level of blocks.
const STACK_SIZE: usize = 256 << 20;

fn setting<T: FromStr>(name: &str, default: T) -> T {
    let parse = |text: String| text.parse().unwrap_or_else(|_| panic!("{name} cannot be {text}"));
    env::var(name).map_or(default, parse)
}

fn seeds(default_count: u64) -> Vec<u64> {
    let first = setting("FATE_RANDOM_SEED", 0);
    (first..first + setting("FATE_RANDOM_COUNT", default_count)).collect()
}

#[test]
fn the_checker_accepts_them() {
    let refusals: Vec<_> =
        seeds(200).into_iter().filter_map(|seed| batch::check(seed).err()).collect();
    assert!(refusals.is_empty(), "{}", refusals.join("\n"));
}

#[test]
fn rustc_accepts_them() {
    run(&Builds::checking(), 18);
}

#[test]
fn both_builds_play_them_alike() {
    let tally = run(&Builds::playing(setting("FATE_RANDOM_OPT_LEVEL", 3)), 4);
    assert!(tally.plays < 100 || tally.ended > tally.plays / 2, "too few reach their end: {tally}");
}

fn run(builds: &Builds, default_count: u64) -> Tally {
    let mut tally = Tally::default();
    for seeds in seeds(default_count).chunks(BATCH) {
        let worker = thread::Builder::new().stack_size(STACK_SIZE);
        thread::scope(|scope| {
            worker.spawn_scoped(scope, || builds.run(seeds, &mut tally)).map(drop)
        })
        .expect("a thread");
        println!("{tally}");
    }
    assert!(tally.failures == 0, "{tally}");
    tally
}
