//! Tells a turn that never ends from one that is only long.
//!
//! A state that comes round again is proof. Without that, a turn is given more steps for as long as
//! the two sides of some comparison keep closing in on each other.

use super::game::{EVENT, Game, SLICE, Stand, Table};
use super::hash::mix;
use super::probe::Trace;
use super::spot::Route;
use super::subject::Pause;
use super::survey::Survey;
use crate::Fault;

/// How many values are read in the search for a state that comes round again.
const CYCLE_WEIGHT: u64 = 400_000;
/// The steps between two looks at the comparisons, and the looks that make up a judgement.
const STRETCH: u64 = 3_000_000;
const STRETCHES: usize = 16;
/// A comparison whose sides jump about may meet at any time, so it is given this many steps.
const WANDERING_STEPS: u64 = 200_000_000;
/// No turn is followed for more steps than this.
const MOST_STEPS: u64 = 1_000_000_000;
/// Nor is one computation, of which nothing can be seen until it is over.
const MOST_UNSEEN_STEPS: u64 = 400_000_000;
/// A loop that would need more stretches than this, about an hour, is as good as endless.
const FORESEEABLE: u64 = 300_000;

pub(super) enum Verdict {
    /// It is over after this many steps.
    Finite(u64),
    Fault(Fault),
    /// With the counter of the loop, and whether a state came round again.
    Endless(u32, bool),
    /// It looks as if it would end, but is too long to wait for.
    TooLong(u32),
}

/// Judges the last turn of `route`.
pub(super) fn judge(route: &Route, table: &mut Table) -> Verdict {
    let mut game = table.open(&route.opening);
    if let Some((last, earlier)) = route.moves.split_last() {
        table.turn(&mut game);
        table.follow(&mut game, earlier);
        game.make(last);
    }
    Trace::with(|trace| trace.restart(MOST_UNSEEN_STEPS));
    let mut watch = Watch { game, table, events: 0 };
    watch.find_cycle().unwrap_or_else(|| watch.follow_trend())
}

struct Watch<'t, 'w> {
    game: Game,
    table: &'t mut Table<'w>,
    events: u64,
}

impl Watch<'_, '_> {
    fn steps(&self) -> u64 {
        self.events + Trace::with(|trace| trace.steps)
    }

    /// A verdict, if the turn is over.
    fn advance(&mut self, budget: u64) -> Option<Verdict> {
        self.events += EVENT;
        match self.game.subject.advance(budget, self.table.stack) {
            Pause::Shown | Pause::Busy | Pause::AssertionFailed => None,
            Pause::Choice | Pause::Prompt(_) | Pause::End => Some(Verdict::Finite(self.steps())),
            Pause::Fault(fault) => Some(match self.table.stand_at(fault.clone()) {
                Stand::Stalled(counter) => Verdict::TooLong(counter),
                _ => Verdict::Fault(fault),
            }),
        }
    }

    /// Brent's method: each state is compared with the one at the last power of two.
    fn find_cycle(&mut self) -> Option<Verdict> {
        let (mut survey, mut weight) = (Survey::default(), 0);
        let (mut marked, mut counts) = (None, Vec::new());
        for round in 1u64.. {
            if let Some(verdict) = self.advance(1) {
                return Some(verdict);
            }
            survey.take(&*self.game.subject);
            let chance = self.game.subject.chance();
            let state = mix(mix(survey.fingerprint?, chance as u64), (chance >> 64) as u64);
            if marked == Some(state) {
                return Some(Verdict::Endless(self.table.culprit_since(&counts), true));
            }
            if round.is_power_of_two() {
                (marked, counts) = (Some(state), Trace::with(|trace| trace.counts.clone()));
            }
            weight += survey.weight;
            if weight > CYCLE_WEIGHT {
                break;
            }
        }
        None
    }

    fn follow_trend(&mut self) -> Verdict {
        loop {
            let (mut looks, mut counts) = (Vec::new(), Vec::new());
            for stretch in 0..STRETCHES {
                let until = self.steps() + STRETCH;
                while self.steps() < until {
                    if let Some(verdict) = self.advance(SLICE) {
                        return verdict;
                    }
                }
                Trace::with(|trace| {
                    let gap = |site: &u32| trace.comparisons[*site as usize].gap;
                    looks.push(trace.compared.iter().map(gap).collect::<Vec<_>>());
                    if stretch == STRETCHES / 4 {
                        counts.clone_from(&trace.counts);
                    }
                    trace.limit = trace.steps + MOST_UNSEEN_STEPS;
                });
            }
            let culprit = self.table.culprit_since(&counts);
            let gaps = |site| looks.iter().map(|look| look[site]).collect::<Vec<_>>();
            let sites = 0..looks[0].len();
            let may_hit =
                self.steps() < WANDERING_STEPS && sites.clone().any(|it| wanders(&gaps(it)));
            match sites.filter_map(|site| stretches_left(&gaps(site))).min() {
                _ if may_hit => {}
                None | Some(FORESEEABLE..) => return Verdict::Endless(culprit, false),
                Some(left) if self.steps() + left * STRETCH > MOST_STEPS => {
                    return Verdict::TooLong(culprit);
                }
                Some(_) => {}
            }
        }
    }
}

/// How soon a gap would close at the pace that it has kept, if it has only ever narrowed.
fn stretches_left(gaps: &[u64]) -> Option<u64> {
    let (first, last) = (*gaps.first()?, *gaps.last()?);
    let is_closing = first > last && gaps.is_sorted_by(|earlier, later| earlier >= later);
    is_closing.then(|| last.saturating_mul(gaps.len() as u64) / (first - last))
}

fn wanders(gaps: &[u64]) -> bool {
    !gaps.is_sorted() && !gaps.iter().rev().is_sorted()
}
