//! The search, in rounds. A round's runs are planned, and their news is taken in, in one order on
//! one thread; only the playing is shared out. So the result does not depend on the cores.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::thread;

use super::corpus::{Corpus, Detail};
use super::finding::{Findings, Problem};
use super::game::{Table, World};
use super::hash::{Dice, mix};
use super::run::{self, Job, News, Outcome};
use super::spot::{Route, Spot};
use super::stall::{self, Verdict};
use crate::player::on_large_stack;

/// Left to itself, the search does this much work, a few seconds of one core; or twice as much
/// while some instruction has not been reached.
const LEAST_WORK: u64 = 500_000_000;
/// It goes on until it has worked twice as long as it took to get anywhere new, or this long.
const MOST_WORK: u64 = 12 * LEAST_WORK;
/// The steps that one slow loop may take before it is held to a share of the other work.
const FREE_WAIT: u64 = LEAST_WORK / 2;
/// A round is cut short once its runs have cost this much.
const ROUND_WORK: u64 = LEAST_WORK / 16;
/// Small rounds follow up on news sooner; large ones keep more cores busy.
const ROUND_RUNS: (u64, u64) = (16, 4096);

pub(super) struct Search {
    pub world: World,
    pub corpus: Corpus,
    pub findings: Findings,
    pub runs: u64,
    pub turns: u64,
    /// Bytes of this thread's stack.
    pub stack: usize,
    /// Without long turns, so that a slow loop takes nothing from the rest of the story.
    work: u64,
    /// The steps of long turns, by their counter.
    waited: BTreeMap<u32, u64>,
    /// The work at which new code was last reached.
    last_reach: u64,
    unreached: BTreeSet<u32>,
    /// The long turns that have been looked into in this round.
    judged: Vec<u32>,
    dice: Dice,
}

impl Search {
    pub fn new(world: World, stack: usize) -> Self {
        let dice = Dice(mix(world.plan.seed, 0));
        let unreached = world.plan.goals.iter().copied().collect();
        let (corpus, findings, waited, judged) = Default::default();
        let (runs, turns, work, last_reach) = (0, 0, 0, 0);
        Self {
            world,
            corpus,
            findings,
            runs,
            turns,
            stack,
            work,
            last_reach,
            unreached,
            waited,
            judged,
            dice,
        }
    }

    /// From 0 to 1. It may fall back when the search finds a reason to go on.
    pub fn progress(&self) -> f64 {
        match self.world.plan.runs {
            Some(runs) => self.runs as f64 / runs.max(1) as f64,
            None => {
                let least = if self.unreached.is_empty() { LEAST_WORK } else { 2 * LEAST_WORK };
                self.work as f64 / (2 * self.last_reach).clamp(least, MOST_WORK) as f64
            }
        }
    }

    pub fn play_round(&mut self) {
        let left = self.world.plan.runs.map_or(u64::MAX, |runs| runs - self.runs);
        let size = (self.runs / 64).clamp(ROUND_RUNS.0, ROUND_RUNS.1).min(left);
        let (entries, jobs): (Vec<_>, Vec<_>) = (0..size).map(|_| self.plan_run()).unzip();
        let mut work = 0;
        self.judged.clear();
        for (entry, outcome) in entries.into_iter().zip(self.play(&jobs)) {
            work += outcome.work;
            self.work += outcome.work;
            for (counter, steps) in outcome.waits {
                self.work -= steps;
                *self.waited.entry(counter).or_default() += steps;
            }
            self.turns += outcome.turns;
            self.runs += 1;
            if let Some(entry) = entry {
                self.corpus.charge(entry, outcome.work);
            }
            if let Some(news) = outcome.news {
                self.take_in(*news);
            }
            // Later runs may or may not have been played, so none of them counts.
            if work > ROUND_WORK {
                break;
            }
        }
        let share = FREE_WAIT + self.work / self.waited.len().max(1) as u64;
        let tiresome = self.waited.iter().filter(|(_, steps)| **steps > share);
        self.world.tiresome = tiresome.map(|(counter, _)| *counter).collect();
    }

