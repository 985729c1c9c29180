//! Everything new that runs have seen, each with the best spot at which it was, and whose turn it is
//! to be played on from.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::distance::Operands;
use super::hash::{ByHash, Dice};
use super::spot::Spot;

/// How many values the states that are kept may hold together.
const KEPT_WEIGHT: u64 = 8_000_000;
/// What a state weighs besides its values.
const STATE_WEIGHT: u64 = 60;

/// Each kind of novelty has its share of the runs, so that a flood of one cannot drown another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tier {
    /// Code, an outcome of a comparison, or a way from one question to another.
    Reach,
    /// A comparison that came nearer than ever, or a count that came higher.
    Near,
    /// A value of a variable.
    Value,
    /// A count that is higher than ever while a flag stands as it does.
    Record,
    /// A flag as it stands at a place.
    Flag,
    /// A flag together with a count.
    Pair,
    /// A whole state.
    State,
}

impl Tier {
    const SHARES: [Self; 16] = {
        use Tier::*;
        [
            Reach, Reach, Reach, Near, Near, Near, Near, Value, Value, Record, Record, Flag, Flag,
            Pair, Pair, State,
        ]
    };

    /// How many entries it may have, and how many of them in one group.
    fn room(self) -> (usize, u32) {
        match self {
            Self::Reach | Self::Near => (1_000_000, u32::MAX),
            Self::Value => (30_000, 100),
            Self::Record | Self::Flag | Self::Pair => (30_000, 4_000),
            Self::State => (30_000, 2_000),
        }
    }
}

/// Something that a run has seen.
#[derive(Clone, Copy)]
pub(super) struct Sighting {
    pub key: u64,
    pub tier: Tier,
    /// The variable or place that it is about.
    pub group: u64,
    /// Less is better.
    pub gap: u64,
    pub depth: usize,
    /// The work of playing up to it from the start.
    pub cost: u64,
}

#[derive(Clone, Default)]
pub(super) enum Detail {
    #[default]
    None,
    Counter(u32),
    Record,
    /// From a place to another, or to where the story stops.
    Way(u64, Option<u64>),
    /// With the key under which its two sides are seen to be equal.
    Comparison(Arc<Operands>, u64),
}

pub(super) struct Entry {
    pub spot: Arc<Spot>,
    pub detail: Detail,
    /// How many runs have set out from it.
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
pub(super) struct Corpus {
    pub entries: Vec<Entry>,
    /// The gap, depth and entry of each key.
    best: ByHash<(u64, u32, u32)>,
    groups: ByHash<u32>,
    queues: [Queue; 7],
    kept_weight: u64,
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
    pub fn wants(&self, seen: &Sighting) -> bool {
        match self.best.get(&seen.key) {
            Some(&(gap, depth, _)) => (seen.gap, seen.depth) < (gap, depth as usize),
            None => {
                let (in_all, in_group) = seen.tier.room();
                self.queues[seen.tier as usize].size < in_all
                    && self.groups.get(&seen.group).is_none_or(|size| *size < in_group)
            }
        }
    }

    /// Takes what it [wants](Self::wants).
    pub fn add(&mut self, seen: &Sighting, detail: Detail, spot: Arc<Spot>) {
        let queue = &mut self.queues[seen.tier as usize];
        let fresh = self.entries.len() as u32;
        let best = self.best.entry(seen.key).or_insert((u64::MAX, 0, fresh));
        let (is_nearer, index) = (seen.gap < best.0, best.2);
        *best = (seen.gap, seen.depth as u32, index);
        if let Some(entry) = self.entries.get_mut(index as usize) {
            (entry.spot, entry.detail) = (spot, detail);
            if is_nearer {
                entry.effort /= 8;
                if entry.due > queue.now {
                    entry.due = queue.now;
                    queue.waiting.push(Reverse((entry.due, index)));
                }
            }
        } else {
            self.entries.push(Entry { spot, detail, runs: 0, effort: 0, due: queue.now });
            queue.waiting.push(Reverse((queue.now, index)));
            queue.size += 1;
            *self.groups.entry(seen.group).or_default() += 1;
        }
    }

    /// The entry from which the next run is to set out.
    pub fn next(&mut self, dice: &mut Dice) -> Option<usize> {
        let tier = dice.among(Tier::SHARES);
        let tier = if self.queues[tier as usize].size == 0 { Tier::Reach } else { tier };
        let queue = &mut self.queues[tier as usize];
        let index = loop {
            let Reverse((due, index)) = queue.waiting.pop()?;
            if self.entries[index as usize].due == due {
                queue.now = due;
                break index;
            }
        };
        let entry = &mut self.entries[index as usize];
        let is_settled = match entry.detail {
            Detail::Comparison(_, equal) => self.best.contains_key(&equal),
            _ => false,
        };
        entry.effort += if is_settled { 64 } else { 1 };
        // The wait grows so fast that a new entry soon catches up with the old ones.
        entry.due = queue.now + 1 + entry.effort.min(1 << 20).pow(2) / 16;
        queue.waiting.push(Reverse((entry.due, index)));

        let weight = STATE_WEIGHT + entry.spot.leg.weight;
        if self.kept_weight + weight <= KEPT_WEIGHT && entry.spot.keep() {
            self.kept_weight += weight;
        }
        Some(index as usize)
    }

    /// Notes a run from an entry. Costly ones make it wait longer.
    pub fn charge(&mut self, index: usize, work: u64) {
        let entry = &mut self.entries[index];
        entry.runs += 1;
        entry.effort += work / 8192;
    }
}
