//! How much of one part of a story is found in another.

use super::tree::Tree;
use crate::save::outline::Kind;

/// How many changed pieces of prose on each side are compared word by word.
const COMPARED: usize = 24;
/// A share of words that unrelated sentences have in common.
const CHANCE: f32 = 0.3;

#[derive(Clone, Copy, Default, PartialEq)]
struct WordSet([u128; 2]);

impl WordSet {
    fn len(self) -> f32 {
        (self.0[0].count_ones() + self.0[1].count_ones()) as f32
    }

    fn and(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }

    fn without(self, other: Self) -> Self {
        self.and(Self(other.0.map(|bits| !bits)))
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
    /// The words that set it apart from like prose beside it, if there is any.
    telling: Option<WordSet>,
}

/// The features of a node and of all that is inside it, in the order of their keys.
pub(super) struct Profile(Vec<Feature>);

/// Shares from 0 to 1.
#[derive(Clone, Copy, Default)]
pub(super) struct Score {
    pub all: f32,
    /// Of what is inside the node: an option without its label, a branch without its condition.
    pub body: f32,
}

impl Profile {
    pub fn new(tree: &Tree<'_>, root: usize) -> Self {
        let feature = |index| {
            let node = tree.node(index);
            let (key, weight) = match node.kind {
                Kind::Choice | Kind::Conditional => return None,
                _ if node.text != 0 => (node.text.into(), 1.0),
                _ if node.logic != 0 || !node.name.is_empty() => (tree.keys[index].own, 0.5),
                _ => return None,
            };
            let mut words = WordSet::default();
            for hash in node.words.hashes() {
                words.0[usize::from(hash / 128)] |= 1 << (hash % 128);
            }
            Some(Feature { key, weight, is_head: index == root, words, telling: None })
        };
        let mut features: Vec<_> = tree.sketch.extent(root).filter_map(feature).collect();
        features.sort_by_key(|feature| feature.key);
        Self(features)
    }

    pub fn only_prose(mut self) -> Self {
        self.0.retain(|feature| feature.weight == 1.0);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A bound on the steps that `discount` and `found_in` take.
    pub fn cost(&self, other: &Self) -> usize {
        1 + self.0.len() + other.0.len() + self.0.len().min(COMPARED) * other.0.len().min(COMPARED)
    }

    fn has(&self, key: u64) -> bool {
        self.0.binary_search_by_key(&key, |feature| feature.key).is_ok()
    }

    /// Stops counting what it shares with an alternative: "Go west" is no evidence that an option
    /// is the former "Go north" if "Go south" stood beside that.
    pub fn discount(&mut self, alternative: &Self) {
        self.0.retain(|feature| !alternative.has(feature.key));
        for feature in self.0.iter_mut().take(COMPARED) {
            for other in alternative.0.iter().take(COMPARED) {
                if feature.words.likeness(other.words) >= 0.5 {
                    let telling = feature.telling.unwrap_or(feature.words);
                    feature.telling = Some(telling.without(other.words));
                }
            }
        }
    }

    pub fn found_in(&self, other: &Self) -> Score {
        let changed = other.0.iter().filter(|feature| !self.has(feature.key));
        let changed: Vec<_> = changed.map(|feature| feature.words).take(COMPARED).collect();
        let (mut found, mut total) = (Score::default(), Score::default());
        let mut compared = 0;
        for feature in &self.0 {
            let share = if other.has(feature.key) {
                1.0
            } else if compared < COMPARED {
                compared += 1;
                changed.iter().map(|words| feature.share_in(*words)).fold(0.0, f32::max)
            } else {
                0.0
            };
            let in_body = if feature.is_head { 0.0 } else { feature.weight };
            found.all += share * feature.weight;
            found.body += share * in_body;
            total.all += feature.weight;
            total.body += in_body;
        }
        Score { all: found.all / total.all.max(0.5), body: found.body / total.body.max(0.5) }
    }
}

impl Feature {
    fn share_in(&self, words: WordSet) -> f32 {
        let likeness = self.words.likeness(words);
        match self.telling {
            _ if likeness < CHANCE => 0.0,
            Some(telling) => telling.and(words).len() / telling.len().max(1.0),
            None => likeness,
        }
    }
}
