//! Pairs the children of two nodes that are known to be the same, strongest evidence first.

use std::ops::Range;

use super::effort::Effort;
use super::likeness::{Profile, Score};
use super::tree::{Tree, groups, sole_pairs};
use crate::save::outline::Kind;

// A score is the share of an old node that is found in a new one, from 0 to 1. The less there is
// besides the score to identify a node, the higher the score must be.

/// By how much one score must lead another to count as better: one paragraph in five.
const LEAD: f32 = 0.2;
/// A score that unrelated prose does not reach, so a rival above it must be taken seriously.
const RELATED: f32 = 0.55;
/// Identifies a node on its own, wherever it now is: no more than a [`LEAD`] is missing.
const NEARLY_ALL: f32 = 0.8;
/// Identifies a statement that still has the same neighbours: half of it is left.
const STATEMENT_IN_PLACE: f32 = 0.5;
/// Identifies an option or branch that has kept its neighbours or its head. It is a little less than
/// for a statement, because what alternatives share with each other is not counted.
const ALTERNATIVE_IN_PLACE: f32 = 0.45;
/// The same by its body alone, which must make up for a label that says nothing.
const BODY_IN_PLACE: f32 = 0.7;
/// Identifies an option that has kept neither. Reordering options is common, so this is only just
/// above [`RELATED`].
const MOVED_ALTERNATIVE: f32 = 0.6;
/// With a candidate this good, a refusal says "ambiguous" and not "gone". It only picks the message,
/// so it is below every score that pairs nodes by their likeness.
const PLAUSIBLE: f32 = 0.4;
/// How far from its former rank among the changed nodes a changed node is looked for. This keeps
/// the work linear when a whole block is rewritten.
const REACH: usize = 40;
/// The steps charged for the bookkeeping of one child, besides those for comparing it.
const OVERHEAD: usize = 16;

/// Why an old node has no match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::save) enum Reason {
    Gone,
    /// Its prose is in another block now.
    Moved,
    Ambiguous,
}

/// The children on one side. Everything here names a child by its rank among them.
struct Side<'t, 'a> {
    tree: &'t Tree<'a>,
    nodes: Vec<usize>,
    partners: Vec<Option<usize>>,
    /// For a changed child, how it scores with the changed children of the other side.
    scores: Vec<Vec<(usize, Score)>>,
}

