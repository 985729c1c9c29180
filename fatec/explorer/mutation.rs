//! Chooses a run's input: it continues from a corpus entry, or mutates the route that led there.

use std::sync::Arc;

use crate::checkpoint::Checkpoint;
use crate::corpus::Detail;
use crate::distance::Operands;
use crate::plan::Plan;
use crate::playthrough::{Move, Setup};
use crate::rng::Rng;

/// A replay that costs N times this much work is made N times less often.
const REPLAY_WORK: usize = 4_000;
/// Seeds are kept this short so that an author can retype one from a report.
const SEED_BITS: u32 = 30;
/// Out of 5, how often a story that uses chance is given a new seed. Nothing else steers chance.
const RESEED_FIFTHS: usize = 2;
/// One run in so many changes an external. It is rare because it replays the whole route.
const SETTING_ODDS: usize = 8;
/// Out of 4, how often a run continues from its checkpoint instead of going back. Most entries open
/// up what lies after them; a comparison has been made already, so only an earlier move can change
/// it; and a count can be raised either way.
const CONTINUE_QUARTERS: usize = 3;
const CONTINUE_QUARTERS_FOR_A_COMPARISON: usize = 1;
const CONTINUE_QUARTERS_FOR_A_MAXIMUM: usize = 2;
/// How far back the mutated move may be. The latest moves matter most often, but any may.
const MOVES_BACK: [usize; 5] = [1, 4, 16, usize::MAX, usize::MAX];
/// The same, where replaying the whole route would cost too much.
const MOVES_BACK_IF_COSTLY: usize = 16;
/// How many later moves [`Edit::ChangeSome`] changes on average.
const SCATTERED_CHANGES: usize = 2;

/// One run to make.
pub(crate) struct Job {
    /// The corpus entry to work from. `None` starts the story afresh.
    pub from: Option<(Arc<Checkpoint>, Detail)>,
    /// For the run's own random numbers.
    pub seed: u64,
}

/// What to do at one question of an earlier playthrough.
pub(crate) enum PlannedMove {
    Repeat(Move),
    /// Any move but this one.
    Change(Move),
    Random,
}

/// What a run plays before it turns to random moves.
pub(crate) struct Mutation<'j> {
    pub setup: Arc<Setup>,
    /// The snapshot to start from. `None` starts at the story's first line.
    pub base: Option<&'j Arc<Checkpoint>>,
    /// Moves from the base that are replayed unchanged, and so need no feedback.
    pub prefix: Vec<Move>,
    pub planned_moves: Vec<PlannedMove>,
}

impl<'j> Mutation<'j> {
    /// `None` if play cannot continue from the checkpoint, and going back costs too much this time.
    pub fn choose(job: &'j Job, operands: &Operands, plan: &Plan, rng: &mut Rng) -> Option<Self> {
        let Some((checkpoint, detail)) = &job.from else {
            let seed = if plan.uses_chance { new_seed(rng) } else { 1 };
            return Some(Self::restart(Setup { seed, settings: Vec::new() }, Vec::new()));
        };
        let may_restart = can_afford(checkpoint.cost, rng);
        if let Some(setup) = mutate_setup(checkpoint, may_restart, operands, plan, rng) {
            return Some(Self::restart(setup, checkpoint.moves_after(0)));
        }

        let continue_quarters = match detail {
            Detail::Maximum => CONTINUE_QUARTERS_FOR_A_MAXIMUM,
            _ if *operands == Operands::Unknown => CONTINUE_QUARTERS,
            _ => CONTINUE_QUARTERS_FOR_A_COMPARISON,
        };
        let continues = !checkpoint.is_final && rng.below(4) < continue_quarters;
        let furthest = if may_restart { rng.among(MOVES_BACK) } else { MOVES_BACK_IF_COSTLY };
        let back = if continues { 0 } else { 1 + rng.below(furthest.min(checkpoint.depth)) };
        let cut = checkpoint.depth.saturating_sub(back);
        let base = checkpoint.base(cut);
        let replayed = checkpoint.cost - base.map_or(0, |base| base.cost);
        let (cut, base) = match continues || can_afford(replayed, rng) {
            true => (cut, base),
            false if checkpoint.is_final => return None,
            false => (checkpoint.depth, checkpoint.base(checkpoint.depth)),
        };
        let skipped = base.map_or(0, |base| base.depth);
        let mut prefix = checkpoint.moves_after(skipped);
        let planned_moves = rng.among(Edit::SHARES).apply(prefix.split_off(cut - skipped), rng);
        Some(Self { setup: checkpoint.segment.setup.clone(), base, prefix, planned_moves })
    }

