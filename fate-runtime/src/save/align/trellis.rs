//! The best way through a block: each old statement in turn takes a new one, or none.
//!
//! This is the Viterbi algorithm, run forwards and backwards. That gives the score of the best way
//! through each candidate, and so by how much the best candidate leads all else.

use super::effort::Effort;

// Scores are points of evidence, on the scale of those in `statements`.

/// For two neighbours that are still neighbours.
const ADJACENT: f32 = 2.5;
/// For going past a look-alike to a later one. It is more than an exact twin can score: a choice
/// or a visit belongs to the prose that leads to it, and that is what the player has just read.
const OVERTAKING: f32 = 6.0;
/// For going backwards. It is more than an exact twin and one neighbour can pay for, so only
/// statements with words of their own are followed when they move.
const MOVING: f32 = 7.0;
/// How many ways of leaving a statement unmatched are followed.
const BEAM: usize = 12;

/// The ranks of an old and a new statement. They count from 1: 0 is the start of the block.
pub(super) type Ranks = (usize, usize);

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub ranks: Ranks,
    /// What the two statements themselves say for it.
    pub evidence: f32,
    /// Whether a reader could take one for the other.
    pub is_alike: bool,
    /// On each side, the rank of the last look-alike before it, or 0.
    pub look_alikes: Ranks,
}

/// The best candidate of an old statement.
#[derive(Clone, Copy)]
pub(super) struct Leader {
    pub candidate: Candidate,
    /// Over the other candidates.
    pub over_rivals: f32,
    /// Over having no match.
    pub over_none: f32,
}

/// A way that has got to some row, and its last match.
#[derive(Clone, Copy)]
struct State {
    last: Ranks,
    before: f32,
    after: f32,
    /// If the row has no match in it, its index among the states of the row before.
    carried: Option<usize>,
}

fn step(last: Ranks, next: &Candidate) -> f32 {
    let order = if next.ranks == (last.0 + 1, last.1 + 1) {
        ADJACENT
    } else if next.ranks.1 <= last.1 {
        -MOVING
    } else if next.look_alikes.0 > last.0 || next.look_alikes.1 > last.1 {
        -OVERTAKING
    } else {
        0.0
    };
    order + next.evidence
}

fn best(scores: impl Iterator<Item = f32>) -> f32 {
    scores.fold(f32::NEG_INFINITY, f32::max)
}

/// `rows` has the candidates of each old statement. `None` if the effort runs out.
pub(super) fn leaders(
    rows: &[Vec<Candidate>],
    new_count: usize,
    effort: &Effort,
) -> Option<Vec<Option<Leader>>> {
    let state = |last, before, carried| State { last, before, after: f32::NEG_INFINITY, carried };
    // The states of a row are those of its candidates, and then the carried ones.
    let mut trellis = vec![vec![state((0, 0), 0.0, None)]];
    for row in rows {
        let earlier = &trellis[trellis.len() - 1];
        if !effort.spend(earlier.len() * (row.len() + 1)) {
            return None;
        }
        let reach = |next| best(earlier.iter().map(|it| it.before + step(it.last, next)));
        let mut states: Vec<_> = row.iter().map(|it| state(it.ranks, reach(it), None)).collect();
        let carried = earlier.iter().enumerate();
        states.extend(carried.map(|(index, it)| state(it.last, it.before, Some(index))));
        states[row.len()..].sort_by(|a, b| b.before.total_cmp(&a.before));
        states.truncate(row.len() + BEAM);
        trellis.push(states);
    }

    let ranks = (rows.len() + 1, new_count + 1);
    let end = Candidate { ranks, evidence: 0.0, is_alike: false, look_alikes: (0, 0) };
    let mut later = trellis.pop()?;
    later.iter_mut().for_each(|state| state.after = step(state.last, &end));
    let mut leaders = Vec::with_capacity(rows.len());
    for (row, mut earlier) in rows.iter().zip(trellis).rev() {
        leaders.push(leader(row, &later));
        for state in &mut earlier {
            let onward = row.iter().zip(&later);
            state.after = best(onward.map(|(next, it)| step(state.last, next) + it.after));
        }
        for (index, after) in later.iter().filter_map(|it| Some((it.carried?, it.after))) {
            earlier[index].after = earlier[index].after.max(after);
        }
        later = earlier;
    }
    leaders.reverse();
    Some(leaders)
}

fn leader(row: &[Candidate], states: &[State]) -> Option<Leader> {
    let total = |index: usize| states[index].before + states[index].after;
    let first = (0..row.len()).max_by(|a, b| total(*a).total_cmp(&total(*b)))?;
    Some(Leader {
        candidate: row[first],
        over_rivals: total(first) - best((0..row.len()).filter(|it| *it != first).map(total)),
        over_none: total(first) - best((row.len()..states.len()).map(total)),
    })
}
