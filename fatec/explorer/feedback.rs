//! Turns the trace and the state of one run into features, and keeps those that the corpus wants.

use std::sync::Arc;

use crate::corpus::{Category, Corpus, Detail, Feature};
use crate::distance::{self, Operands};
use crate::hash::{ByHash, mix};
use crate::plan::Plan;
use crate::playthrough::{Move, Playthrough, Status};
use crate::probe::{Comparison, Trace};
use crate::rng::Rng;
use crate::state::{LARGEST_COUNT, StateSummary, Variable};

/// Up to this many times in one turn, each further time is progress.
const REPEATS: u32 = 64;
/// How many variables, and how many pairs of them, are sampled from one state.
const SAMPLE: usize = 48;
/// A move whose turn costs N times this is made N times less often.
const MOVE_COST_UNIT: u64 = 2048;
/// The work of keeping a feature, of observing a state, and of reading one value in it.
const KEEP_WORK: u64 = 10;
const STATE_WORK: u64 = 30;
const VALUE_WORK: u64 = 3;

/// Keeps the keys of different kinds of feature apart.
#[derive(Clone, Copy)]
enum Kind {
    Counter = 1,
    Repeats,
    Outcome,
    Matches,
    Gap,
    Offered,
    Taken,
    Edge,
    State,
    Maximum,
}

fn key(kind: Kind, first: u32, second: u32) -> u64 {
    mix(kind as u64, u64::from(first) << 32 | u64::from(second))
}

/// All the answers to one prompt count as one move.
fn move_key(from: u64, made: &Move) -> u64 {
    match *made {
        Move::Pick { option, .. } => key(Kind::Taken, option.0, option.1),
        Move::Say(_) => mix(mix(Kind::Taken as u64, from), 0),
    }
}

pub(crate) struct Feedback<'c> {
    corpus: &'c Corpus,
    plan: &'c Plan,
    pub features: Vec<(Feature, Detail)>,
    by_key: ByHash<usize>,
    /// The moves that the run has made since the story began.
    pub depth: usize,
    /// The work that those took.
    pub cost: u64,
    /// The depth at which it last saw anything new, and at which it last got further in the code.
    pub last_novelty: usize,
    pub last_progress: usize,
    pub work: u64,
    /// The state that was read last, and the buffers for reading the next.
    pub state: StateSummary,
    spare_state: StateSummary,
}

impl<'c> Feedback<'c> {
    pub fn new(corpus: &'c Corpus, plan: &'c Plan) -> Self {
        Self {
            corpus,
            plan,
            features: Vec::new(),
            by_key: ByHash::default(),
            depth: 0,
            cost: 0,
            last_novelty: 0,
            last_progress: 0,
            work: 0,
            state: StateSummary::default(),
            spare_state: StateSummary::default(),
        }
    }

    #[inline]
    fn note(
        &mut self,
        category: Category,
        key: u64,
        group: u64,
        gap: u64,
        detail: impl Fn() -> Detail,
    ) {
        self.work += 1;
        let feature = Feature { key, category, group, gap, depth: self.depth, cost: self.cost };
        if self.corpus.wants(&feature) {
            self.keep(feature, &detail);
        }
    }

    fn keep(&mut self, feature: Feature, detail: &dyn Fn() -> Detail) {
        self.work += KEEP_WORK;
        let index = *self.by_key.entry(feature.key).or_insert(self.features.len());
        match self.features.get_mut(index) {
            Some(earlier) if earlier.0.gap <= feature.gap => return,
            Some(earlier) => *earlier = (feature, detail()),
            None => self.features.push((feature, detail())),
        }
        if feature.category != Category::State {
            self.last_novelty = self.depth;
        }
        if matches!(feature.category, Category::Coverage | Category::Distance) {
            self.last_progress = self.depth;
        }
    }

    fn cover(&mut self, key: u64, detail: impl Fn() -> Detail) {
        self.note(Category::Coverage, key, 0, 0, detail);
    }

    pub fn has_taken(&self, (sequence, body): (u32, u32)) -> bool {
        let key = key(Kind::Taken, sequence, body);
        self.corpus.knows(key) || self.by_key.contains_key(&key)
    }

    /// The gap of a move is the least that the turn after it has cost, which is 0 for most.
    pub fn note_move(&mut self, from: u64, made: &Move, work: u64) {
        self.note(
            Category::Coverage,
            move_key(from, made),
            0,
            work / MOVE_COST_UNIT,
            Detail::default,
        );
    }

    /// Whether to make a move this time, since some are always followed by a long turn.
    pub fn can_afford(&self, from: u64, wanted: &Move, rng: &mut Rng) -> bool {
        rng.below(self.corpus.gap(move_key(from, wanted)).unwrap_or(0) as usize) == 0
    }

