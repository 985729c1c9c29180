//! Moments of past playthroughs, from which new ones go on.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use super::game::{Game, Move, Opening, Table};

/// A whole playthrough.
#[derive(Clone)]
pub(super) struct Route {
    pub opening: Opening,
    pub moves: Vec<Move>,
}

/// The moves of one run, and the spot from which it set out.
pub(super) struct Leg {
    pub opening: Arc<Opening>,
    pub from: Option<Arc<Spot>>,
    pub moves: Vec<Move>,
    /// About how many values the story's state held.
    pub weight: u64,
}

/// The story as it stands some moves into a leg.
pub(super) struct Spot {
    pub leg: Arc<Leg>,
    /// The moves since the story began.
    pub depth: usize,
    /// The work that those took.
    pub cost: u64,
    /// Whether play cannot go on from here.
    pub is_final: bool,
    /// Changed only between rounds, so that what a run costs does not depend on other threads.
    is_kept: AtomicBool,
    state: OnceLock<Game>,
}

impl Spot {
    pub fn new(leg: &Arc<Leg>, depth: usize, cost: u64, is_final: bool) -> Arc<Self> {
        let (leg, is_kept, state) = (leg.clone(), AtomicBool::new(false), OnceLock::new());
        Arc::new(Self { leg, depth, cost, is_final, is_kept, state })
    }

    /// Has its state cloned from now on, where it was replayed. Says whether that is a change.
    pub fn keep(&self) -> bool {
        !self.is_final && !self.is_kept.swap(true, Ordering::Relaxed)
    }

    pub fn has_state(&self) -> bool {
        self.is_kept.load(Ordering::Relaxed)
    }

    fn lineage(&self) -> impl Iterator<Item = &Spot> {
        std::iter::successors(Some(self), |spot| spot.leg.from.as_deref())
    }

    /// The latest spot on the way here that is at most `depth` moves in and has its state.
    pub fn base(self: &Arc<Self>, depth: usize) -> Option<&Arc<Spot>> {
        let mut lineage = std::iter::successors(Some(self), |spot| spot.leg.from.as_ref());
        lineage.find(|spot| spot.depth <= depth && spot.has_state())
    }

    /// The moves that lead here, without the first `skipped`.
    pub fn moves_after(&self, skipped: usize) -> Vec<Move> {
        let mut moves = Vec::with_capacity(self.depth - skipped);
        for spot in self.lineage().take_while(|spot| spot.depth > skipped) {
            let before = spot.leg.from.as_ref().map_or(0, |from| from.depth);
            let own = &spot.leg.moves[skipped.saturating_sub(before)..spot.depth - before];
            moves.extend(own.iter().rev().cloned());
        }
        moves.reverse();
        moves
    }

    pub fn route(&self) -> Route {
        Route { opening: Opening::clone(&self.leg.opening), moves: self.moves_after(0) }
    }

    /// The story as it stands here.
    pub fn restore(&self, table: &mut Table) -> Game {
        if !self.has_state() {
            return self.replay(table);
        }
        table.work += 20 + self.leg.weight / 8;
        // Which run fills it is a matter of timing, so none is charged for that.
        self.state.get_or_init(|| self.replay(&mut Table::new(table.world, table.stack))).clone()
    }

    fn replay(&self, table: &mut Table) -> Game {
        let base = self.lineage().skip(1).find(|spot| spot.has_state());
        let mut game = match base {
            Some(base) => base.restore(table),
            None => {
                let mut game = table.open(&self.leg.opening);
                table.turn(&mut game);
                game
            }
        };
        table.follow(&mut game, &self.moves_after(base.map_or(0, |base| base.depth)));
        game
    }
}
