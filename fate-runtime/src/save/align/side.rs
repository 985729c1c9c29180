//! The children of one node, in one version. Everything here names a child by its rank among them.

use std::ops::Range;

use super::likeness::Profile;
use super::tree::Tree;
use crate::save::outline::{Kind, Node};

/// Why an old node has no match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::save) enum Reason {
    Gone,
    /// Its prose is somewhere else now.
    Moved,
    Ambiguous,
}

/// An old node, and the new one that it has become.
pub(super) type Match = (usize, Result<usize, Reason>);

pub(super) type Key = fn(&Tree<'_>, usize) -> u64;

pub(super) const WHOLE: Key = |tree, node| tree.keys[node].whole;
pub(super) const SHAPE: Key = |tree, node| tree.keys[node].shape;

pub(super) struct Side<'t, 'a> {
    pub tree: &'t Tree<'a>,
    pub nodes: Vec<usize>,
    pub partners: Vec<Option<usize>>,
}

impl<'t, 'a> Side<'t, 'a> {
    pub fn new((tree, parent): (&'t Tree<'a>, usize)) -> Self {
        let nodes: Vec<_> = tree.sketch.children(parent).collect();
        Self { tree, partners: vec![None; nodes.len()], nodes }
    }

    pub fn all(&self) -> Range<usize> {
        0..self.nodes.len()
    }

    pub fn free(&self) -> Vec<usize> {
        self.all().filter(|child| self.partners[*child].is_none()).collect()
    }

    pub fn node(&self, child: usize) -> &'t Node<'a> {
        self.tree.node(self.nodes[child])
    }

    pub fn kind(&self, child: usize) -> Kind {
        self.node(child).kind
    }

    /// What no edit changes. A `foreach`'s saved index means nothing in another collection.
    pub fn identity(&self, child: usize) -> (Kind, &'t str, u32) {
        let node = self.node(child);
        let name = if node.is_named_entry() { "" } else { &node.name };
        (node.kind, name, if node.kind == Kind::ForEach { node.logic } else { 0 })
    }

    pub fn key(&self, child: usize, key: Key) -> u64 {
        key(self.tree, self.nodes[child])
    }

    pub fn keyed(&self, children: impl IntoIterator<Item = usize>, key: Key) -> Vec<(usize, u64)> {
        let keyed = children.into_iter().map(|child| (child, self.key(child, key)));
        keyed.filter(|keyed| keyed.1 != 0).collect()
    }

    pub fn profile(&self, child: usize) -> Profile {
        Profile::new(self.tree, self.nodes[child])
    }

    pub fn name_weight(&self, child: usize) -> f32 {
        self.tree.name_weight(self.nodes[child])
    }

    /// Each landmark in a child, and where it is in the other tree.
    pub fn landmarks(&self, child: usize) -> impl Iterator<Item = (usize, usize)> {
        let nodes = self.tree.sketch.extent(self.nodes[child]);
        nodes.filter_map(|node| Some((node, self.tree.landmarks[node]?)))
    }

    pub fn child_around(&self, node: usize) -> Option<usize> {
        let child = self.nodes.partition_point(|first| *first <= node).checked_sub(1)?;
        self.tree.sketch.extent(self.nodes[child]).contains(&node).then_some(child)
    }

    /// The weight of a child's landmarks that are outside `partner`, less that of those inside it.
    pub fn strayed(&self, child: usize, other: &Self, partner: usize) -> f32 {
        let home = other.tree.sketch.extent(other.nodes[partner]);
        let weight = |(here, there)| match home.contains(&there) {
            true => -self.tree.weight(here),
            false => self.tree.weight(here),
        };
        self.landmarks(child).map(weight).sum()
    }

    /// Why a child has no likely match.
    pub fn absence(&self, child: usize) -> Reason {
        if self.landmarks(child).next().is_some() { Reason::Moved } else { Reason::Gone }
    }
}
