//! Pairs the statements of two versions of a block.
//!
//! Stories repeat themselves, so no one kind of evidence decides. This file scores what each pair
//! of statements holds, and [`trellis`] adds their neighbours and the order of the whole block.

use std::collections::{BTreeSet, HashMap};

use super::effort::Effort;
use super::likeness::Profile;
use super::side::{Match, Reason, SHAPE, Side, WHOLE};
use super::tree::{Tree, sole_pairs};
use super::trellis::{self, Candidate, Leader};
use crate::save::outline::Kind;

// Scores are points of evidence. A twin scores `LIKENESS + UNCHANGED` at most.

/// For holding all that the old statement held, however often the story says it.
const LIKENESS: f32 = 2.0;
/// For not differing at all.
const UNCHANGED: f32 = 3.0;
/// For differing in prose alone.
const SAME_LOGIC: f32 = 1.0;
/// The most that words of its own can add. It pays for moving a statement both ways.
const DISTINCTION: f32 = 16.0;
/// By how much a match must lead every other reading. One unchanged neighbour is just enough.
const LEAD: f32 = 2.0;
/// The same for a rewrite, which has only its place to go by. It takes both neighbours.
const REWRITE_LEAD: f32 = 4.0;
/// Words of its own that weigh this much, such as one paragraph, refute a match if they are
/// somewhere else. A short label never does.
const STRAYED: f32 = 4.0;
/// The share of a visit or an extra instruction that is in its name and not in its arguments.
const NAME: f32 = 0.75;
/// How many changed statements of its kind are tried, each way from where its neighbours are.
const REACH: usize = 12;

pub(super) struct Statements<'t, 'a> {
    old: Side<'t, 'a>,
    new: Side<'t, 'a>,
    /// The pairs that are equal, and unlike all others.
    anchors: Vec<(usize, usize)>,
    /// Whether one with nothing in common may be taken for a rewrite.
    trusts_position: bool,
    effort: &'t Effort,
}

/// What two statements say of each other.
#[derive(Clone, Copy)]
struct Evidence {
    score: f32,
    /// Whether a reader could take one for the other.
    is_alike: bool,
}

impl<'t, 'a> Statements<'t, 'a> {
    pub fn new(
        old: (&'t Tree<'a>, usize),
        new: (&'t Tree<'a>, usize),
        trusts_position: bool,
        effort: &'t Effort,
    ) -> Self {
        let (old, new) = (Side::new(old), Side::new(new));
        let anchors = sole_pairs(old.keyed(old.all(), WHOLE), new.keyed(new.all(), WHOLE));
        Self { old, new, anchors, trusts_position, effort }
    }

    pub fn align(mut self) -> Vec<Match> {
        self.pair_unchanged_runs();
        let verdicts = self.verdicts();
        let verdict = |old: usize| match (self.old.partners[old], &verdicts) {
            (Some(new), _) => Ok(new),
            (None, Some(verdicts)) => verdicts[old],
            (None, None) => Err(Reason::Ambiguous),
        };
        let found: Vec<_> = self.old.all().map(verdict).collect();
        // The trellis does not keep two from taking the same.
        let mut claims = vec![0; self.new.nodes.len()];
        found.iter().flatten().for_each(|new| claims[*new] += 1);
        let node = |new: usize| (claims[new] == 1).then(|| self.new.nodes[new]);
        let found = found.into_iter().map(|found| node(found?).ok_or(Reason::Ambiguous));
        self.old.nodes.iter().copied().zip(found).collect()
    }

    /// `None` if the effort runs out.
    fn verdicts(&self) -> Option<Vec<Result<usize, Reason>>> {
        let mut rows = self.candidates()?;
        let mut leaders = trellis::leaders(&rows, self.new.nodes.len(), self.effort)?;
        // Instructions help to tell twins apart. But when some change places with a pause, it is
        // they that have moved: no save stands at one.
        let is_instruction = |old: &usize| self.old.kind(*old) == Kind::Other;
        self.old.all().filter(is_instruction).for_each(|old| rows[old].clear());
        let without = trellis::leaders(&rows, self.new.nodes.len(), self.effort)?;
        for (leader, without) in leaders.iter_mut().zip(without) {
            if let (Some(leader), Some(without)) = (leader, without)
                && leader.candidate.ranks == without.candidate.ranks
                && leader.candidate.evidence >= LIKENESS
            {
                leader.over_none = leader.over_none.max(without.over_none);
            }
        }
        let alike = leaders.iter().flatten().filter(|it| it.candidate.is_alike);
        let taken: BTreeSet<_> = alike.map(|it| it.candidate.ranks.1).collect();
        let verdict = |(old, leader): (usize, Option<Leader>)| {
            let new = self.verdict(old, leader)?;
            let is_contested = leader.is_some_and(|it| self.is_contested(it, &rows[old], &taken));
            match is_contested || self.has_met_twin(old, new) {
                true => Err(Reason::Ambiguous),
                false => Ok(new),
            }
        };
        Some(leaders.into_iter().enumerate().map(verdict).collect())
    }