    /// Reads the trace of the turn that has led from the place `from` to `playthrough`.
    /// Returns the place at which the story now waits, if it does.
    pub fn after_turn(&mut self, from: u64, playthrough: &Playthrough) -> Option<u64> {
        Trace::with(|trace| {
            for &counter in &trace.passed {
                self.cover(key(Kind::Counter, counter, 0), || Detail::Counter(counter));
                self.repeats(key(Kind::Repeats, counter, 0), trace.counts[counter as usize]);
            }
            for &site in &trace.compared {
                self.comparison(site, &trace.comparisons[site as usize]);
            }
        });
        let to = playthrough.is_waiting().then(|| playthrough.place());
        let edge = mix(mix(Kind::Edge as u64, from), to.unwrap_or(0));
        let has_ended = playthrough.game.is_between_conversations();
        self.cover(edge, || Detail::Edge(from, to.filter(|_| !has_ended)));
        if let Status::Choice = playthrough.status {
            let (sequence, bodies) = playthrough.menu();
            for same in bodies.chunk_by(|a, b| a == b).take(SAMPLE) {
                self.cover(key(Kind::Offered, sequence, same[0]), Detail::default);
            }
        }
        to
    }

    fn repeats(&mut self, key: u64, count: u32) {
        if count > 1 {
            self.note(
                Category::Distance,
                key,
                0,
                REPEATS.saturating_sub(count).into(),
                Detail::default,
            );
        }
    }

    fn comparison(&mut self, site: u32, comparison: &Comparison) {
        for (outcome, _) in (0..).zip(comparison.outcomes).filter(|(_, count)| *count > 0) {
            self.cover(key(Kind::Outcome, site, outcome), Detail::default);
        }
        self.repeats(key(Kind::Matches, site, 0), comparison.outcomes[1]);
        let equal = key(Kind::Outcome, site, 1);
        for (measure, (gap, operands)) in (0..).zip(&comparison.nearest) {
            if *gap == u64::MAX {
                continue;
            }
            let detail = || Detail::Comparison(Arc::new(operands.clone()), equal);
            self.note(Category::Distance, key(Kind::Gap, site, measure), 0, *gap, detail);
            // A number may hold a digit or a bit for each choice, so those are counted too.
            if let Operands::Ints(left, right) = *operands
                && !self.corpus.knows(equal)
            {
                let bits = u64::from((left ^ right).count_ones());
                for (measure, gap) in [(2, distance::of_digits(left, right)), (3, bits)] {
                    self.note(Category::Distance, key(Kind::Gap, site, measure), 0, gap, detail);
                }
                let size = key(Kind::Gap, site, 4 + 2 * gap.ilog2() + measure);
                self.note(Category::Value, size, equal, 0, detail);
            }
        }
    }

    fn maximum(&mut self, category: Category, flag: u64, (id, count): Variable) {
        let group = mix(Kind::Maximum as u64, id);
        self.note(category, mix(group, flag), group, LARGEST_COUNT - count, || Detail::Maximum);
    }

    fn pairs(&mut self, flags: &[Variable], counts: &[Variable], rng: &mut Rng) {
        for index in sample(flags.len() * counts.len(), SAMPLE, rng) {
            let (flag, count) = (flags[index % flags.len()], counts[index / flags.len()]);
            let (key, group) = (mix(hash(flag), hash(count)), mix(flag.0, count.0));
            self.note(Category::Pair, key, group, 0, Detail::default);
            self.maximum(Category::Maximum, hash(flag), count);
        }
    }

    /// Reads the story's variables without noting features, to tell later which have changed.
    pub fn read_baseline(&mut self, playthrough: &Playthrough) {
        self.state.read(&*playthrough.session, self.plan);
        self.work += VALUE_WORK * self.state.size;
    }

    /// Reads the story's variables, and notes their features.
    pub fn observe_state(&mut self, playthrough: &Playthrough, place: u64, rng: &mut Rng) {
        let mut state = std::mem::take(&mut self.spare_state);
        state.read(&*playthrough.session, self.plan);
        self.work += STATE_WORK + VALUE_WORK * state.size;
        for index in sample(state.all.len(), 4 * SAMPLE, rng) {
            let variable = state.all[index];
            self.note(Category::Value, hash(variable), variable.0, 0, Detail::default);
        }
        for index in sample(state.flags.len(), SAMPLE, rng) {
            let flag = state.flags[index];
            self.note(Category::Flag, mix(hash(flag), place), mix(flag.0, 0), 0, Detail::default);
        }
        // There are too many pairs to try, and most were tried with the last state.
        let counts = changed(&state.counts, &self.state.counts);
        for index in sample(counts.len(), SAMPLE, rng) {
            self.maximum(Category::Distance, 0, counts[index]);
        }
        self.pairs(&state.flags, &counts, rng);
        self.pairs(&changed(&state.flags, &self.state.flags), &state.counts, rng);
        if let Some(fingerprint) = state.fingerprint {
            let group = mix(Kind::State as u64, place);
            self.note(Category::State, fingerprint, group, 0, Detail::default);
        }
        self.spare_state = std::mem::replace(&mut self.state, state);
    }
}

fn hash((id, value): Variable) -> u64 {
    mix(id, value)
}

/// Summaries list variables in one order, so each is sought only a little way past the last match.
fn changed(now: &[Variable], mut before: &[Variable]) -> Vec<Variable> {
    let is_new = |variable: &Variable| {
        let found = before.iter().take(SAMPLE).position(|old| old == variable);
        found.inspect(|at| before = &before[at + 1..]).is_none()
    };
    now.iter().copied().filter(is_new).collect()
}

/// All of `0..count`, or if those are too many, `most` of them.
fn sample(count: usize, most: usize, rng: &mut Rng) -> impl Iterator<Item = usize> {
    (0..count.min(most)).map(move |index| if count > most { rng.below(count) } else { index })
}
