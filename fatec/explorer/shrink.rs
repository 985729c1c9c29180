//! Cuts a finding's route down to the moves that it needs.

use crate::checkpoint::Route;
use crate::dead_ends;
use crate::executor::Executor;
use crate::finding::{Finding, Problem};
use crate::hang::{self, Verdict};
use crate::playthrough::{Move, Playthrough, Status};
use crate::probe::Trace;

/// What shortening one route may cost.
const WORK: u64 = 10_000_000;
/// Up to this many moves, removal is tried at every offset. Beyond, it goes block by block.
const SHORT: usize = 64;

pub(crate) fn shrink(finding: &Finding, executor: &mut Executor) -> Finding {
    let limit = executor.work + WORK;
    let timeout = timeout_of(&finding.route, executor);
    let mut shrinker = Shrinker { best: finding.clone(), timeout, executor, limit };
    loop {
        let length = shrinker.best.route.moves.len();
        shrinker.simplify_setup();
        shrinker.drop_moves();
        shrinker.take_short_cuts();
        if shrinker.best.route.moves.len() == length {
            break;
        }
    }
    shrinker.simplify_answers();
    let Shrinker { mut best, executor, .. } = shrinker;
    // A long turn in the same loop need not be the same problem.
    if timeout.is_some() && best.route.moves != finding.route.moves {
        best.problem = match hang::classify(&best.route, executor) {
            Verdict::Finite(_) => return finding.clone(),
            Verdict::Fault(fault) => Problem::Fault(fault),
            Verdict::Endless(counter, is_proven) => Problem::Endless(counter, is_proven),
            Verdict::TooLong(counter) => Problem::TooLong(counter),
        };
        if best.problem.identity() != finding.problem.identity() {
            return finding.clone();
        }
    } else if timeout.is_some() {
        return finding.clone();
    }
    best
}

/// The counter at which the last turn of `route` times out, if it does.
pub(crate) fn timeout_of(route: &Route, executor: &mut Executor) -> Option<u32> {
    let mut playthrough = executor.open(&route.setup);
    executor.turn(&mut playthrough);
    executor.follow(&mut playthrough, &route.moves);
    if let Status::TimedOut(counter) = playthrough.status { Some(counter) } else { None }
}

struct Shrinker<'t, 'w> {
    best: Finding,
    timeout: Option<u32>,
    executor: &'t mut Executor<'w>,
    limit: u64,
}

impl Shrinker<'_, '_> {
    fn simplify_setup(&mut self) {
        if self.best.route.setup.seed != 1 {
            self.attempt(|route| route.setup.seed = 1);
        }
        for index in (0..self.best.route.setup.settings.len()).rev() {
            self.attempt(|route| drop(route.setup.settings.remove(index)));
        }
    }

    fn drop_moves(&mut self) {
        let mut size = self.best.route.moves.len();
        while size > 0 {
            let (mut from, is_short) = (0, self.best.route.moves.len() <= SHORT);
            while from + size <= self.best.route.moves.len() {
                if !self.attempt(|route| drop(route.moves.drain(from..from + size))) {
                    from += if is_short { 1 } else { size };
                }
            }
            size = if is_short || size <= 4 { size - 1 } else { size / 2 };
        }
    }

    /// Tries one other option in place of two or three moves.
    fn take_short_cuts(&mut self) {
        for from in 0..self.best.route.moves.len().min(SHORT) {
            for (size, index) in [2, 3].into_iter().flat_map(|size| (0..6).map(move |i| (size, i)))
            {
                if from + size <= self.best.route.moves.len() {
                    let other = Move::Pick { index, option: (u32::MAX, 0) };
                    self.attempt(|route| drop(route.moves.splice(from..from + size, [other])));
                }
            }
        }
    }

    fn simplify_answers(&mut self) {
        for index in 0..self.best.route.moves.len() {
            for plain in ["1", "a"] {
                let is_long = |said: &Move| matches!(said, Move::Say(line) if line.len() > 2);
                if self.best.route.moves.get(index).is_some_and(is_long) {
                    self.attempt(|route| route.moves[index] = Move::Say(plain.into()));
                }
            }
        }
    }

    /// Keeps the route as `edit` leaves it, if that still leads to the problem.
    fn attempt(&mut self, edit: impl FnOnce(&mut Route)) -> bool {
        if self.executor.work > self.limit {
            return false;
        }
        let mut route = self.best.route.clone();
        edit(&mut route);
        let mut wanted = std::mem::take(&mut route.moves).into_iter();
        self.executor.work += wanted.len() as u64;
        let mut playthrough = self.executor.open(&route.setup);
        loop {
            self.executor.turn(&mut playthrough);
            if let Some(problem) = self.problem_at(&playthrough) {
                self.best = Finding { problem, route };
                return true;
            }
            let Some(made) = wanted.next().and_then(|wanted| playthrough.make(&wanted)) else {
                return false;
            };
            route.moves.push(made);
        }
    }

    fn problem_at(&mut self, playthrough: &Playthrough) -> Option<Problem> {
        let sought = &self.best.problem;
        let is_met = match (sought, &playthrough.status) {
            (Problem::Assertion(position, _), _) => {
                let (_, message) =
                    self.executor.failed.iter().find(|failed| failed.0 == *position)?;
                return Some(Problem::Assertion(*position, message.clone()));
            }
            (Problem::Fault(sought), Status::Fault(fault)) => {
                let is_same = fault.position() == sought.position();
                return is_same.then(|| Problem::Fault(fault.clone()));
            }
            (Problem::DeadEnd(_, place), _) => {
                playthrough.is_waiting() && playthrough.place() == *place
            }
            (Problem::NoWayOut(position), _) => {
                dead_ends::has_no_way_out(playthrough, *position, self.executor)
            }
            (Problem::Wanted(counter), _) => Trace::with(|trace| trace.passed.contains(counter)),
            (Problem::RanOut(sought), Status::RanOut(counter)) => sought == counter,
            (_, Status::TimedOut(counter)) => self.timeout == Some(*counter),
            _ => false,
        };
        is_met.then(|| sought.clone())
    }
}