    /// Whether a look-alike that nothing else has `taken` has as good a claim as the leader.
    fn is_contested(&self, leader: Leader, row: &[Candidate], taken: &BTreeSet<usize>) -> bool {
        let Candidate { ranks, is_alike, look_alikes: (_, earlier), evidence } = leader.candidate;
        if !is_alike {
            // Its place says that it was rewritten, and its words that it was moved.
            return row.iter().any(|it| it.is_alike && !taken.contains(&it.ranks.1));
        }
        // Only words of its own, or known prose that leads to it, take a place past a look-alike.
        earlier != 0
            && evidence <= LIKENESS + UNCHANGED
            && taken.range(earlier..ranks.1).all(|it| self.new.kind(it - 1) == Kind::Other)
    }

    /// Whether what stood between it and a twin has gone elsewhere, so that either may have moved.
    fn has_met_twin(&self, old: usize, new: usize) -> bool {
        let key = self.old.key(old, WHOLE);
        let is_beside_twin = |side: &Side<'_, '_>, child: usize| {
            let beside = [child.wrapping_sub(1), child + 1].into_iter();
            beside.filter(|it| side.all().contains(it)).any(|it| side.key(it, WHOLE) == key)
        };
        let count =
            |side: &Side<'_, '_>| side.all().filter(|it| side.key(*it, WHOLE) == key).count();
        let has_moved = |it: usize| self.old.landmarks(it).next().is_some();
        is_beside_twin(&self.new, new)
            && !is_beside_twin(&self.old, old)
            && old.checked_sub(1).is_some_and(has_moved)
            && (!self.effort.spend(self.old.nodes.len() + self.new.nodes.len())
                || count(&self.new) <= count(&self.old))
    }

    fn verdict(&self, old: usize, leader: Option<Leader>) -> Result<usize, Reason> {
        let Some(Leader { candidate, over_rivals, over_none }) = leader else {
            return Err(self.old.absence(old));
        };
        let new = candidate.ranks.1 - 1;
        let needed = if candidate.is_alike { LEAD } else { REWRITE_LEAD };
        if self.old.strayed(old, &self.new, new).max(self.new.strayed(new, &self.old, old))
            >= STRAYED
            || over_none < 0.0
        {
            Err(self.old.absence(old))
        } else if over_none < LEAD || over_rivals < needed {
            Err(Reason::Ambiguous)
        } else {
            Ok(new)
        }
    }

    /// Pairs what is unchanged all the way from one anchor with prose of its own to the next, or to
    /// the start or the end of the block. That is most of a long block.
    fn pair_unchanged_runs(&mut self) {
        let is_worded =
            |old| self.old.landmarks(old).any(|it| self.old.tree.weight(it.0) >= STRAYED);
        let inner = self.anchors.iter().filter(|anchor| is_worded(anchor.0));
        let inner = inner.map(|&(old, new)| (old + 1, new + 1));
        let end = (self.old.nodes.len() + 1, self.new.nodes.len() + 1);
        let bounds: Vec<_> = [(0, 0)].into_iter().chain(inner).chain([end]).collect();
        let mut is_closed = false;
        for (from, to) in bounds.iter().zip(&bounds[1..]) {
            let run = (from.0..to.0 - 1).zip(from.1..);
            let was_closed = std::mem::replace(&mut is_closed, from.1 + to.0 == from.0 + to.1);
            is_closed = is_closed
                && run
                    .clone()
                    .all(|(old, new)| self.old.key(old, WHOLE) == self.new.key(new, WHOLE));
            if is_closed {
                let anchor = was_closed.then(|| (from.0 - 1, from.1 - 1));
                for (old, new) in run.chain(anchor) {
                    if self.new.partners[new].is_none() {
                        (self.old.partners[old], self.new.partners[new]) = (Some(new), Some(old));
                    }
                }
            }
        }
    }

    /// For each old statement, in the order of the new ones.
    fn candidates(&self) -> Option<Vec<Vec<Candidate>>> {
        let mut by_kind: HashMap<_, Vec<_>> = HashMap::new();
        for new in self.new.free() {
            by_kind.entry(self.new.identity(new)).or_default().push(new);
        }
        let mut profiles: HashMap<usize, Profile> = HashMap::new();
        let anchored: BTreeSet<_> = self.anchors.iter().map(|anchor| anchor.1).collect();
        let mut look_alikes = [LookAlikes::new(&self.old), LookAlikes::new(&self.new)];
        let mut rows = Vec::with_capacity(self.old.nodes.len());
        for old in self.old.all() {
            let candidate = |new, Evidence { score, is_alike }, look_alikes| Candidate {
                ranks: (old + 1, new + 1),
                evidence: score,
                is_alike,
                look_alikes,
            };
            if let Some(new) = self.old.partners[old] {
                let evidence = Evidence { score: DISTINCTION, is_alike: true };
                rows.push(vec![candidate(new, evidence, (0, 0))]);
                continue;
            }
            let (profile, mut row) = (self.old.profile(old), Vec::new());
            let is_anchor = self.anchors.binary_search_by_key(&old, |it| it.0).is_ok();
            for new in self.near(old, by_kind.get(&self.old.identity(old)).map_or(&[], |it| it)) {
                let other = profiles.entry(new).or_insert_with(|| self.new.profile(new));
                if !self.effort.spend(profile.cost(other)) {
                    return None;
                }
                let evidence = self.evidence((old, &profile), (new, other));
                if !evidence.is_alike
                    && !self.may_be_rewrite(old, is_anchor || anchored.contains(&new))
                {
                    continue;
                }
                let [earlier_old, earlier_new] = &mut look_alikes;
                let passed = (
                    earlier_old.before(old, new, evidence.is_alike),
                    earlier_new.before(new, old, evidence.is_alike),
                );
                row.push(candidate(new, evidence, passed));
            }
            rows.push(row);
        }
        Some(rows)
    }