type Key = fn(&Tree<'_>, usize) -> u64;

const WHOLE: Key = |tree, node| tree.keys[node].whole;
const SHAPE: Key = |tree, node| tree.keys[node].shape;
const BODY: Key = |tree, node| tree.keys[node].body;
const LABEL: Key = |tree, node| tree.node(node).text.into();
/// A label with its conditions, a condition, or a statement without those inside it.
const HEAD: Key = |tree, index| match tree.node(index) {
    node if node.text == 0 && node.logic == 0 && node.name.is_empty() => 0,
    _ => tree.keys[index].own,
};

impl<'t, 'a> Side<'t, 'a> {
    fn new((tree, parent): (&'t Tree<'a>, usize)) -> Self {
        let nodes: Vec<_> = tree.sketch.children(parent).collect();
        Self { tree, partners: vec![None; nodes.len()], scores: vec![vec![]; nodes.len()], nodes }
    }

    fn all(&self) -> Range<usize> {
        0..self.nodes.len()
    }

    fn free(&self) -> Vec<usize> {
        self.all().filter(|child| self.partners[*child].is_none()).collect()
    }

    fn kind(&self, child: usize) -> Kind {
        self.tree.node(self.nodes[child]).kind
    }

    fn key(&self, child: usize, key: Key) -> u64 {
        key(self.tree, self.nodes[child])
    }

    fn keyed(&self, children: impl IntoIterator<Item = usize>, key: Key) -> Vec<(usize, u64)> {
        let keyed = children.into_iter().map(|child| (child, self.key(child, key)));
        keyed.filter(|keyed| keyed.1 != 0).collect()
    }

    /// The nodes of some neighbouring children, at least one.
    fn extent(&self, children: &Range<usize>) -> Range<usize> {
        self.nodes[children.start]..self.tree.sketch.extent(self.nodes[children.end - 1]).end
    }

    fn profile(&self, child: usize) -> Profile {
        Profile::new(self.tree, self.nodes[child])
    }
}

/// Runs of unmatched children that have the same neighbours in both versions.
type Gap = (Range<usize>, Range<usize>);

pub(super) struct Siblings<'t, 'a> {
    old: Side<'t, 'a>,
    new: Side<'t, 'a>,
    parent: Kind,
    /// Whether they are statements that differ in nothing but prose.
    keeps_logic: bool,
    effort: &'t Effort,
}

impl<'t, 'a> Siblings<'t, 'a> {
    pub fn new(old: (&'t Tree<'a>, usize), new: (&'t Tree<'a>, usize), effort: &'t Effort) -> Self {
        let parent = old.0.node(old.1).kind;
        let keeps_logic =
            !parent.holds_alternatives() && SHAPE(old.0, old.1) == SHAPE(new.0, new.1);
        Self { parent, keeps_logic, old: Side::new(old), new: Side::new(new), effort }
    }

    /// Each old child, with its match or the reason why it has none.
    pub fn align(mut self, trusts_position: bool) -> Vec<(usize, Result<usize, Reason>)> {
        self.pair_unchanged();
        if self.score_changed() {
            if self.parent.holds_alternatives() {
                self.pair_alternatives();
            } else {
                self.pair_statements(trusts_position);
            }
        }
        let found = |child: usize| match self.old.partners[child] {
            Some(partner) => Ok(self.new.nodes[partner]),
            None => Err(self.reason(child)),
        };
        self.old.all().map(|child| (self.old.nodes[child], found(child))).collect()
    }

    fn pair_unchanged(&mut self) {
        let old = self.old.keyed(self.old.all(), WHOLE);
        let new = self.new.keyed(self.new.all(), WHOLE);
        let is_unedited = old == new;
        for (old, new) in groups(old, new) {
            // Which of two equal options, branches or lambdas is taken makes no difference.
            let are_alike =
                matches!(self.old.kind(old[0]), Kind::Option | Kind::Arm | Kind::Lambda);
            if old.len() == new.len() && (old.len() == 1 || is_unedited || are_alike) {
                old.into_iter().zip(new).for_each(|(old, new)| self.pair(old, new));
            }
        }
    }

    /// Scores the unmatched old children against the new ones. False if either side has none, or
    /// if the effort runs out.
    fn score_changed(&mut self) -> bool {
        let (old_free, new_free) = (self.old.free(), self.new.free());
        if old_free.is_empty() || new_free.is_empty() {
            return false;
        }
        let candidates: Vec<_> = new_free.iter().map(|child| self.new.profile(*child)).collect();
        let alternatives = if self.parent.holds_alternatives() { self.old.all() } else { 0..0 };
        let alternatives: Vec<_> = alternatives.map(|child| self.old.profile(child)).collect();
        let reach = REACH + old_free.len().abs_diff(new_free.len());
        for (rank, &old) in old_free.iter().enumerate() {
            let mut profile = self.old.profile(old);
            for (_, alternative) in alternatives.iter().enumerate().filter(|other| other.0 != old) {
                if !self.effort.spend(profile.cost(alternative)) {
                    return false;
                }
                profile.discount(alternative);
            }
            for near in rank.saturating_sub(reach)..new_free.len().min(rank + reach + 1) {
                if !self.effort.spend(profile.cost(&candidates[near]) + OVERHEAD) {
                    return false;
                }
                let score = profile.found_in(&candidates[near]);
                if score.all > 0.0 {
                    self.old.scores[old].push((new_free[near], score));
                    self.new.scores[new_free[near]].push((old, score));
                }
            }
        }
        true
    }

    fn pair_alternatives(&mut self) {
        for key in [HEAD, LABEL] {
            let old = self.old.keyed(self.old.all(), key);
            for (old, new) in sole_pairs(old, self.new.keyed(self.new.all(), key)) {
                let has_lost_body =
                    self.old.key(old, BODY) != 0 && self.is_claimed(old, new, &[BODY]);
                if !has_lost_body && !self.is_outscored(old, new, |score| score.body) {
                    self.pair(old, new);
                }
            }
        }
        let old = self.old.keyed(self.old.free(), BODY);
        for (old, new) in sole_pairs(old, self.new.keyed(self.new.free(), BODY)) {
            if !self.is_claimed(old, new, &[HEAD, LABEL]) {
                self.pair(old, new);
            }
        }
        self.pair_alike(|this, (old, new), score, is_in_place| {
            let keeps_head = this.old.key(old, HEAD) == this.new.key(new, HEAD);
            match this.old.kind(old) {
                // Short branches under different conditions are often worded alike.
                Kind::Arm if !keeps_head => score.body >= NEARLY_ALL,
                _ if is_in_place || keeps_head => {
                    score.all >= ALTERNATIVE_IN_PLACE || score.body >= BODY_IN_PLACE
                }
                _ => score.all >= MOVED_ALTERNATIVE || score.body >= NEARLY_ALL,
            }
        });
        if self.parent == Kind::Sites {
            for gap in self.gaps() {
                self.pair_in_order(&gap, |this, old, new| {
                    this.old.kind(old) == Kind::Vary
                        || this.old.key(old, LABEL) == this.new.key(new, LABEL)
                });
            }
        }
        self.pair_reworded_options();
    }

    /// When every label is new, as after a translation, pairs the options that their logic alone
    /// tells apart.
    fn pair_reworded_options(&mut self) {
        let labels = (self.old.keyed(self.old.all(), LABEL), self.new.keyed(self.new.all(), LABEL));
        let old = self.old.keyed(self.old.all(), SHAPE);
        let new = self.new.keyed(self.new.all(), SHAPE);
        if self.parent == Kind::Choice && old == new && groups(labels.0, labels.1).is_empty() {
            for (old, new) in sole_pairs(old, new) {
                if !self.is_contradicted(old, new) {
                    self.pair(old, new);
                }
            }
        }
    }

    fn pair_statements(&mut self, trusts_position: bool) {
        self.pair_alike(|_, _, score, _| score.all >= NEARLY_ALL);
        let mut left = usize::MAX;
        while self.old.free().len() < left && self.effort.spend(self.old.nodes.len() * OVERHEAD) {
            left = self.old.free().len();
            for key in [WHOLE, HEAD] {
                self.gaps().iter().for_each(|gap| self.pair_equals(gap, key));
            }
            if trusts_position {
                // Where only prose has changed, order says more than a few words in common do.
                for gap in self.gaps() {
                    self.pair_in_order(&gap, |this, old, new| {
                        this.old.key(old, SHAPE) == this.new.key(new, SHAPE)
                    });
                }
            }
            self.pair_alike(|_, _, score, is_in_place| {
                score.all >= if is_in_place { STATEMENT_IN_PLACE } else { NEARLY_ALL }
            });
            if trusts_position && self.old.free().len() == left {
                self.gaps().iter().for_each(|gap| self.pair_by_position(gap));
            }
        }
    }

    /// Pairs children that have the same key, in order, if the gap has as many of them as it had.
    fn pair_equals(&mut self, gap: &Gap, key: Key) {
        // If some of its prose has left the gap, it may be the neighbours that have moved.
        let home = self.new.extent(&gap.1);
        let mut landmarks = self.old.tree.landmarks[self.old.extent(&gap.0)].iter().flatten();
        if landmarks.any(|there| !home.contains(there)) {
            return;
        }
        let (old, new) = (self.old.keyed(gap.0.clone(), key), self.new.keyed(gap.1.clone(), key));
        for (old, new) in groups(old, new) {
            let pairs = old.iter().copied().zip(new.iter().copied());
            let is_copy = |(old, new)| self.old.key(old, WHOLE) == self.new.key(new, WHOLE);
            let is_sole = || old.len() == 1 && !self.is_outscored(old[0], new[0], |it| it.all);
            if old.len() == new.len() && (pairs.clone().all(is_copy) || is_sole()) {
                pairs.for_each(|(old, new)| self.pair(old, new));
            }
        }
    }

    /// Pairs children that are clearly more like each other than like any other.
    fn pair_alike(&mut self, suffices: impl Fn(&Self, (usize, usize), Score, bool) -> bool) {
        let mut homes = vec![0..0; self.old.nodes.len()];
        for (old, new) in self.gaps() {
            homes[old].fill(new);
        }
        for old in self.old.free() {
            let scores = self.old.scores[old].iter().copied();
            let free = scores.filter(|(new, _)| self.new.partners[*new].is_none());
            if let Some((new, score)) = free.max_by(|a, b| a.1.all.total_cmp(&b.1.all))
                && suffices(self, (old, new), score, homes[old].contains(&new))
                && self.rivals(old, new).all(|rival| rival.all + LEAD <= score.all)
                && !self.is_claimed(old, new, &[HEAD, LABEL, BODY])
                && !self.strays(old, new)
            {
                self.pair(old, new);
            }
        }
    }

    fn pair_by_position(&mut self, gap: &Gap) {
        // A loop's counters mean nothing to a loop that shares neither its test nor its contents.
        let suits = |this: &Self, old, new| {
            this.old.kind(old) != Kind::Loop
                || this.old.key(old, HEAD) == this.new.key(new, HEAD)
                || this.score(old, new).all >= LEAD
        };
        let shapes = (self.old.keyed(gap.0.clone(), SHAPE), self.new.keyed(gap.1.clone(), SHAPE));
        let is_shuffled = sole_pairs(shapes.0, shapes.1)
            .iter()
            .any(|(old, new)| old - gap.0.start != new - gap.1.start);
        if !is_shuffled && self.pair_in_order(gap, suits) {
            return;
        }
        let kinds = |side: &Side<'_, '_>, run: &Range<usize>| {
            run.clone().map(|child| (child, side.kind(child))).collect::<Vec<_>>()
        };
        // One pair at a time, the largest first: it divides the gap for the others.
        let sole = sole_pairs(kinds(&self.old, &gap.0), kinds(&self.new, &gap.1)).into_iter();
        let sole = sole.filter(|&(old, new)| {
            self.old.kind(old) != Kind::Other
                && self.fits(old, new)
                && suits(self, old, new)
                && !self.is_contradicted(old, new)
        });
        if let Some((old, new)) = sole.max_by_key(|(old, _)| self.old.kind(*old)) {
            self.pair(old, new);
        }
    }

    /// Pairs the first with the first and so on, if that suits every one of them.
    fn pair_in_order(&mut self, gap: &Gap, suits: impl Fn(&Self, usize, usize) -> bool) -> bool {
        let pairs = gap.0.clone().zip(gap.1.clone());
        let is_copy = |(old, new)| self.old.key(old, WHOLE) == self.new.key(new, WHOLE);
        let suits = |(old, new)| {
            self.fits(old, new) && suits(self, old, new) && !self.is_contradicted(old, new)
        };
        let agrees =
            gap.0.len() == gap.1.len() && (pairs.clone().all(is_copy) || pairs.clone().all(suits));
        if agrees {
            pairs.for_each(|(old, new)| self.pair(old, new));
        }
        agrees
    }

    fn gaps(&self) -> Vec<Gap> {
        let pairs = self.old.all().filter_map(|old| Some((old, self.old.partners[old]?)));
        let mut gaps = Vec::new();
        let mut starts = (0, 0);
        for (old, new) in pairs.chain([(self.old.nodes.len(), self.new.nodes.len())]) {
            let is_free = |child: usize| self.new.partners[child].is_none();
            if starts.0 < old && starts.1 < new && (starts.1..new).all(is_free) {
                gaps.push((starts.0..old, starts.1..new));
            }
            starts = (old + 1, new + 1);
        }
        gaps
    }

    fn fits(&self, old: usize, new: usize) -> bool {
        let old = self.old.tree.node(self.old.nodes[old]);
        let new = self.new.tree.node(self.new.nodes[new]);
        // A loop's saved index means nothing in another collection.
        let keeps_collection = old.kind != Kind::ForEach || old.logic == new.logic;
        old.kind == new.kind && old.name == new.name && keeps_collection
    }

    fn pair(&mut self, old: usize, new: usize) {
        if self.old.partners[old].or(self.new.partners[new]).is_none() && self.fits(old, new) {
            self.old.partners[old] = Some(new);
            self.new.partners[new] = Some(old);
        }
    }

    fn score(&self, old: usize, new: usize) -> Score {
        let scores = &self.old.scores[old];
        scores.iter().find(|score| score.0 == new).map(|score| score.1).unwrap_or_default()
    }

    /// The scores of either with the other unmatched children. A child of another kind is a rival
    /// only in the new version, where the old one may have been wrapped in it.
    fn rivals(&self, old: usize, new: usize) -> impl Iterator<Item = Score> {
        let is_free = |side: &Side<'_, '_>, child: usize| side.partners[child].is_none();
        // If only prose has changed, nothing has been wrapped.
        let could_be = move |side: &Side<'_, '_>, child: usize| {
            !self.keeps_logic || side.key(child, SHAPE) == self.old.key(old, SHAPE)
        };
        let for_old = self.old.scores[old].iter().filter(move |&&(it, _)| {
            it != new && is_free(&self.new, it) && could_be(&self.new, it)
        });
        let for_new = self.new.scores[new].iter().filter(move |&&(it, _)| {
            let is_alike = self.old.kind(it) == self.old.kind(old) && could_be(&self.old, it);
            it != old && is_free(&self.old, it) && is_alike
        });
        for_old.chain(for_new).map(|rival| rival.1)
    }

    fn is_outscored(&self, old: usize, new: usize, part: fn(Score) -> f32) -> bool {
        let own = part(self.score(old, new));
        self.rivals(old, new).any(|rival| part(rival) > RELATED.max(own + LEAD))
    }

    fn strays(&self, old: usize, new: usize) -> bool {
        let (old, new) = (self.old.nodes[old], self.new.nodes[new]);
        self.old.tree.strays(old, self.new.tree, new)
            || self.new.tree.strays(new, self.old.tree, old)
    }

    fn is_contradicted(&self, old: usize, new: usize) -> bool {
        let has_moved = self.old.tree.is_kept[self.old.nodes[old]]
            && self.old.key(old, LABEL) != self.new.key(new, LABEL);
        has_moved || self.is_outscored(old, new, |score| score.all) || self.strays(old, new)
    }

    /// Whether the two differ in a part that one of them shares with another unmatched alternative.
    fn is_claimed(&self, old: usize, new: usize, parts: &[Key]) -> bool {
        let is_on = |side: &Side<'_, '_>, key: Key, value: u64| {
            side.all().any(|child| side.partners[child].is_none() && side.key(child, key) == value)
        };
        let is_claimed = |&key: &Key| {
            let (was, is) = (self.old.key(old, key), self.new.key(new, key));
            was != is && (is_on(&self.new, key, was) || is_on(&self.old, key, is))
        };
        self.parent.holds_alternatives()
            && (!self.effort.spend(self.old.nodes.len() + self.new.nodes.len())
                || parts.iter().any(is_claimed))
    }

    fn reason(&self, old: usize) -> Reason {
        let node = self.old.nodes[old];
        let is_free = |new: usize| self.new.partners[new].is_none();
        let candidates = self.old.scores[old].iter().filter(|(new, _)| is_free(*new));
        if candidates.into_iter().any(|(new, score)| score.all >= PLAUSIBLE && self.fits(old, *new))
        {
            Reason::Ambiguous
        } else if self.old.tree.landmarks[self.old.tree.sketch.extent(node)]
            .iter()
            .any(Option::is_some)
        {
            Reason::Moved
        } else {
            Reason::Gone
        }
    }
}