    fn plan_run(&mut self) -> (Option<usize>, Job) {
        let entry = self.corpus.next(&mut self.dice);
        let from = entry.map(|index| &self.corpus.entries[index]);
        let from = from.map(|entry| (entry.spot.clone(), entry.detail.clone()));
        (entry, Job { from, dice: self.dice.roll() })
    }

    /// The outcomes of `jobs` in their order, at least until they have cost [`ROUND_WORK`].
    fn play(&self, jobs: &[Job]) -> Vec<Outcome> {
        let (next, spent) = (AtomicUsize::new(0), AtomicU64::new(0));
        let (world, corpus) = (&self.world, &self.corpus);
        let work = |stack| {
            let mut done = Vec::new();
            while spent.load(Ordering::Relaxed) <= ROUND_WORK {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(job) = jobs.get(index) else { break };
                let outcome = run::run(job, corpus, Table::new(world, stack));
                spent.fetch_add(outcome.work, Ordering::Relaxed);
                done.push((index, outcome));
            }
            done
        };
        let mut outcomes: Vec<_> = jobs.iter().map(|_| Outcome::default()).collect();
        thread::scope(|scope| {
            let helper =
                |_| thread::Builder::new().spawn_scoped(scope, || on_large_stack(&work)).ok();
            let threads = world.plan.threads.min(jobs.len() / 32);
            let helpers: Vec<_> = (1..threads).filter_map(helper).collect();
            let own = work(self.stack);
            let theirs = helpers.into_iter().flat_map(|helper| {
                helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            });
            for (index, outcome) in own.into_iter().chain(theirs) {
                outcomes[index] = outcome;
            }
        });
        outcomes
    }

    fn take_in(&mut self, News { leg, final_depth, sightings, problems, stall }: News) {
        let mut last: Option<Arc<Spot>> = None;
        let mut spot_at = |depth, cost| {
            let spot = last.take().filter(|spot| spot.depth == depth);
            let spot =
                spot.unwrap_or_else(|| Spot::new(&leg, depth, cost, final_depth == Some(depth)));
            last.insert(spot).clone()
        };
        for (seen, detail) in sightings {
            if !self.corpus.wants(&seen) {
                continue;
            }
            if let Detail::Counter(counter) = detail
                && !self.corpus.knows(seen.key)
            {
                self.unreached.remove(&counter);
                self.last_reach = self.work;
            }
            self.corpus.add(&seen, detail, spot_at(seen.depth, seen.cost));
        }
        let route_to = |depth| Spot::new(&leg, depth, 0, true).route();
        for (problem, depth) in problems {
            self.findings.add(problem, depth, || route_to(depth));
        }
        if let (Some(counter), Some(depth)) = (stall, final_depth) {
            self.look_into(counter, route_to(depth));
        }
    }

    /// Decides what runs are to do about the long turn at the end of `route`.
    fn look_into(&mut self, counter: u32, route: Route) {
        let patience = self.world.patience.get(&counter).copied();
        if self.world.hopeless.contains(&counter) || self.judged.contains(&counter) {
            return;
        }
        self.judged.push(counter);
        let problem = match stall::judge(&route, &mut Table::new(&self.world, self.stack)) {
            Verdict::Finite(steps) => {
                self.world.patience.insert(counter, patience.unwrap_or(0).max(4 * steps));
                *self.waited.entry(counter).or_default() += steps / 4;
                return;
            }
            Verdict::Fault(fault) => Problem::Fault(fault),
            Verdict::Endless(counter, is_proven) => Problem::Endless(counter, is_proven),
            Verdict::TooLong(counter) => Problem::TooLong(counter),
        };
        self.world.hopeless.insert(counter);
        self.findings.add(problem, route.moves.len(), || route);
    }
}
