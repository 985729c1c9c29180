//! How much of one part of a story is found in another.

use super::tree::Tree;
use crate::save::digest::{Digest, Words};
use crate::save::outline::Kind;

/// How many changed pieces of prose on each side are compared word by word.
const COMPARED: usize = 24;
/// Unrelated sentences may share this much of their words by chance, so less counts as nothing.
const CHANCE: f32 = 0.35;
/// Sentences that share this much follow one pattern, and only their other words tell them apart.
const FORMULA: f32 = 0.5;
/// Logic counts for less than prose, since the same instruction recurs all over a story.
const PROSE_WEIGHT: f32 = 1.0;
const LOGIC_WEIGHT: f32 = 0.5;

#[derive(Clone, Copy, Default)]
struct WordSet {
    hashes: [u16; Words::KEPT],
    count: usize,
}

impl FromIterator<u16> for WordSet {
    fn from_iter<Hashes: IntoIterator<Item = u16>>(hashes: Hashes) -> Self {
        let mut set = Self::default();
        for (place, hash) in set.hashes.iter_mut().zip(hashes) {
            *place = hash;
            set.count += 1;
        }
        set
    }
}

impl WordSet {
    fn len(self) -> f32 {
        self.count as f32
    }

    fn select(self, other: Self, is_shared: bool) -> Self {
        let hashes = self.hashes[..self.count].iter().copied();
        hashes.filter(|hash| other.hashes[..other.count].contains(hash) == is_shared).collect()
    }

    fn and(self, other: Self) -> Self {
        self.select(other, true)
    }

    fn without(self, other: Self) -> Self {
        self.select(other, false)
    }

    fn likeness(self, other: Self) -> f32 {
        2.0 * self.and(other).len() / (self.len() + other.len()).max(1.0)
    }
}

/// One piece of prose or of logic.
#[derive(Clone, Copy)]
struct Feature {
    key: u64,
    weight: f32,
    is_head: bool,
    words: WordSet,
    /// The words that set it apart from similar prose beside it, if there is any.
    distinctive: Option<WordSet>,
    /// The words that no other prose of its sequence has.
    rare: WordSet,
    /// Whether each version has this prose once.
    is_landmark: bool,
    /// What it says for identity, in points, so far as it is rare.
    points: f32,
}

/// The features of a node and of all that is inside it.
pub(super) struct Profile {
    features: Vec<Feature>,
    sorted_keys: Vec<u64>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Score {
    /// A share, from 0 to 1.
    pub all: f32,
    /// The share of what is inside the node: an option without its label, a branch without its
    /// condition.
    pub body: f32,
    /// The points of the prose that was found and that is nowhere else.
    pub distinction: f32,
}

impl Profile {
    pub fn new(tree: &Tree<'_>, root: usize) -> Self {
        let feature = |index| {
            let node = tree.node(index);
            let (key, weight) = match node.kind {
                Kind::Choice | Kind::Conditional => return None,
                _ if node.text != 0 => (node.text.into(), PROSE_WEIGHT),
                _ if node.logic != 0 || !node.name.is_empty() => {
                    (tree.keys[index].own, LOGIC_WEIGHT)
                }
                _ => return None,
            };
            Some(Feature {
                key,
                weight,
                is_head: index == root,
                words: node.words.hashes().collect(),
                distinctive: None,
                rare: node.words.hashes().filter(|word| tree.is_rare(*word)).collect(),
                is_landmark: tree.landmarks[index].is_some(),
                points: tree.weight(index),
            })
        };
        let name = |index| {
            let node = Some(tree.node(index)).filter(|node| node.is_named_entry())?;
            let (key, words) = (Digest::default().name(&node.name).long(), WordSet::default());
            Some(Feature { key, words, rare: words, ..feature(index)? })
        };
        let nodes = tree.sketch.extent(root);
        let features: Vec<_> =
            nodes.clone().filter_map(feature).chain(nodes.filter_map(name)).collect();
        let mut sorted_keys: Vec<_> = features.iter().map(|feature| feature.key).collect();
        sorted_keys.sort_unstable();
        Self { features, sorted_keys }
    }

    pub fn only_prose(mut self) -> Self {
        self.features.retain(|feature| feature.weight == PROSE_WEIGHT);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.features.is_empty()
    }

    /// A bound on the steps that `discount` and `found_in` take.
    pub fn cost(&self, other: &Self) -> usize {
        1 + self.features.len()
            + other.features.len()
            + self.features.len().min(COMPARED) * other.features.len().min(COMPARED)
    }

    fn has(&self, key: u64) -> bool {
        self.sorted_keys.binary_search(&key).is_ok()
    }

    /// Whether it has instructions, and `other` has them all.
    pub fn has_its_logic_in(&self, other: &Self) -> bool {
        let mut logic = self.features.iter().filter(|it| it.weight == LOGIC_WEIGHT).peekable();
        logic.peek().is_some() && logic.all(|feature| other.has(feature.key))
    }

    /// Stops counting what it shares with an alternative: "Go west" is no evidence that an option
    /// is the former "Go north" if "Go south" stood beside that.
    pub fn discount(&mut self, alternative: &Self) {
        self.features.retain(|feature| !alternative.has(feature.key));
        for feature in self.features.iter_mut().take(COMPARED) {
            for other in alternative.features.iter().take(COMPARED) {
                if feature.words.likeness(other.words) >= FORMULA {
                    let distinctive = feature.distinctive.unwrap_or(feature.words);
                    feature.distinctive = Some(distinctive.without(other.words));
                }
            }
        }
    }

    pub fn found_in(&self, other: &Self) -> Score {
        let changed = other.features.iter().filter(|feature| !self.has(feature.key));
        let changed: Vec<_> = changed.map(|feature| feature.words).take(COMPARED).collect();
        let (mut found, mut total) = (Score::default(), Score::default());
        let mut compared = 0;
        for feature in &self.features {
            let (share, rare_share) = if other.has(feature.key) {
                (1.0, f32::from(feature.is_landmark))
            } else if compared < COMPARED {
                compared += 1;
                let shares = changed.iter().map(|words| feature.shares_in(*words));
                shares.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
            } else {
                (0.0, 0.0)
            };
            found.distinction += rare_share * feature.points;
            let in_body = if feature.is_head { 0.0 } else { feature.weight };
            found.all += share * feature.weight;
            found.body += share * in_body;
            total.all += feature.weight;
            total.body += in_body;
        }
        // No feature weighs less than logic, so the bound only makes an empty node score 0.
        let share = |found: f32, total: f32| found / total.max(LOGIC_WEIGHT);
        Score { all: share(found.all, total.all), body: share(found.body, total.body), ..found }
    }
}

impl Feature {
    /// How much of it is in some other prose, and how much that is in no other.
    fn shares_in(&self, words: WordSet) -> (f32, f32) {
        let likeness = self.words.likeness(words);
        let share = match self.distinctive {
            Some(it) if likeness >= FORMULA => it.and(words).len() / it.len().max(1.0),
            None if likeness >= CHANCE => likeness,
            _ => return (0.0, 0.0),
        };
        let rare = if self.is_landmark { 0.0 } else { self.rare.and(words).len() };
        (share, rare / self.words.len().max(words.len()))
    }
}
