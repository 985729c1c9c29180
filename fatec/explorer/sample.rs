//! Plays at random, without steering, to tell how often a player meets each part of the story.

use std::collections::{BTreeMap, BTreeSet};

use crate::executor::Executor;
use crate::game::Request;
use crate::hash::mix;
use crate::playthrough::{Move, Playthrough, Setup, Status};
use crate::probe::Trace;
use crate::rng::Rng;

const PLAYTHROUGHS: u64 = 1000;
/// A story that takes more than this gets fewer playthroughs. It is some tenths of a second.
const WORK: u64 = 30_000_000;
/// A playthrough that has not ended is left after this many moves.
const MOST_MOVES: usize = 1000;

#[derive(Default)]
pub(crate) struct Sample {
    pub playthroughs: u64,
    /// For each of the plan's `parts`, how many of them passed one of its counters.
    pub met: BTreeMap<usize, u64>,
}

pub(crate) fn sample(executor: &mut Executor) -> Sample {
    let (plan, limit) = (&executor.target.plan, executor.work + WORK);
    let mut parts: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for (part, counters) in plan.parts.iter().enumerate() {
        counters.iter().for_each(|counter| parts.entry(*counter).or_default().push(part));
    }
    let (mut rng, mut sample) = (Rng(mix(plan.seed, 1)), Sample::default());
    while !parts.is_empty() && sample.playthroughs < PLAYTHROUGHS && executor.work < limit {
        let mut playthrough = executor.open(&Setup { seed: rng.next_u64(), settings: Vec::new() });
        let mut passed = BTreeSet::new();
        for _ in 0..=MOST_MOVES {
            executor.turn(&mut playthrough);
            Trace::with(|trace| passed.extend(trace.passed.iter().copied()));
            let wanted = any_move(&playthrough, executor, &mut rng);
            if wanted.and_then(|it| playthrough.make(&it)).is_none() || executor.work > 2 * limit {
                break;
            }
        }
        let met: BTreeSet<_> = passed.iter().filter_map(|it| parts.get(it)).flatten().collect();
        met.into_iter().for_each(|part| *sample.met.entry(*part).or_default() += 1);
        sample.playthroughs += 1;
    }
    sample
}

/// The game starts as many conversations as it has entrances.
fn any_move(playthrough: &Playthrough, executor: &Executor, rng: &mut Rng) -> Option<Move> {
    let (plan, game) = (&executor.target.plan, &playthrough.game);
    if game.is_between_conversations() && game.entered >= plan.openings.len() {
        return None;
    }
    match (&playthrough.status, game.request.as_ref().and_then(Request::choices)) {
        // A player who can begin at the top level does.
        _ if game.is_between_conversations() && game.entered == 0 && plan.has_top_level() => {
            Some(Move::Say(plan.entrances.len().to_string().into()))
        }
        (Status::Choice, _) => Some(playthrough.pick(rng.below(playthrough.options().len()))),
        (Status::Prompt(_), Some(count)) => Some(Move::Say(rng.below(count).to_string().into())),
        (Status::Prompt(kind), None) => Some(Move::Say(plan.constants.guess(*kind, rng).into())),
        _ => None,
    }
}
