//! Finds where a node of an old sketch is in a new one.
//!
//! A node is only ever matched with a child of its parent's match, so a place never moves into or
//! out of an option, a branch or a loop. Where evidence is lacking or conflicts, there is no match.

mod alternatives;
mod effort;
mod likeness;
mod side;
mod statements;
mod tree;
mod trellis;

use alternatives::Alternatives;
pub use effort::Effort;
use likeness::Profile;
pub(super) use side::Reason;
use statements::Statements;
use tree::Tree;
pub(super) use tree::sole_pairs;

use super::outline::{Kind, Node, Sketch};

/// If a sequence's logic has changed and it keeps less than this share of its prose, it counts as
/// rewritten, and position alone no longer identifies a statement.
const KEPT_PROSE: f32 = 0.15;

/// The outermost node around a place that has no match.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lost {
    pub kind: Kind,
    pub reason: Reason,
}

pub struct Alignment<'a> {
    old: Tree<'a>,
    new: Tree<'a>,
    /// By old node. The children of a node are matched when a place inside it is first asked for.
    matches: Vec<Option<Result<usize, Reason>>>,
    /// The share of the old prose that is still there. `None` if there was none.
    pub kept_prose: Option<f32>,
    trusts_position: bool,
}

impl<'a> Alignment<'a> {
    pub fn new(old: Sketch<'a>, new: Sketch<'a>) -> Self {
        let (mut old, mut new) = (Tree::new(old), Tree::new(new));
        old.link_landmarks(&mut new);
        let mut matches = vec![None; old.keys.len()];
        matches[0] = Some(Ok(0));
        let prose = Profile::new(&old, 0).only_prose();
        let kept_prose =
            (!prose.is_empty()).then(|| prose.found_in(&Profile::new(&new, 0).only_prose()).all);
        let trusts_position = old.keys[0].shape == new.keys[0].shape
            || old.landmarks.iter().any(Option::is_some)
            || kept_prose.is_none_or(|share| share >= KEPT_PROSE);
        Self { old, new, matches, kept_prose, trusts_position }
    }

    pub fn old_node(&self, index: usize) -> Option<&Node<'a>> {
        self.old.sketch.0.get(index)
    }

    pub fn new_node(&self, index: usize) -> &Node<'a> {
        self.new.node(index)
    }

    /// Whether a node's own prose is now on a sibling of its match.
    pub fn has_prose_beside(&self, old: usize, new: usize) -> bool {
        let parent = |node: usize| self.new.keys[node].parent;
        self.old.landmarks[old].is_some_and(|there| there != new && parent(there) == parent(new))
    }

    /// The old sketch and the new.
    pub fn sketches(&self) -> [&Sketch<'a>; 2] {
        [&self.old.sketch, &self.new.sketch]
    }

    pub fn follow(&mut self, node: usize, effort: &Effort) -> Option<usize> {
        self.old_node(node)?;
        self.find(node, effort).ok()
    }

    /// `node` must be in the old sketch.
    pub(super) fn find(&mut self, node: usize, effort: &Effort) -> Result<usize, Lost> {
        let mut path = vec![node];
        let mut outer = node;
        while self.matches[outer].is_none() {
            outer = self.old.keys[outer].parent;
            path.push(outer);
        }
        let mut found = 0;
        for (inward, &step) in path.iter().enumerate().rev() {
            let lost = |reason| Lost { kind: self.old.node(step).kind, reason };
            found = self.matches[step].unwrap_or(Err(Reason::Gone)).map_err(lost)?;
            if inward > 0 {
                self.match_children(step, found, effort);
            }
        }
        Ok(found)
    }

    fn match_children(&mut self, old: usize, new: usize, effort: &Effort) {
        let (old, new) = ((&self.old, old), (&self.new, new));
        let matches = if self.old.node(old.1).kind.holds_alternatives() {
            Alternatives::new(old, new, effort).align()
        } else {
            Statements::new(old, new, self.trusts_position, effort).align()
        };
        for (child, found) in matches {
            self.matches[child] = Some(found);
        }
    }
}
