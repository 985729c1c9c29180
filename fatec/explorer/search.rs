//! The search, in rounds. A round's runs are planned, and their results merged, in one order on
//! one thread; only the playing is parallel. So the result does not depend on the cores.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::thread;

use fate_runtime::player::session::on_large_stack;

use crate::checkpoint::{Checkpoint, Route};
use crate::corpus::{Corpus, Detail};
use crate::executor::{Executor, Target};
use crate::finding::{Findings, Problem};
use crate::hang::{self, Verdict};
use crate::hash::mix;
use crate::mutation::Job;
use crate::rng::Rng;
use crate::run::{self, Discoveries, Outcome};

/// Without `--runs`, the search does this much work, a few seconds of one core; or twice as much
/// while some instruction has not been reached.
const LEAST_WORK: u64 = 500_000_000;
/// It goes on until it has worked twice as long as it took to reach the last new code, up to this.
const MOST_WORK: u64 = 12 * LEAST_WORK;
/// The steps that one slow loop may take before it is held to a share of the other work.
const UNTHROTTLED_STEPS: u64 = LEAST_WORK / 2;
/// A round is cut short once its runs have cost this much.
const ROUND_WORK: u64 = LEAST_WORK / 16;
/// Small rounds follow up on discoveries sooner; large ones keep more cores busy.
const ROUND_RUNS: (u64, u64) = (16, 4096);
/// Between those bounds, a round is this many times smaller than the runs so far: discoveries get
/// rarer as the search goes on.
const ROUND_DIVISOR: u64 = 64;
/// Starting a thread for fewer runs than this costs more than it saves.
const RUNS_PER_THREAD: usize = 32;
/// A slow loop may take this many times the steps that it was seen to need: its length may vary.
const STEP_LIMIT_MARGIN: u64 = 4;

pub(crate) struct Search {
    pub target: Target,
    pub corpus: Corpus,
    pub findings: Findings,
    pub runs: u64,
    pub turns: u64,
    /// Bytes of this thread's stack.
    pub stack: usize,
    /// Without long turns, so that a slow loop takes nothing from the rest of the story.
    work: u64,
    /// The steps of long turns, by their counter.
    long_turn_steps: BTreeMap<u32, u64>,
    /// The work at which new code was last reached.
    last_new_coverage: u64,
    unreached: BTreeSet<u32>,
    /// The counters of the timeouts that have been classified in this round.
    classified: Vec<u32>,
    rng: Rng,
}

impl Search {
    pub fn new(target: Target, stack: usize) -> Self {
        let rng = Rng(mix(target.plan.seed, 0));
        let unreached = target.plan.goals.iter().copied().collect();
        let (corpus, findings, long_turn_steps, classified) = Default::default();
        let (runs, turns, work, last_new_coverage) = (0, 0, 0, 0);
        Self {
            target,
            corpus,
            findings,
            runs,
            turns,
            stack,
            work,
            last_new_coverage,
            unreached,
            long_turn_steps,
            classified,
            rng,
        }
    }

    /// From 0 to 1. It may fall back when the search finds a reason to go on.
    pub fn progress(&self) -> f64 {
        match self.target.plan.runs {
            Some(runs) => self.runs as f64 / runs.max(1) as f64,
            None => {
                let least = if self.unreached.is_empty() { LEAST_WORK } else { 2 * LEAST_WORK };
                self.work as f64 / (2 * self.last_new_coverage).clamp(least, MOST_WORK) as f64
            }
        }
    }

    pub fn play_round(&mut self) {
        let left = self.target.plan.runs.map_or(u64::MAX, |runs| runs - self.runs);
        let size = (self.runs / ROUND_DIVISOR).clamp(ROUND_RUNS.0, ROUND_RUNS.1).min(left);
        let (entries, jobs): (Vec<_>, Vec<_>) = (0..size).map(|_| self.plan_run()).unzip();
        let mut work = 0;
        self.classified.clear();
        for (entry, outcome) in entries.into_iter().zip(self.play(&jobs)) {
            work += outcome.work;
            self.work += outcome.work;
            for (counter, steps) in outcome.long_turns {
                self.work -= steps;
                *self.long_turn_steps.entry(counter).or_default() += steps;
            }
            self.turns += outcome.turns;
            self.runs += 1;
            if let Some(entry) = entry {
                self.corpus.charge(entry, outcome.work);
            }
            if let Some(discoveries) = outcome.discoveries {
                self.merge(*discoveries);
            }
            // Later runs may or may not have been played, so none of them counts.
            if work > ROUND_WORK {
                break;
            }
        }
        let share = UNTHROTTLED_STEPS + self.work / self.long_turn_steps.len().max(1) as u64;
        let throttled = self.long_turn_steps.iter().filter(|(_, steps)| **steps > share);
        self.target.throttled = throttled.map(|(counter, _)| *counter).collect();
    }

