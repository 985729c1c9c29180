//! A sketch with the hashes and links that alignment looks things up by.

use std::collections::HashMap;
use std::hash::Hash;

use crate::save::digest::Digest;
use crate::save::outline::{Kind, Node, Sketch};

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
    /// Whether the other tree has a node's prose at least as often as this one has.
    pub is_kept: Vec<bool>,
}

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
        Self { landmarks: vec![None; keys.len()], is_kept: vec![false; keys.len()], sketch, keys }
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
        for (here, there) in groups(prose(self), prose(other)) {
            here.iter().for_each(|node| self.is_kept[*node] = there.len() >= here.len());
            if let (&[here], &[there]) = (&here[..], &there[..]) {
                self.landmarks[here] = Some(there);
                other.landmarks[there] = Some(here);
            }
        }
    }

    /// Whether most landmarks of `node` are outside `partner` in the other tree.
    pub fn strays(&self, node: usize, other: &Self, partner: usize) -> bool {
        let home = other.sketch.extent(partner);
        let landmarks = self.landmarks[self.sketch.extent(node)].iter().flatten();
        landmarks.map(|there| if home.contains(there) { -1 } else { 1 }).sum::<i64>() > 0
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
pub(super) fn sole_pairs<K: Hash + Eq>(
    old: impl IntoIterator<Item = (usize, K)>,
    new: impl IntoIterator<Item = (usize, K)>,
) -> Vec<(usize, usize)> {
    let sole = |(old, new): (Vec<_>, Vec<_>)| match (&old[..], &new[..]) {
        ([old], [new]) => Some((*old, *new)),
        _ => None,
    };
    groups(old, new).into_iter().filter_map(sole).collect()
}
