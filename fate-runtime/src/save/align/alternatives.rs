//! Pairs the options of a choice, the branches of a conditional, or the sites of a sequence. Their
//! order says little about which is which, so each is known by its head or by its body.

use std::ops::Range;

use super::effort::Effort;
use super::likeness::Score;
use super::side::{Key, Match, Reason, SHAPE, Side, WHOLE};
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
/// Identifies one that has kept its neighbours or its head. It is a little less than half, because
/// what alternatives share with each other is not counted.
const IN_PLACE: f32 = 0.45;
/// The same by its body alone, which must make up for a label that says nothing.
const BODY_IN_PLACE: f32 = 0.7;
/// Identifies an option that has kept neither. Reordering options is common, so this is only just
/// above [`RELATED`].
const MOVED: f32 = 0.6;
/// With a candidate this good, a refusal says "ambiguous" and not "gone". It only picks the message,
/// so it is below every score that pairs nodes by their likeness.
const PLAUSIBLE: f32 = 0.4;
/// How far from its former rank among the changed nodes a changed node is looked for. This keeps
/// the work linear when a whole block is rewritten.
const REACH: usize = 40;
/// The steps charged for the bookkeeping of one child, besides those for comparing it.
const OVERHEAD: usize = 16;

const BODY: Key = |tree, node| tree.keys[node].body;
const LABEL: Key = |tree, node| tree.node(node).text.into();
/// A label with its conditions, or a condition.
const HEAD: Key = |tree, index| match tree.node(index) {
    node if node.text == 0 && node.logic == 0 && node.name.is_empty() => 0,
    _ => tree.keys[index].own,
};

/// Runs of unmatched children that have the same neighbours in both versions.
type Gap = (Range<usize>, Range<usize>);

pub(super) struct Alternatives<'t, 'a> {
    old: Side<'t, 'a>,
    new: Side<'t, 'a>,
    /// For each changed child, how it scores with the changed children of the other side.
    old_scores: Vec<Vec<(usize, Score)>>,
    new_scores: Vec<Vec<(usize, Score)>>,
    parent: Kind,
    effort: &'t Effort,
}

impl<'t, 'a> Alternatives<'t, 'a> {
    pub fn new(old: (&'t Tree<'a>, usize), new: (&'t Tree<'a>, usize), effort: &'t Effort) -> Self {
        let (parent, old, new) = (old.0.node(old.1).kind, Side::new(old), Side::new(new));
        let [old_scores, new_scores] = [&old, &new].map(|side| vec![Vec::new(); side.nodes.len()]);
        Self { old, new, old_scores, new_scores, parent, effort }
    }

    pub fn align(mut self) -> Vec<Match> {
        self.pair_named();
        self.pair_unchanged();
        if self.score_changed() {
            self.pair_changed();
        }
        let found = |child: usize| match self.old.partners[child] {
            Some(partner) => Ok(self.new.nodes[partner]),
            None => Err(self.reason(child)),
        };
        self.old.all().map(|child| (self.old.nodes[child], found(child))).collect()
    }

