//! Classifies a turn that timed out: it may never end, or be merely long.
//!
//! A state that comes round again is proof. Without that, a turn is given more steps for as long as
//! the two sides of some comparison keep closing in on each other.

use fate_runtime::player::session::Pause;
use fate_runtime::{Cause, Fault};

use crate::checkpoint::Route;
use crate::executor::{EVENT_STEPS, Executor, SLICE};
use crate::hash::mix;
use crate::playthrough::{Playthrough, Status};
use crate::probe::Trace;
use crate::state::StateSummary;

/// How many values are read in the search for a state that comes round again.
const CYCLE_VALUES: u64 = 400_000;
/// The steps between two samples of the comparisons, and the samples that make up a trend.
const SAMPLE_STEPS: u64 = 3_000_000;
const SAMPLES: usize = 16;
/// A comparison whose sides jump about may meet at any time, so it is given this many steps.
const WANDERING_STEPS: u64 = 200_000_000;
/// No turn is followed for more steps than this.
const MOST_STEPS: u64 = 1_000_000_000;
/// The same for one computation, which cannot be paused to sample it.
const MOST_UNSEEN_STEPS: u64 = 400_000_000;
/// A loop that would need more samples than this, about an hour, is as good as endless.
const ENDLESS_SAMPLES: u64 = 300_000;

pub(crate) enum Verdict {
    /// It is over after this many steps.
    Finite(u64),
    Fault(Fault),
    /// With the counter of the loop, and whether a state came round again.
    Endless(u32, bool),
    /// It looks as if it would end, but is too long to wait for.
    TooLong(u32),
}

/// Classifies the last turn of `route`.
pub(crate) fn classify(route: &Route, executor: &mut Executor) -> Verdict {
    let mut playthrough = executor.open(&route.setup);
    if let Some((last, earlier)) = route.moves.split_last() {
        executor.turn(&mut playthrough);
        executor.follow(&mut playthrough, earlier);
        playthrough.make(last);
    }
    playthrough.session.set_stack_limit(executor.stack);
    Trace::with(|trace| trace.restart(MOST_UNSEEN_STEPS));
    let mut monitor = Monitor { playthrough, executor, events: 0 };
    monitor.find_cycle().unwrap_or_else(|| monitor.follow_trend())
}

struct Monitor<'t, 'w> {
    playthrough: Playthrough,
    executor: &'t mut Executor<'w>,
    events: u64,
}

impl Monitor<'_, '_> {
    fn steps(&self) -> u64 {
        self.events + Trace::with(|trace| trace.steps)
    }

    /// A verdict, if the turn is over.
    fn advance(&mut self, budget: u64) -> Option<Verdict> {
        self.events += EVENT_STEPS;
        self.playthrough.session.set_budget(Some(budget));
        match self.playthrough.session.skip() {
            Ok(Pause::Shown | Pause::Busy | Pause::AssertionFailed) => None,
            Ok(Pause::Choice | Pause::Prompt(_) | Pause::End) => {
                Some(Verdict::Finite(self.steps()))
            }
            Err(fault) if matches!(fault.cause(), Cause::NoStub { .. }) => {
                Some(Verdict::Finite(self.steps()))
            }
            Err(fault) => Some(match self.executor.status_after_fault(fault.clone()) {
                Status::TimedOut(counter) => Verdict::TooLong(counter),
                _ => Verdict::Fault(fault),
            }),
        }
    }

    /// Brent's method: each state is compared with the one at the last power of two.
    fn find_cycle(&mut self) -> Option<Verdict> {
        let (mut summary, mut values) = (StateSummary::default(), 0);
        let (mut marked, mut counts) = (None, Vec::new());
        for round in 1u64.. {
            if let Some(verdict) = self.advance(1) {
                return Some(verdict);
            }
            summary.read(&*self.playthrough.session, &self.executor.target.plan);
            let random_state = self.playthrough.random_state();
            let state =
                mix(mix(summary.fingerprint?, random_state as u64), (random_state >> 64) as u64);
            if marked == Some(state) {
                return Some(Verdict::Endless(self.executor.hang_counter_since(&counts), true));
            }
            if round.is_power_of_two() {
                (marked, counts) = (Some(state), Trace::with(|trace| trace.counts.clone()));
            }
            values += summary.size;
            if values > CYCLE_VALUES {
                break;
            }
        }
        None
    }

    fn follow_trend(&mut self) -> Verdict {
        loop {
            let (mut samples, mut counts) = (Vec::new(), Vec::new());
            for sample in 0..SAMPLES {
                let until = self.steps() + SAMPLE_STEPS;
                while self.steps() < until {
                    if let Some(verdict) = self.advance(SLICE) {
                        return verdict;
                    }
                }
                Trace::with(|trace| {
                    let gap = |site: &u32| trace.comparisons[*site as usize].gap;
                    samples.push(trace.compared.iter().map(gap).collect::<Vec<_>>());
                    if sample == SAMPLES / 4 {
                        counts.clone_from(&trace.counts);
                    }
                    trace.limit = trace.steps + MOST_UNSEEN_STEPS;
                });
            }
            let hang_counter = self.executor.hang_counter_since(&counts);
            let gaps = |site| samples.iter().map(|sample| sample[site]).collect::<Vec<_>>();
            let sites = 0..samples[0].len();
            let may_hit =
                self.steps() < WANDERING_STEPS && sites.clone().any(|it| wanders(&gaps(it)));
            match sites.filter_map(|site| samples_left(&gaps(site))).min() {
                _ if may_hit => {}
                None | Some(ENDLESS_SAMPLES..) => return Verdict::Endless(hang_counter, false),
                Some(left) if self.steps() + left * SAMPLE_STEPS > MOST_STEPS => {
                    return Verdict::TooLong(hang_counter);
                }
                Some(_) => {}
            }
        }
    }
}

/// How soon a gap would close at the pace that it has kept, if it has only ever narrowed.
fn samples_left(gaps: &[u64]) -> Option<u64> {
    let (first, last) = (*gaps.first()?, *gaps.last()?);
    let is_closing = first > last && gaps.is_sorted_by(|earlier, later| earlier >= later);
    is_closing.then(|| last.saturating_mul(gaps.len() as u64) / (first - last))
}

fn wanders(gaps: &[u64]) -> bool {
    !gaps.is_sorted() && !gaps.iter().rev().is_sorted()
}
