//! Where a run sets out: on from a spot of the corpus, or back to change how that was reached.

use std::sync::Arc;

use super::corpus::Detail;
use super::distance::Operands;
use super::game::{Move, Opening};
use super::hash::Dice;
use super::plan::Plan;
use super::run::Job;
use super::spot::Spot;

/// Playing again what has been played is done the more rarely, the more it costs beyond this.
const REPLAY_WORK: usize = 4_000;

/// What to do at one question of an earlier playthrough.
pub(super) enum Cue {
    Repeat(Move),
    Change(Move),
    Improvise,
}

/// What a run does before it is left to itself.
pub(super) struct Course<'j> {
    pub opening: Arc<Opening>,
    pub base: Option<&'j Arc<Spot>>,
    /// Moves from the base that have been played before.
    pub known: Vec<Move>,
    pub cues: Vec<Cue>,
}

impl<'j> Course<'j> {
    /// `None` if all that can be done from the spot costs too much this time.
    pub fn set(job: &'j Job, aim: &Operands, plan: &Plan, dice: &mut Dice) -> Option<Self> {
        let afresh = |opening, moves: Vec<Move>| {
            Some(Self {
                opening: Arc::new(opening),
                base: None,
                known: Vec::new(),
                cues: moves.into_iter().map(Cue::Repeat).collect(),
            })
        };
        let new_seed = |dice: &mut Dice| if plan.uses_chance { dice.roll() >> 34 } else { 1 };
        let Some((spot, detail)) = &job.from else {
            return afresh(Opening { seed: new_seed(dice), settings: Vec::new() }, Vec::new());
        };
        let may_restart = dice.below(spot.cost as usize) < REPLAY_WORK;
        if may_restart && plan.uses_chance && (spot.depth == 0 || dice.below(5) < 2) {
            let opening = Opening { seed: new_seed(dice), ..Opening::clone(&spot.leg.opening) };
            return afresh(opening, spot.moves_after(0));
        }
        if let Some(external) = dice.pick(&plan.externals).filter(|_| may_restart && dice.one_in(8))
        {
            let mut opening = Opening::clone(&spot.leg.opening);
            let value = plan.constants.setting(&external.domain, aim, dice);
            opening.settings.retain(|setting| setting.0 != external.name);
            opening.settings.push((external.name.clone(), value));
            return afresh(opening, spot.moves_after(0));
        }

        let onward = match detail {
            Detail::Record => 2,
            _ if *aim == Operands::Unknown => 3,
            _ => 1,
        };
        let goes_on = !spot.is_final && dice.below(4) < onward;
        let reach = if may_restart { dice.among([1, 4, 16, usize::MAX, usize::MAX]) } else { 16 };
        let back = if goes_on { 0 } else { 1 + dice.below(reach.min(spot.depth)) };
        let cut = spot.depth.saturating_sub(back);
        let base = spot.base(cut);
        let replayed = spot.cost - base.map_or(0, |base| base.cost);
        let (cut, base) = match goes_on || dice.below(replayed as usize) < REPLAY_WORK {
            true => (cut, base),
            false if spot.is_final => return None,
            false => (spot.depth, spot.base(spot.depth)),
        };
        let skipped = base.map_or(0, |base| base.depth);
        let mut known = spot.moves_after(skipped);
        let cues = edited(known.split_off(cut - skipped), dice);
        Some(Self { opening: spot.leg.opening.clone(), base, known, cues })
    }
}

/// `moves`, with the first one changed, dropped or put off, and perhaps some later ones changed.
fn edited(moves: Vec<Move>, dice: &mut Dice) -> Vec<Cue> {
    let (count, edit) = (moves.len(), dice.below(12));
    let mut cues = Vec::with_capacity(count + 1);
    for (index, old) in moves.into_iter().enumerate() {
        match (index, edit) {
            (0, 0) => {}
            (0, 1) => cues.extend([Cue::Improvise, Cue::Repeat(old)]),
            (0, _) | (1, 2 | 3) => cues.push(Cue::Change(old)),
            (_, 4 | 5) => cues.push(Cue::Improvise),
            (_, 6 | 7) if dice.below(count) < 2 => cues.push(Cue::Change(old)),
            _ => cues.push(Cue::Repeat(old)),
        }
    }
    cues
}