    /// Those of `fitting` that are near where its neighbours are now, or have some of its words.
    fn near(&self, old: usize, fitting: &[usize]) -> BTreeSet<usize> {
        let next = self.anchors.partition_point(|anchor| anchor.0 < old);
        let before = next.checked_sub(1).map_or((0, 0), |it| self.anchors[it]);
        let after = self.anchors.get(next).copied();
        let after = after.unwrap_or((self.old.nodes.len(), self.new.nodes.len()));
        let expected = [before, after].map(|anchor| (old + anchor.1).saturating_sub(anchor.0));
        let around = expected.into_iter().flat_map(|expected| {
            let middle = fitting.partition_point(|new| *new < expected);
            &fitting[middle.saturating_sub(REACH)..fitting.len().min(middle + REACH)]
        });
        let worded = self.old.landmarks(old).filter_map(|(_, node)| self.new.child_around(node));
        around.copied().chain(worded.filter(|new| fitting.binary_search(new).is_ok())).collect()
    }

    fn evidence(&self, old: (usize, &Profile), new: (usize, &Profile)) -> Evidence {
        let (was, is) = (self.old.node(old.0), self.new.node(new.0));
        let is_prose = was.size == 0 && was.text != 0;
        let has_own_match = self.old.landmarks(old.0).chain(self.new.landmarks(new.0)).count() > 0;
        if is_prose && has_own_match && was.text != is.text {
            return Evidence { score: 0.0, is_alike: false };
        }
        let found = old.1.found_in(new.1);
        let share = if was.name.is_empty() { found.all } else { found.all.max(NAME) };
        let is_same = |key| self.old.key(old.0, key) == self.new.key(new.0, key);
        let keeps_logic = is_same(SHAPE) && (was.logic != 0 || was.size > 0);
        let sameness = match is_same(WHOLE) {
            true => UNCHANGED,
            false if keeps_logic => SAME_LOGIC,
            false => 0.0,
        };
        let distinction = found.distinction + self.old.name_weight(old.0);
        Evidence {
            score: LIKENESS * share + sameness + distinction.min(DISTINCTION),
            is_alike: share >= 0.5
                || distinction > 0.0
                || is_same(WHOLE)
                || !is_prose && (keeps_logic || old.1.has_its_logic_in(new.1)),
        }
    }

    /// Whether a statement may have become one that is not like it. A loop's counters would mean
    /// nothing to such a one.
    fn may_be_rewrite(&self, old: usize, either_is_anchor: bool) -> bool {
        self.trusts_position && !either_is_anchor && self.old.kind(old) != Kind::Loop
    }
}

/// On one side, the statements so far that resemble each one of the other side.
struct LookAlikes<'s, 't, 'a> {
    side: &'s Side<'t, 'a>,
    seen: HashMap<usize, Vec<usize>>,
    /// For each statement, how many paragraphs come before it.
    paragraphs: Vec<usize>,
}

impl<'s, 't, 'a> LookAlikes<'s, 't, 'a> {
    fn new(side: &'s Side<'t, 'a>) -> Self {
        let count = |count: &mut usize, child| {
            Some(std::mem::replace(
                count,
                *count + usize::from(side.kind(child) == Kind::Paragraph),
            ))
        };
        Self { side, seen: HashMap::new(), paragraphs: side.all().scan(0, count).collect() }
    }

    /// The rank of the last look-alike of `other` that has a better claim to it than `child` has:
    /// it is a twin of `child`, or other prose leads to `child`. Then notes `child`, if it is one.
    fn before(&mut self, child: usize, other: usize, is_alike: bool) -> usize {
        let seen = self.seen.entry(other).or_default();
        let claims = |earlier: &&usize| {
            self.paragraphs[**earlier + 1] < self.paragraphs[child]
                || self.side.key(**earlier, WHOLE) == self.side.key(child, WHOLE)
        };
        let rank = seen.iter().rev().take(REACH).find(claims).map_or(0, |earlier| earlier + 1);
        seen.extend(is_alike.then_some(child));
        rank
    }
}
