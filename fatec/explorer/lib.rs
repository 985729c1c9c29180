//! A coverage-guided fuzzer for stories: the whole of the executable that `fatec explore` builds.
//! It reads a plan from standard input, and writes lines of JSON.
//!
//! The story's code calls a [`probe`] at each branch and comparison. A run that sees a new feature,
//! such as new code, a nearer comparison or a new value, adds an entry to the corpus with a
//! checkpoint. Later runs continue from a checkpoint, or mutate the moves that led to it.
//!
//! Cost is counted as work, in steps of the story, and never in time. So nothing but the pace of
//! progress reports depends on the clock or on the number of threads.
//!
//! `fatec` carries these files as text and compiles them into its cache, where they can use only
//! `fate_runtime` and `jzon`. The package in `tests/explorer` lints and tests them.

mod answers;
mod checkpoint;
mod corpus;
mod dead_ends;
mod distance;
mod executor;
mod feedback;
mod finding;
mod game;
mod hang;
mod hash;
mod mutation;
mod plan;
mod playthrough;
pub mod probe;
mod report;
mod rng;
mod run;
mod sample;
mod search;
mod shrink;
mod state;

use std::io::{self, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use fate_runtime::player::session::{self, Start, on_large_stack};
use fate_runtime::support::Playable;
use jzon::{JsonValue, object};

use executor::{Executor, Target};
use plan::Plan;
use search::Search;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// Explores the story `P`. What it finds has no bearing on the status that it returns.
pub fn main<P: Playable + 'static>() -> ExitCode {
    explore(session::start::<P>)
}

#[inline(never)]
fn explore(start: Start) -> ExitCode {
    let outcome = on_large_stack(&|stack| {
        let plan = Plan::parse(&io::read_to_string(io::stdin())?);
        let plan = plan.ok_or(io::ErrorKind::InvalidInput)?;
        if let Err(refusal) = plan.settings.iter().try_for_each(|it| start(1).set(&it.0, &it.1)) {
            return send(&object! { refusal: refusal });
        }
        let mut search = Search::new(Target::new(plan, start), stack);
        let mut last_report = Instant::now();
        while search.progress() < 1.0 {
            search.play_round();
            if last_report.elapsed() >= PROGRESS_INTERVAL {
                // This fails, and so ends the search, once `fatec` has gone.
                send(&report::progress(&search))?;
                last_report = Instant::now();
            }
        }
        let executor = &mut Executor::new(&search.target, stack);
        dead_ends::find(&search.corpus, executor, &mut search.findings);
        report::add_route(&search.corpus, &search.target.plan, &mut search.findings);
        let sample = sample::sample(executor);
        let findings = search.findings.0.values().map(|finding| shrink::shrink(finding, executor));
        let sent = send(&report::result(&search, &findings.collect::<Vec<_>>(), &sample));
        // The process is about to end, which frees the corpus sooner than dropping it would.
        std::mem::forget(search);
        sent
    });
    if outcome.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn send(message: &JsonValue) -> io::Result<()> {
    writeln!(io::stdout(), "{}", message.dump())
}
