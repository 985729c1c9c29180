//! Finds the questions from which the story goes on for ever.
//!
//! A fault counts as a way out here, since it is reported already.

use std::collections::{BTreeMap, BTreeSet};

use super::corpus::{Corpus, Detail, Entry};
use super::finding::{Findings, Identity, Problem};
use super::game::{Game, Stand, Table};
use super::survey::Survey;
use crate::Position;

/// A place is not called a dead end unless this many runs set out from each way that it leads.
const LEAST_RUNS: u64 = 8;
/// The most states that a trap may have, and the work that the search for traps may take.
const TRAP_STATES: usize = 500;
const TRAP_WORK: u64 = 30_000_000;

type Ways<'c> = BTreeMap<u64, Vec<(u64, &'c Entry)>>;

pub(super) fn find(corpus: &Corpus, table: &mut Table, findings: &mut Findings) {
    let dead = find_closed_places(corpus, table, findings);
    let limit = table.work + TRAP_WORK;
    let mut free = BTreeSet::new();
    for entry in corpus.entries.iter().filter(|entry| entry.spot.has_state()) {
        if table.work > limit {
            break;
        }
        let game = entry.spot.restore(table);
        if dead.contains(&game.subject.place()) {
            continue;
        }
        let Some(trap) = Trap::around(game.clone(), table, &mut free) else { continue };
        let is_known = |game: &Game| {
            dead.contains(&game.subject.place())
                || findings.0.contains_key(&Identity::DeadEnd(game.subject.position()))
        };
        // A question that only leads into a trap is left for the one that is in it.
        if trap.comes_back && !trap.states.iter().any(is_known) {
            let problem = Problem::Trap(game.subject.position());
            findings.add(problem, entry.spot.depth, || entry.spot.route());
        }
    }
}

/// Reports each circle of places that no run has left, and returns all that led to no ending.
fn find_closed_places(
    corpus: &Corpus,
    table: &mut Table,
    findings: &mut Findings,
) -> BTreeSet<u64> {
    let (mut forward, mut backward, mut exits) = (Ways::new(), Ways::new(), Vec::new());
    for entry in &corpus.entries {
        match entry.detail {
            Detail::Way(from, Some(to)) => {
                forward.entry(from).or_default().push((to, entry));
                backward.entry(to).or_default().push((from, entry));
            }
            Detail::Way(from, None) => exits.push(from),
            _ => {}
        }
    }
    // What lies beyond a place that was never played on from is unknown.
    exits.extend(backward.keys().filter(|place| !forward.contains_key(place)));
    let live = reachable(&backward, exits);
    let dead: BTreeSet<_> = backward.keys().copied().filter(|it| !live.contains(it)).collect();

    let mut left = dead.clone();
    while let Some(&place) = left.first() {
        let (ahead, behind) = (reachable(&forward, vec![place]), reachable(&backward, vec![place]));
        left.retain(|other| !behind.contains(other));
        let ways_in = || ahead.iter().flat_map(|place| &backward[place]).map(|way| way.1);
        if ahead.is_subset(&behind)
            && ways_in().all(|entry| entry.runs >= LEAST_RUNS)
            && let Some(first) = ways_in().min_by_key(|entry| entry.spot.depth)
        {
            let subject = first.spot.restore(table).subject;
            let problem = Problem::DeadEnd(subject.position(), subject.place());
            findings.add(problem, first.spot.depth, || first.spot.route());
        }
    }
    dead
}

fn reachable(ways: &Ways, mut waiting: Vec<u64>) -> BTreeSet<u64> {
    let mut reached = BTreeSet::new();
    while let Some(place) = waiting.pop() {
        if reached.insert(place) {
            waiting.extend(ways.get(&place).into_iter().flatten().map(|way| way.0));
        }
    }
    reached
}

/// States that lead only to each other, whatever is chosen.
struct Trap {
    states: Vec<Game>,
    /// Whether some way leads back to the first.
    comes_back: bool,
}

impl Trap {
    /// Tries every option from `game` on. `free` holds states from which that found no trap.
    fn around(game: Game, table: &mut Table, free: &mut BTreeSet<u64>) -> Option<Self> {
        let (mut survey, chance) = (Survey::default(), game.subject.chance());
        let mut identify = |game: &Game, table: &mut Table| {
            // With a prompt or with chance, there are more ways on than can be tried.
            let is_plain = matches!(game.stand, Stand::Choice) && game.subject.chance() == chance;
            is_plain.then(|| survey.take(&*game.subject))?;
            table.work += 50 + 4 * survey.weight;
            survey.fingerprint.filter(|state| !free.contains(state))
        };
        let first = identify(&game, table)?;
        let mut seen = BTreeSet::from([first]);
        let mut trap = Self { states: vec![game], comes_back: false };
        let limit = table.work + TRAP_WORK / 16;
        let mut close = || {
            let mut waiting = vec![0];
            while let Some(at) = waiting.pop() {
                for index in 0..trap.states[at].subject.menu().1.len() {
                    let mut next = trap.states[at].clone();
                    let pick = next.pick(index);
                    table.follow(&mut next, &[pick]);
                    let state = identify(&next, table)?;
                    trap.comes_back |= state == first;
                    if seen.insert(state) {
                        waiting.push(trap.states.len());
                        trap.states.push(next);
                    }
                    (trap.states.len() <= TRAP_STATES && table.work <= limit).then_some(())?;
                }
            }
            Some(())
        };
        if close().is_none() {
            free.insert(first);
            return None;
        }
        Some(trap)
    }
}

pub(super) fn is_trapped(game: &Game, position: Position, table: &mut Table) -> bool {
    game.is_waiting()
        && game.subject.position() == position
        && Trap::around(game.clone(), table, &mut BTreeSet::new()).is_some()
}