    /// A name says more than anything else.
    fn pair_named(&mut self) {
        let names = |side: &Side<'t, 'a>| {
            let named = side.all().filter(|child| side.node(*child).is_named_entry());
            named.map(|child| (child, &side.node(child).name)).collect::<Vec<_>>()
        };
        sole_pairs(names(&self.old), names(&self.new))
            .into_iter()
            .for_each(|it| self.pair(it.0, it.1));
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
        let alternatives: Vec<_> = self.old.all().map(|child| self.old.profile(child)).collect();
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
                    self.old_scores[old].push((new_free[near], score));
                    self.new_scores[new_free[near]].push((old, score));
                }
            }
        }
        true
    }

    fn pair_changed(&mut self) {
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
            if !self.is_claimed(old, new, &[HEAD, LABEL]) && !self.has_only_logic(old, new) {
                self.pair(old, new);
            }
        }
        self.pair_alike();
        if self.parent == Kind::Sites {
            self.gaps().iter().for_each(|gap| self.pair_sites_in_order(gap));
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

    /// Pairs children that are clearly more like each other than like any other.
    fn pair_alike(&mut self) {
        let mut homes = vec![0..0; self.old.nodes.len()];
        for (old, new) in self.gaps() {
            homes[old].fill(new);
        }
        for old in self.old.free() {
            let scores = self.old_scores[old].iter().copied();
            let free = scores.filter(|(new, _)| self.new.partners[*new].is_none());
            if let Some((new, score)) = free.max_by(|a, b| a.1.all.total_cmp(&b.1.all))
                && self.suffices((old, new), score, homes[old].contains(&new))
                && self.rivals(old, new).all(|rival| rival.all + LEAD <= score.all)
                && !self.is_claimed(old, new, &[HEAD, LABEL, BODY])
                && !self.strays(old, new)
                && !self.has_only_logic(old, new)
            {
                self.pair(old, new);
            }
        }
    }

    fn suffices(&self, (old, new): (usize, usize), score: Score, is_in_place: bool) -> bool {
        let keeps_head = self.old.key(old, HEAD) == self.new.key(new, HEAD);
        match self.old.kind(old) {
            // Short branches under different conditions are often worded alike.
            Kind::Arm if !keeps_head => score.body >= NEARLY_ALL,
            _ if is_in_place || keeps_head => score.all >= IN_PLACE || score.body >= BODY_IN_PLACE,
            _ => score.all >= MOVED || score.body >= NEARLY_ALL,
        }
    }

    /// Pairs the first with the first and so on, if that suits every one of them.
    fn pair_sites_in_order(&mut self, gap: &Gap) {
        let pairs = gap.0.clone().zip(gap.1.clone());
        let is_copy = |(old, new)| self.old.key(old, WHOLE) == self.new.key(new, WHOLE);
        let suits = |(old, new)| {
            let keeps_label = self.old.key(old, LABEL) == self.new.key(new, LABEL);
            (keeps_label || self.old.kind(old) == Kind::Vary) && !self.is_contradicted(old, new)
        };
        if gap.0.len() == gap.1.len() && (pairs.clone().all(is_copy) || pairs.clone().all(suits)) {
            pairs.for_each(|(old, new)| self.pair(old, new));
        }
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
        let (was, is) = (self.old.node(old), self.new.node(new));
        let are_named_apart = was.is_named_entry() && is.is_named_entry() && was.name != is.name;
        self.old.identity(old) == self.new.identity(new) && !are_named_apart
    }

    fn pair(&mut self, old: usize, new: usize) {
        if self.old.partners[old].or(self.new.partners[new]).is_none() && self.fits(old, new) {
            self.old.partners[old] = Some(new);
            self.new.partners[new] = Some(old);
        }
    }

    fn score(&self, old: usize, new: usize) -> Score {
        let scores = &self.old_scores[old];
        scores.iter().find(|score| score.0 == new).map(|score| score.1).unwrap_or_default()
    }

    /// The scores of either with the other unmatched children.
    fn rivals(&self, old: usize, new: usize) -> impl Iterator<Item = Score> {
        let for_old = self.old_scores[old].iter();
        let for_old = for_old.filter(move |it| it.0 != new && self.new.partners[it.0].is_none());
        let for_new = self.new_scores[new].iter();
        let for_new = for_new.filter(move |it| it.0 != old && self.old.partners[it.0].is_none());
        for_old.chain(for_new).map(|rival| rival.1)
    }

    fn is_outscored(&self, old: usize, new: usize, part: fn(Score) -> f32) -> bool {
        let own = part(self.score(old, new));
        self.rivals(old, new).any(|rival| part(rival) > RELATED.max(own + LEAD))
    }

    fn strays(&self, old: usize, new: usize) -> bool {
        self.old.strayed(old, &self.new, new).max(self.new.strayed(new, &self.old, old)) > 0.0
    }

    /// Whether an option has another label and another place, and no prose in its body. Its
    /// instructions alone do not tell it from a sibling: their numbers may have changed too.
    fn has_only_logic(&self, old: usize, new: usize) -> bool {
        let (was, is) = (self.old.node(old), self.new.node(new));
        let mut body = self.old.tree.sketch.extent(self.old.nodes[old]).skip(1);
        let rank = |side: &Side<'_, '_>, child| {
            side.partners[..child].iter().filter(|it| it.is_none()).count()
        };
        self.parent == Kind::Choice
            && !was.words.hashes().any(|word| is.words.hashes().any(|other| other == word))
            && body.all(|node| self.old.tree.node(node).text == 0)
            && rank(&self.old, old) != rank(&self.new, new)
    }

    fn is_contradicted(&self, old: usize, new: usize) -> bool {
        self.is_claimed(old, new, &[LABEL])
            || self.is_outscored(old, new, |score| score.all)
            || self.strays(old, new)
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
        !self.effort.spend(self.old.nodes.len() + self.new.nodes.len())
            || parts.iter().any(is_claimed)
    }

    fn reason(&self, old: usize) -> Reason {
        let is_plausible = |&(new, score): &(usize, Score)| {
            self.new.partners[new].is_none() && score.all >= PLAUSIBLE && self.fits(old, new)
        };
        match self.old_scores[old].iter().any(is_plausible) {
            true => Reason::Ambiguous,
            false => self.old.absence(old),
        }
    }
}