    fn plan_run(&mut self) -> (Option<usize>, Job) {
        let entry = self.corpus.next(&mut self.rng);
        let from = entry.map(|index| &self.corpus.entries[index]);
        let from = from.map(|entry| (entry.checkpoint.clone(), entry.detail.clone()));
        (entry, Job { from, seed: self.rng.next_u64() })
    }

    /// The outcomes of `jobs` in their order, at least until they have cost [`ROUND_WORK`].
    fn play(&self, jobs: &[Job]) -> Vec<Outcome> {
        let (next, spent) = (AtomicUsize::new(0), AtomicU64::new(0));
        let (target, corpus) = (&self.target, &self.corpus);
        let work = |stack| {
            let mut done = Vec::new();
            while spent.load(Ordering::Relaxed) <= ROUND_WORK {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(job) = jobs.get(index) else { break };
                let outcome = run::run(job, corpus, Executor::new(target, stack));
                spent.fetch_add(outcome.work, Ordering::Relaxed);
                done.push((index, outcome));
            }
            done
        };
        let mut outcomes: Vec<_> = jobs.iter().map(|_| Outcome::default()).collect();
        thread::scope(|scope| {
            let spawn =
                |_| thread::Builder::new().spawn_scoped(scope, || on_large_stack(&work)).ok();
            let threads = target.plan.threads.min(jobs.len() / RUNS_PER_THREAD);
            let workers: Vec<_> = (1..threads).filter_map(spawn).collect();
            let own = work(self.stack);
            let theirs = workers.into_iter().flat_map(|worker| {
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            });
            for (index, outcome) in own.into_iter().chain(theirs) {
                outcomes[index] = outcome;
            }
        });
        outcomes
    }

    fn merge(
        &mut self,
        Discoveries { segment, final_depth, features, problems, timeout }: Discoveries,
    ) {
        let mut last: Option<Arc<Checkpoint>> = None;
        let mut checkpoint_at = |depth, cost| {
            let checkpoint = last.take().filter(|checkpoint| checkpoint.depth == depth);
            let checkpoint = checkpoint.unwrap_or_else(|| {
                Checkpoint::new(&segment, depth, cost, final_depth == Some(depth))
            });
            last.insert(checkpoint).clone()
        };
        for (feature, detail) in features {
            if !self.corpus.wants(&feature) {
                continue;
            }
            if let Detail::Counter(counter) = detail
                && !self.corpus.knows(feature.key)
            {
                self.unreached.remove(&counter);
                self.last_new_coverage = self.work;
            }
            self.corpus.add(&feature, detail, checkpoint_at(feature.depth, feature.cost));
        }
        let route_to = |depth| Checkpoint::new(&segment, depth, 0, true).route();
        for (problem, depth) in problems {
            self.findings.add(problem, depth, || route_to(depth));
        }
        if let (Some(counter), Some(depth)) = (timeout, final_depth) {
            self.classify_timeout(counter, route_to(depth));
        }
    }

    /// Raises the step limit for the turn that timed out at the end of `route`, or reports it.
    fn classify_timeout(&mut self, counter: u32, route: Route) {
        let limit = self.target.step_limits.get(&counter).copied();
        if self.target.known_hangs.contains(&counter) || self.classified.contains(&counter) {
            return;
        }
        self.classified.push(counter);
        let problem = match hang::classify(&route, &mut Executor::new(&self.target, self.stack)) {
            Verdict::Finite(steps) => {
                self.target
                    .step_limits
                    .insert(counter, limit.unwrap_or(0).max(STEP_LIMIT_MARGIN * steps));
                *self.long_turn_steps.entry(counter).or_default() += steps / 4;
                return;
            }
            Verdict::Fault(fault) => Problem::Fault(fault),
            Verdict::Endless(counter, is_proven) => Problem::Endless(counter, is_proven),
            Verdict::TooLong(counter) => Problem::TooLong(counter),
        };
        self.target.known_hangs.insert(counter);
        self.findings.add(problem, route.moves.len(), || route);
    }
}
