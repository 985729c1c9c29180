//! Plays a story by itself to find what is wrong with it: the whole of the executable that
//! `fatec explore` builds. It reads a plan from standard input, and writes lines of JSON.
//!
//! The story's code calls a [`probe`] at each branch and comparison. A run that sees something new,
//! be it code, a nearer miss or a value, leaves a spot in the corpus. Later runs go on from a clone
//! of the state there, or go back and change one of the moves that led to it.
//!
//! Nothing but the pace of progress reports depends on the clock or on the number of threads.

mod answers;
mod corpus;
mod course;
mod dead_ends;
mod distance;
mod finding;
mod game;
mod hash;
mod lookout;
mod plan;
pub mod probe;
mod report;
mod run;
mod search;
mod shrink;
mod spot;
mod stall;
mod subject;
mod survey;

use std::io::{self, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use jzon::{JsonValue, object};

use crate::machine::Playable;
use crate::player::{on_large_stack, session};
use game::{Table, World};
use plan::Plan;
use search::Search;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// Explores the story `P`. What it finds has no bearing on the status that it returns.
pub fn main<P: Playable + 'static>() -> ExitCode {
    explore(subject::start::<P>, session::start::<P>)
}

#[inline(never)]
fn explore(start: subject::Start, start_session: session::Start) -> ExitCode {
    let outcome = on_large_stack(&|stack| {
        let plan = Plan::parse(&io::read_to_string(io::stdin())?);
        let plan = plan.ok_or(io::ErrorKind::InvalidInput)?;
        if let Err(refusal) = plan.settings.iter().try_for_each(|it| start(1).set(&it.0, &it.1)) {
            return send(&object! { refusal: refusal });
        }
        let (patience, hopeless, tiresome) = Default::default();
        let mut search = Search::new(World { plan, start, patience, hopeless, tiresome }, stack);
        let mut last_report = Instant::now();
        while search.progress() < 1.0 {
            search.play_round();
            if last_report.elapsed() >= PROGRESS_INTERVAL {
                // This fails, and so ends the search, once `fatec` has gone.
                send(&report::progress(&search))?;
                last_report = Instant::now();
            }
        }
        let table = &mut Table::new(&search.world, stack);
        dead_ends::find(&search.corpus, table, &mut search.findings);
        let findings = search.findings.0.values().map(|finding| shrink::shrink(finding, table));
        let sent = send(&report::result(&search, &findings.collect::<Vec<_>>(), start_session));
        // The process is about to end, which frees the corpus sooner than dropping it would.
        std::mem::forget(search);
        sent
    });
    if outcome.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn send(message: &JsonValue) -> io::Result<()> {
    writeln!(io::stdout(), "{}", message.dump())
}
