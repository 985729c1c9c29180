//! Finds the questions from which the story goes on for ever.
//!
//! A fault counts as a way out here, since it is reported already.

use std::collections::{BTreeMap, BTreeSet};

use fate_runtime::Position;

use crate::corpus::{Corpus, Detail, Entry};
use crate::executor::Executor;
use crate::finding::{Findings, Identity, Problem};
use crate::playthrough::{Playthrough, Status};
use crate::state::StateSummary;

/// A place is not called a dead end unless this many runs started from each edge into its circle.
const LEAST_RUNS: u64 = 8;
/// The most states that a closed set may have, and the work that the search for all may take.
const CLOSED_SET_STATES: usize = 500;
const CLOSED_SET_WORK: u64 = 30_000_000;

type Edges<'c> = BTreeMap<u64, Vec<(u64, &'c Entry)>>;

pub(crate) fn find(corpus: &Corpus, executor: &mut Executor, findings: &mut Findings) {
    let dead = find_closed_places(corpus, executor, findings);
    let limit = executor.work + CLOSED_SET_WORK;
    let mut escapable = BTreeSet::new();
    for entry in corpus.entries.iter().filter(|entry| entry.checkpoint.has_snapshot()) {
        if executor.work > limit {
            break;
        }
        let playthrough = entry.checkpoint.restore(executor);
        if dead.contains(&playthrough.place()) {
            continue;
        }
        let Some(set) = ClosedSet::around(playthrough.clone(), executor, &mut escapable) else {
            continue;
        };
        let is_known = |playthrough: &Playthrough| {
            dead.contains(&playthrough.place())
                || findings.0.contains_key(&Identity::DeadEnd(playthrough.position()))
        };
        // A question that only leads into a closed set is not reported; one inside it is.
        if set.comes_back && !set.states.iter().any(is_known) {
            let problem = Problem::NoWayOut(playthrough.position());
            findings.add(problem, entry.checkpoint.depth, || entry.checkpoint.route());
        }
    }
}

/// Reports each circle of places that no run has left, and returns all that led to no ending.
fn find_closed_places(
    corpus: &Corpus,
    executor: &mut Executor,
    findings: &mut Findings,
) -> BTreeSet<u64> {
    let (mut forward, mut backward, mut exits) = (Edges::new(), Edges::new(), Vec::new());
    for entry in &corpus.entries {
        match entry.detail {
            Detail::Edge(from, Some(to)) => {
                forward.entry(from).or_default().push((to, entry));
                backward.entry(to).or_default().push((from, entry));
            }
            Detail::Edge(from, None) => exits.push(from),
            _ => {}
        }
    }
    // What lies beyond a place that was never played from is unknown.
    exits.extend(backward.keys().filter(|place| !forward.contains_key(place)));
    let live = reachable(&backward, exits);
    let dead: BTreeSet<_> = backward.keys().copied().filter(|it| !live.contains(it)).collect();

    let mut left = dead.clone();
    while let Some(&place) = left.first() {
        let (ahead, behind) = (reachable(&forward, vec![place]), reachable(&backward, vec![place]));
        left.retain(|other| !behind.contains(other));
        let edges_in = || ahead.iter().flat_map(|place| &backward[place]).map(|edge| edge.1);
        if ahead.is_subset(&behind)
            && edges_in().all(|entry| entry.runs >= LEAST_RUNS)
            && let Some(first) = edges_in().min_by_key(|entry| entry.checkpoint.depth)
        {
            let playthrough = first.checkpoint.restore(executor);
            let problem = Problem::DeadEnd(playthrough.position(), playthrough.place());
            findings.add(problem, first.checkpoint.depth, || first.checkpoint.route());
        }
    }
    dead
}

fn reachable(edges: &Edges, mut waiting: Vec<u64>) -> BTreeSet<u64> {
    let mut reached = BTreeSet::new();
    while let Some(place) = waiting.pop() {
        if reached.insert(place) {
            waiting.extend(edges.get(&place).into_iter().flatten().map(|edge| edge.0));
        }
    }
    reached
}

/// States that lead only to each other, whatever is chosen.
struct ClosedSet {
    states: Vec<Playthrough>,
    /// Whether some option leads back to the first.
    comes_back: bool,
}

impl ClosedSet {
    /// Tries every option from `playthrough` on. `escapable` holds states known to lead out, or to
    /// too many states to try.
    fn around(
        playthrough: Playthrough,
        executor: &mut Executor,
        escapable: &mut BTreeSet<u64>,
    ) -> Option<Self> {
        let (mut summary, random_state) = (StateSummary::default(), playthrough.random_state());
        let mut identify = |playthrough: &Playthrough, executor: &mut Executor| {
            // With a prompt or with chance, there are too many continuations to try.
            let is_plain = matches!(playthrough.status, Status::Choice)
                && playthrough.random_state() == random_state;
            is_plain.then(|| summary.read(&*playthrough.session, &executor.target.plan))?;
            executor.work += 50 + 4 * summary.size;
            summary.fingerprint.filter(|state| !escapable.contains(state))
        };
        let first = identify(&playthrough, executor)?;
        let mut seen = BTreeSet::from([first]);
        let mut set = Self { states: vec![playthrough], comes_back: false };
        let limit = executor.work + CLOSED_SET_WORK / 16;
        let mut close = || {
            let mut waiting = vec![0];
            while let Some(at) = waiting.pop() {
                for index in 0..set.states[at].options().len() {
                    let mut next = set.states[at].clone();
                    let pick = next.pick(index);
                    executor.follow(&mut next, &[pick]);
                    let state = identify(&next, executor)?;
                    set.comes_back |= state == first;
                    if seen.insert(state) {
                        waiting.push(set.states.len());
                        set.states.push(next);
                    }
                    (set.states.len() <= CLOSED_SET_STATES && executor.work <= limit)
                        .then_some(())?;
                }
            }
            Some(())
        };
        if close().is_none() {
            escapable.insert(first);
            return None;
        }
        Some(set)
    }
}

pub(crate) fn has_no_way_out(
    playthrough: &Playthrough,
    position: Position,
    executor: &mut Executor,
) -> bool {
    playthrough.is_waiting()
        && playthrough.position() == position
        && ClosedSet::around(playthrough.clone(), executor, &mut BTreeSet::new()).is_some()
}