    fn restart(setup: Setup, moves: Vec<Move>) -> Self {
        let planned_moves = moves.into_iter().map(PlannedMove::Repeat).collect();
        Self { setup: Arc::new(setup), base: None, prefix: Vec::new(), planned_moves }
    }
}

fn can_afford(replay_work: u64, rng: &mut Rng) -> bool {
    rng.below(replay_work as usize) < REPLAY_WORK
}

fn new_seed(rng: &mut Rng) -> u64 {
    rng.next_u64() >> (u64::BITS - SEED_BITS)
}

/// Now and then, the checkpoint's setup with another seed or another value for an external.
fn mutate_setup(
    checkpoint: &Checkpoint,
    may_restart: bool,
    operands: &Operands,
    plan: &Plan,
    rng: &mut Rng,
) -> Option<Setup> {
    let old = &*checkpoint.segment.setup;
    if may_restart && plan.uses_chance && (checkpoint.depth == 0 || rng.below(5) < RESEED_FIFTHS) {
        return Some(Setup { seed: new_seed(rng), ..old.clone() });
    }
    let external = rng.pick(&plan.externals).filter(|_| may_restart && rng.one_in(SETTING_ODDS))?;
    let value = plan.constants.setting(&external.domain, operands, rng);
    let mut setup = old.clone();
    setup.settings.retain(|setting| setting.0 != external.name);
    setup.settings.push((external.name.clone(), value));
    Some(setup)
}

/// A mutation of a list of moves. Each starts at the first move.
#[derive(Clone, Copy)]
enum Edit {
    Delete,
    /// Adds a random move before it.
    Insert,
    ChangeTwo,
    /// Changes it, and makes all the rest random.
    ChangeAll,
    /// Changes it, and a few later ones.
    ChangeSome,
    ChangeOne,
}

impl Edit {
    /// Changing one move is the commonest, since it keeps most of what made the route useful.
    const SHARES: [Self; 12] = {
        use Edit::*;
        [
            Delete, Insert, ChangeTwo, ChangeTwo, ChangeAll, ChangeAll, ChangeSome, ChangeSome,
            ChangeOne, ChangeOne, ChangeOne, ChangeOne,
        ]
    };

    fn apply(self, moves: Vec<Move>, rng: &mut Rng) -> Vec<PlannedMove> {
        use PlannedMove::{Change, Random, Repeat};
        let count = moves.len();
        let mut planned = Vec::with_capacity(count + 1);
        for (index, old) in moves.into_iter().enumerate() {
            match (index, self) {
                (0, Self::Delete) => {}
                (0, Self::Insert) => planned.extend([Random, Repeat(old)]),
                (0, _) | (1, Self::ChangeTwo) => planned.push(Change(old)),
                (_, Self::ChangeAll) => planned.push(Random),
                (_, Self::ChangeSome) if rng.below(count) < SCATTERED_CHANGES => {
                    planned.push(Change(old));
                }
                _ => planned.push(Repeat(old)),
            }
        }
        planned
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Edits the moves `a b c`. A changed move is in upper case, and a random one is `?`.
    fn edited(edit: Edit) -> String {
        let moves = ["a", "b", "c"].map(|line| Move::Say(line.into()));
        let show = |planned| match planned {
            PlannedMove::Repeat(Move::Say(line)) => line.to_string(),
            PlannedMove::Change(Move::Say(line)) => line.to_uppercase(),
            _ => "?".to_owned(),
        };
        edit.apply(moves.into(), &mut Rng(1)).into_iter().map(show).collect()
    }

    #[test]
    fn each_edit_starts_at_the_first_move() {
        let edits = [Edit::Delete, Edit::Insert, Edit::ChangeOne, Edit::ChangeTwo, Edit::ChangeAll];
        assert_eq!(edits.map(edited), ["bc", "?abc", "Abc", "ABc", "A??"]);
    }
}
