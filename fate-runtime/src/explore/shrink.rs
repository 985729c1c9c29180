//! Cuts a finding's route down to the moves that it needs.

use super::dead_ends;
use super::finding::{Finding, Problem};
use super::game::{Game, Move, Stand, Table};
use super::spot::Route;
use super::stall::{self, Verdict};

/// What shortening one route may cost.
const WORK: u64 = 10_000_000;
/// Up to this many moves, every run of them is tried without; beyond, only aligned ones.
const SHORT: usize = 64;

pub(super) fn shrink(finding: &Finding, table: &mut Table) -> Finding {
    let limit = table.work + WORK;
    let stall = stall_of(&finding.route, table);
    let mut shrinker = Shrinker { best: finding.clone(), stall, table, limit };
    loop {
        let length = shrinker.best.route.moves.len();
        shrinker.simplify_opening();
        shrinker.drop_moves();
        shrinker.take_short_cuts();
        if shrinker.best.route.moves.len() == length {
            break;
        }
    }
    shrinker.simplify_answers();
    let Shrinker { mut best, table, .. } = shrinker;
    // A long turn in the same loop need not be the same problem.
    if stall.is_some() && best.route.moves != finding.route.moves {
        best.problem = match stall::judge(&best.route, table) {
            Verdict::Finite(_) => return finding.clone(),
            Verdict::Fault(fault) => Problem::Fault(fault),
            Verdict::Endless(counter, is_proven) => Problem::Endless(counter, is_proven),
            Verdict::TooLong(counter) => Problem::TooLong(counter),
        };
        if best.problem.identity() != finding.problem.identity() {
            return finding.clone();
        }
    } else if stall.is_some() {
        return finding.clone();
    }
    best
}

/// The counter at which the last turn of `route` is given up, if it is.
pub(super) fn stall_of(route: &Route, table: &mut Table) -> Option<u32> {
    let mut game = table.open(&route.opening);
    table.turn(&mut game);
    table.follow(&mut game, &route.moves);
    if let Stand::Stalled(counter) = game.stand { Some(counter) } else { None }
}

struct Shrinker<'t, 'w> {
    best: Finding,
    stall: Option<u32>,
    table: &'t mut Table<'w>,
    limit: u64,
}

impl Shrinker<'_, '_> {
    fn simplify_opening(&mut self) {
        if self.best.route.opening.seed != 1 {
            self.attempt(|route| route.opening.seed = 1);
        }
        for index in (0..self.best.route.opening.settings.len()).rev() {
            self.attempt(|route| drop(route.opening.settings.remove(index)));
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
        if self.table.work > self.limit {
            return false;
        }
        let mut route = self.best.route.clone();
        edit(&mut route);
        let mut wanted = std::mem::take(&mut route.moves).into_iter();
        self.table.work += wanted.len() as u64;
        let mut game = self.table.open(&route.opening);
        loop {
            self.table.turn(&mut game);
            if let Some(problem) = self.problem_at(&game) {
                self.best = Finding { problem, route };
                return true;
            }
            let Some(made) = wanted.next().and_then(|wanted| game.make(&wanted)) else {
                return false;
            };
            route.moves.push(made);
        }
    }

    fn problem_at(&mut self, game: &Game) -> Option<Problem> {
        let sought = &self.best.problem;
        let is_met = match (sought, &game.stand) {
            (Problem::Assertion(position, _), _) => {
                let (_, message) = self.table.failed.iter().find(|failed| failed.0 == *position)?;
                return Some(Problem::Assertion(*position, message.clone()));
            }
            (Problem::Fault(sought), Stand::Fault(fault)) => {
                let is_same = fault.position() == sought.position();
                return is_same.then(|| Problem::Fault(fault.clone()));
            }
            (Problem::DeadEnd(_, place), _) => game.is_waiting() && game.subject.place() == *place,
            (Problem::Trap(position), _) => dead_ends::is_trapped(game, *position, self.table),
            (_, Stand::Stalled(counter)) => self.stall == Some(*counter),
            _ => false,
        };
        is_met.then(|| sought.clone())
    }
}
