//! Points in past playthroughs, from which new runs start.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use crate::executor::Executor;
use crate::playthrough::{Move, Playthrough, Setup};

/// What cloning a snapshot costs besides its values.
const CLONE_WORK: u64 = 20;
/// Values are cheap to clone, since collections are shared.
const VALUES_CLONED_PER_STEP: u64 = 8;

/// The input of a whole playthrough.
#[derive(Clone)]
pub(crate) struct Route {
    pub setup: Setup,
    pub moves: Vec<Move>,
}

/// The moves of one run, and the checkpoint from which it started.
pub(crate) struct Segment {
    pub setup: Arc<Setup>,
    pub from: Option<Arc<Checkpoint>>,
    pub moves: Vec<Move>,
    /// About how many values the story's state held.
    pub state_size: u64,
}

/// A point in a segment. Its state is restored from a snapshot if it has one, and else by replay.
pub(crate) struct Checkpoint {
    pub segment: Arc<Segment>,
    /// The moves since the story began.
    pub depth: usize,
    /// The work that those took.
    pub cost: u64,
    /// Whether play cannot go on from here.
    pub is_final: bool,
    /// Changed only between rounds, so that what a run costs does not depend on other threads.
    has_snapshot: AtomicBool,
    snapshot: OnceLock<Playthrough>,
}

impl Checkpoint {
    pub fn new(segment: &Arc<Segment>, depth: usize, cost: u64, is_final: bool) -> Arc<Self> {
        let (segment, has_snapshot, snapshot) =
            (segment.clone(), AtomicBool::new(false), OnceLock::new());
        Arc::new(Self { segment, depth, cost, is_final, has_snapshot, snapshot })
    }

    /// Makes the next restore keep a snapshot. False if it is final, or has one already.
    pub fn enable_snapshot(&self) -> bool {
        !self.is_final && !self.has_snapshot.swap(true, Ordering::Relaxed)
    }

    pub fn has_snapshot(&self) -> bool {
        self.has_snapshot.load(Ordering::Relaxed)
    }

    fn ancestors(&self) -> impl Iterator<Item = &Checkpoint> {
        std::iter::successors(Some(self), |checkpoint| checkpoint.segment.from.as_deref())
    }

    /// The latest checkpoint on the way here that is at most `depth` moves in and has a snapshot.
    pub fn base(self: &Arc<Self>, depth: usize) -> Option<&Arc<Checkpoint>> {
        let mut ancestors =
            std::iter::successors(Some(self), |checkpoint| checkpoint.segment.from.as_ref());
        ancestors.find(|checkpoint| checkpoint.depth <= depth && checkpoint.has_snapshot())
    }

    /// The moves that lead here, without the first `skipped`.
    pub fn moves_after(&self, skipped: usize) -> Vec<Move> {
        let mut moves = Vec::with_capacity(self.depth - skipped);
        for checkpoint in self.ancestors().take_while(|checkpoint| checkpoint.depth > skipped) {
            let before = checkpoint.segment.from.as_ref().map_or(0, |from| from.depth);
            let own = &checkpoint.segment.moves
                [skipped.saturating_sub(before)..checkpoint.depth - before];
            moves.extend(own.iter().rev().cloned());
        }
        moves.reverse();
        moves
    }

    pub fn route(&self) -> Route {
        Route { setup: Setup::clone(&self.segment.setup), moves: self.moves_after(0) }
    }

    /// The story as it stands here.
    pub fn restore(&self, executor: &mut Executor) -> Playthrough {
        if !self.has_snapshot() {
            return self.replay(executor);
        }
        executor.work += CLONE_WORK + self.segment.state_size / VALUES_CLONED_PER_STEP;
        // Which run makes the snapshot depends on timing, so none is charged for the replay.
        self.snapshot
            .get_or_init(|| self.replay(&mut Executor::new(executor.target, executor.stack)))
            .clone()
    }

    fn replay(&self, executor: &mut Executor) -> Playthrough {
        let base = self.ancestors().skip(1).find(|checkpoint| checkpoint.has_snapshot());
        let mut playthrough = match base {
            Some(base) => base.restore(executor),
            None => {
                let mut playthrough = executor.open(&self.segment.setup);
                executor.turn(&mut playthrough);
                playthrough
            }
        };
        executor.follow(&mut playthrough, &self.moves_after(base.map_or(0, |base| base.depth)));
        playthrough
    }
}
