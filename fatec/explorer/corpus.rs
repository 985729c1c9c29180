//! The corpus: an entry for each feature that runs have seen, with the best checkpoint that shows
//! it. It also schedules the entries.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use crate::checkpoint::Checkpoint;
use crate::distance::Operands;
use crate::hash::ByHash;
use crate::rng::Rng;

/// How many values all snapshots may hold together, which bounds their memory.
const SNAPSHOT_VALUES: u64 = 8_000_000;
/// What a snapshot counts for besides its values.
const SNAPSHOT_OVERHEAD: u64 = 60;
/// A run adds one to its entry's effort, and one more for each time that it costs this much.
const WORK_PER_EFFORT: u64 = 8192;
/// The effort of a run from a comparison that has been made equal already: it has little to give.
const SOLVED_EFFORT: u64 = 64;
/// An entry whose gap narrows has its effort divided by this, so that progress is followed up.
const PROGRESS_BONUS: u64 = 8;

/// Each category of feature has its share of the runs, so that a flood of one cannot drown another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Category {
    /// Code, an outcome of a comparison, or an edge from one question to another.
    Coverage,
    /// A comparison that came nearer than ever, or a count that came higher.
    Distance,
    /// A value of a variable.
    Value,
    /// A count that is higher than ever for one value of a flag.
    Maximum,
    /// The value of a flag at a place.
    Flag,
    /// A flag together with a count.
    Pair,
    /// A whole state.
    State,
}

impl Category {
    const SHARES: [Self; 16] = {
        use Category::*;
        [
            Coverage, Coverage, Coverage, Distance, Distance, Distance, Distance, Value, Value,
            Maximum, Maximum, Flag, Flag, Pair, Pair, State,
        ]
    };

    /// How many entries it may have, and how many of them in one group.
    fn capacity(self) -> (usize, u32) {
        match self {
            Self::Coverage | Self::Distance => (1_000_000, u32::MAX),
            Self::Value => (30_000, 100),
            Self::Maximum | Self::Flag | Self::Pair => (30_000, 4_000),
            Self::State => (30_000, 2_000),
        }
    }
}

/// Something that a run has seen, and when it saw it.
#[derive(Clone, Copy)]
pub(crate) struct Feature {
    pub key: u64,
    pub category: Category,
    /// The variable or place that it is about.
    pub group: u64,
    /// How far a comparison was from equal, or a count from its limit. Less is better.
    pub gap: u64,
    pub depth: usize,
    /// The work of playing up to it from the start.
    pub cost: u64,
}

#[derive(Clone, Default)]
pub(crate) enum Detail {
    #[default]
    None,
    Counter(u32),
    Maximum,
    /// From a place to another, or to where the story stops.
    Edge(u64, Option<u64>),
    /// With the key under which its two sides are seen to be equal.
    Comparison(Arc<Operands>, u64),
}

pub(crate) struct Entry {
    pub checkpoint: Arc<Checkpoint>,
    pub detail: Detail,
    /// How many runs have started from it.
    pub runs: u64,
    /// The more effort it has had, the longer it waits for more.
    effort: u64,
    due: u64,
}

#[derive(Default)]
struct Queue {
    waiting: BinaryHeap<Reverse<(u64, u32)>>,
    now: u64,
    size: usize,
}

#[derive(Default)]
pub(crate) struct Corpus {
    pub entries: Vec<Entry>,
    /// The gap, depth and entry of each key.
    best: ByHash<(u64, u32, u32)>,
    groups: ByHash<u32>,
    queues: [Queue; 7],
    snapshot_values: u64,
}

impl Corpus {
    #[inline]
    pub fn knows(&self, key: u64) -> bool {
        self.best.contains_key(&key)
    }

    pub fn gap(&self, key: u64) -> Option<u64> {
        self.best.get(&key).map(|best| best.0)
    }

    /// Whether it is new, nearer than before, or as near in fewer moves.
    #[inline]
    pub fn wants(&self, feature: &Feature) -> bool {
        match self.best.get(&feature.key) {
            Some(&(gap, depth, _)) => (feature.gap, feature.depth) < (gap, depth as usize),
            None => {
                let (in_all, in_group) = feature.category.capacity();
                self.queues[feature.category as usize].size < in_all
                    && self.groups.get(&feature.group).is_none_or(|size| *size < in_group)
            }
        }
    }

    /// Adds a feature that it [wants](Self::wants), or improves the entry that it has for it.
    pub fn add(&mut self, feature: &Feature, detail: Detail, checkpoint: Arc<Checkpoint>) {
        let queue = &mut self.queues[feature.category as usize];
        let fresh = self.entries.len() as u32;
        let best = self.best.entry(feature.key).or_insert((u64::MAX, 0, fresh));
        let (is_nearer, index) = (feature.gap < best.0, best.2);
        *best = (feature.gap, feature.depth as u32, index);
        if let Some(entry) = self.entries.get_mut(index as usize) {
            (entry.checkpoint, entry.detail) = (checkpoint, detail);
            if is_nearer {
                entry.effort /= PROGRESS_BONUS;
                if entry.due > queue.now {
                    entry.due = queue.now;
                    queue.waiting.push(Reverse((entry.due, index)));
                }
            }
        } else {
            self.entries.push(Entry { checkpoint, detail, runs: 0, effort: 0, due: queue.now });
            queue.waiting.push(Reverse((queue.now, index)));
            queue.size += 1;
            *self.groups.entry(feature.group).or_default() += 1;
        }
    }

    /// The entry from which the next run is to start.
    pub fn next(&mut self, rng: &mut Rng) -> Option<usize> {
        let category = rng.among(Category::SHARES);
        let category =
            if self.queues[category as usize].size == 0 { Category::Coverage } else { category };
        let queue = &mut self.queues[category as usize];
        let index = loop {
            let Reverse((due, index)) = queue.waiting.pop()?;
            if self.entries[index as usize].due == due {
                queue.now = due;
                break index;
            }
        };
        let entry = &mut self.entries[index as usize];
        let is_solved = match entry.detail {
            Detail::Comparison(_, equal) => self.best.contains_key(&equal),
            _ => false,
        };
        entry.effort += if is_solved { SOLVED_EFFORT } else { 1 };
        // The wait grows so fast that a new entry soon catches up with the old ones.
        entry.due = queue.now + 1 + entry.effort.min(1 << 20).pow(2) / 16;
        queue.waiting.push(Reverse((entry.due, index)));

        let values = SNAPSHOT_OVERHEAD + entry.checkpoint.segment.state_size;
        if self.snapshot_values + values <= SNAPSHOT_VALUES && entry.checkpoint.enable_snapshot() {
            self.snapshot_values += values;
        }
        Some(index as usize)
    }

    /// Notes a run from an entry. Costly ones make it wait longer.
    pub fn charge(&mut self, index: usize, work: u64) {
        let entry = &mut self.entries[index];
        entry.runs += 1;
        entry.effort += work / WORK_PER_EFFORT;
    }
}
