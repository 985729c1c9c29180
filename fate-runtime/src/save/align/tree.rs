//! A sketch with the hashes and links that alignment looks things up by.

use std::collections::HashMap;
use std::hash::Hash;

use crate::save::digest::Digest;
use crate::save::outline::{Kind, Node, Sketch};
use crate::save::wire::Name;

#[derive(Clone, Copy, Default)]
pub(super) struct Keys {
    pub parent: usize,
    /// Of the node without those inside it.
    pub own: u64,
    /// Of those inside it. Zero if there are none.
    pub body: u64,
    pub whole: u64,
    /// Of the whole, without prose.
    pub shape: u64,
}

pub(super) struct Tree<'a> {
    pub sketch: Sketch<'a>,
    pub keys: Vec<Keys>,
    /// For prose that occurs once in this tree and once in the other, where it is in the other.
    pub landmarks: Vec<Option<usize>>,
    /// How many of its nodes have each of the longest words.
    word_counts: HashMap<u16, usize>,
    /// How many of its nodes have each name. The old tree keeps those that the new one has once.
    name_counts: HashMap<Name<'a>, usize>,
}

// Weights are points of evidence, on the scale of those in `statements`.

/// That of a paragraph, besides a point for each of its longest words.
const PARAGRAPH: f32 = 4.0;
/// That of a word in a label, after the first two. "Go on" is in any story.
const LABEL_WORD: f32 = 0.75;
/// That of the only visit to a sequence: as much as the shortest paragraph.
const NAME: f32 = 5.0;
/// That of the name of an entry: as much as the longest paragraph.
const ENTRY_NAME: f32 = 10.0;

impl<'a> Tree<'a> {
    pub fn new(sketch: Sketch<'a>) -> Self {
        let mut keys = vec![Keys::default(); sketch.0.len()];
        for (index, node) in sketch.0.iter().enumerate().rev() {
            let mut shape = Digest::default();
            shape.number(node.kind as u64).number(node.logic.into()).name(&node.name);
            let own = { shape }.number(node.text.into()).long();
            let mut body = Digest::default();
            for child in sketch.children(index) {
                keys[child].parent = index;
                body.number(keys[child].whole);
                shape.number(keys[child].shape);
            }
            let whole = { body }.number(own).long();
            keys[index] = Keys { parent: 0, own, body: body.long(), whole, shape: shape.long() };
        }
        let (mut word_counts, mut name_counts) = (HashMap::new(), HashMap::new());
        for node in &sketch.0 {
            node.words.hashes().for_each(|word| *word_counts.entry(word).or_default() += 1);
            if !node.name.is_empty() {
                *name_counts.entry(node.name.clone()).or_default() += 1;
            }
        }
        Self { landmarks: vec![None; keys.len()], word_counts, name_counts, sketch, keys }
    }

    pub fn node(&self, index: usize) -> &Node<'a> {
        &self.sketch.0[index]
    }

    pub fn link_landmarks(&mut self, other: &mut Self) {
        let prose = |tree: &Self| {
            let nodes = tree.sketch.0.iter().enumerate();
            let nodes = nodes.filter(|(_, node)| node.text != 0 && node.kind != Kind::Choice);
            nodes.map(|(index, node)| (index, node.text)).collect::<Vec<_>>()
        };
        let names = |tree: &Self| {
            let nodes = tree.sketch.0.iter().enumerate().filter(|it| it.1.is_named_entry());
            nodes.map(|(index, node)| (index, node.name.clone())).collect::<Vec<_>>()
        };
        let named = sole_pairs(names(self), names(other));
        for (here, there) in sole_pairs(prose(self), prose(other)).into_iter().chain(named) {
            self.landmarks[here] = Some(there);
            other.landmarks[there] = Some(here);
        }
        let is_sole = |name: &Name<'a>| other.name_counts.get(name) == Some(&1);
        self.name_counts.retain(|name, _| is_sole(name));
    }

    /// What a node's prose says for its identity, if no other node has that prose.
    pub fn weight(&self, index: usize) -> f32 {
        let node = self.node(index);
        let words = node.words.hashes().count();
        match node.kind {
            _ if node.is_named_entry() => ENTRY_NAME,
            Kind::Paragraph | Kind::Prompt | Kind::Assertion => PARAGRAPH + words.max(1) as f32,
            _ => LABEL_WORD * words.saturating_sub(2) as f32,
        }
    }

    /// What a node's name says for its identity. Only the old tree knows.
    pub fn name_weight(&self, index: usize) -> f32 {
        if self.name_counts.get(&self.node(index).name) == Some(&1) { NAME } else { 0.0 }
    }

    pub fn is_rare(&self, word: u16) -> bool {
        self.word_counts.get(&word) == Some(&1)
    }
}

/// The items of each side that have one key, for every key that both sides have, in old order.
pub(super) fn groups<K: Hash + Eq>(
    old: impl IntoIterator<Item = (usize, K)>,
    new: impl IntoIterator<Item = (usize, K)>,
) -> Vec<(Vec<usize>, Vec<usize>)> {
    let mut places = HashMap::new();
    let mut groups: Vec<(Vec<usize>, Vec<usize>)> = Vec::new();
    for (item, key) in old {
        let place = *places.entry(key).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Default::default());
        }
        groups[place].0.push(item);
    }
    for (item, key) in new {
        if let Some(place) = places.get(&key) {
            groups[*place].1.push(item);
        }
    }
    groups.retain(|group| !group.1.is_empty());
    groups
}

/// The pairs of items that share a key which no other item has.
pub(in crate::save) fn sole_pairs<K: Hash + Eq>(
    old: impl IntoIterator<Item = (usize, K)>,
    new: impl IntoIterator<Item = (usize, K)>,
) -> Vec<(usize, usize)> {
    let sole = |(old, new): (Vec<_>, Vec<_>)| match (&old[..], &new[..]) {
        ([old], [new]) => Some((*old, *new)),
        _ => None,
    };
    groups(old, new).into_iter().filter_map(sole).collect()
}
