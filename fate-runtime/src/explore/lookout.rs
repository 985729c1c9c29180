//! Watches one run for what the corpus does not have yet.

use std::sync::Arc;

use super::corpus::{Corpus, Detail, Sighting, Tier};
use super::distance::{self, Operands};
use super::game::{Game, Move, Stand};
use super::hash::{ByHash, Dice, mix};
use super::probe::{Comparison, Trace};
use super::survey::{COUNT, Reading, Survey};

/// Up to this many times in one turn, each further time is progress.
const REPEATS: u32 = 64;
/// How many readings, and how many pairs of them, one look tries.
const SAMPLE: usize = 48;
/// A move that costs many times this is made that many times less often.
const TOLL: u64 = 2048;

/// What a key is the key of.
#[derive(Clone, Copy)]
enum Kind {
    Counter = 1,
    Repeats,
    Outcome,
    Matches,
    Gap,
    Offered,
    Taken,
    Way,
    State,
    Record,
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

pub(super) struct Lookout<'c> {
    corpus: &'c Corpus,
    pub sightings: Vec<(Sighting, Detail)>,
    by_key: ByHash<usize>,
    /// The moves that the run has made since the story began.
    pub depth: usize,
    /// The work that those took.
    pub cost: u64,
    /// The depth at which it last saw anything new, and at which it last got further in the code.
    pub last_novelty: usize,
    pub last_progress: usize,
    pub work: u64,
    /// The last that was taken, and the buffers for the next.
    pub survey: Survey,
    spare: Survey,
}

impl<'c> Lookout<'c> {
    pub fn new(corpus: &'c Corpus) -> Self {
        Self {
            corpus,
            sightings: Vec::new(),
            by_key: ByHash::default(),
            depth: 0,
            cost: 0,
            last_novelty: 0,
            last_progress: 0,
            work: 0,
            survey: Survey::default(),
            spare: Survey::default(),
        }
    }

    #[inline]
    fn note(&mut self, tier: Tier, key: u64, group: u64, gap: u64, detail: impl Fn() -> Detail) {
        self.work += 1;
        let seen = Sighting { key, tier, group, gap, depth: self.depth, cost: self.cost };
        if self.corpus.wants(&seen) {
            self.keep(seen, &detail);
        }
    }

    fn keep(&mut self, seen: Sighting, detail: &dyn Fn() -> Detail) {
        self.work += 10;
        let index = *self.by_key.entry(seen.key).or_insert(self.sightings.len());
        match self.sightings.get_mut(index) {
            Some(earlier) if earlier.0.gap <= seen.gap => return,
            Some(earlier) => *earlier = (seen, detail()),
            None => self.sightings.push((seen, detail())),
        }
        if seen.tier != Tier::State {
            self.last_novelty = self.depth;
        }
        if matches!(seen.tier, Tier::Reach | Tier::Near) {
            self.last_progress = self.depth;
        }
    }

    fn reach(&mut self, key: u64, detail: impl Fn() -> Detail) {
        self.note(Tier::Reach, key, 0, 0, detail);
    }

    pub fn has_taken(&self, (sequence, body): (u32, u32)) -> bool {
        let key = key(Kind::Taken, sequence, body);
        self.corpus.knows(key) || self.by_key.contains_key(&key)
    }

    /// The gap of a move is the least that the turn after it has cost, which is 0 for most.
    pub fn note_move(&mut self, from: u64, made: &Move, work: u64) {
        self.note(Tier::Reach, move_key(from, made), 0, work / TOLL, Detail::default);
    }

    /// Whether to make a move this time, since some are always followed by a long turn.
    pub fn can_afford(&self, from: u64, wanted: &Move, dice: &mut Dice) -> bool {
        dice.below(self.corpus.gap(move_key(from, wanted)).unwrap_or(0) as usize) == 0
    }

    /// Reads the trace of the turn that has led from the place `from` to `game`.
    pub fn after_turn(&mut self, from: u64, game: &Game) {
        Trace::with(|trace| {
            for &counter in &trace.passed {
                self.reach(key(Kind::Counter, counter, 0), || Detail::Counter(counter));
                self.repeats(key(Kind::Repeats, counter, 0), trace.counts[counter as usize]);
            }
            for &site in &trace.compared {
                self.comparison(site, &trace.comparisons[site as usize]);
            }
        });
        let to = game.is_waiting().then(|| game.subject.place());
        let way = mix(mix(Kind::Way as u64, from), to.unwrap_or(0));
        self.reach(way, || Detail::Way(from, to));
        if let Stand::Choice = game.stand {
            let (sequence, bodies) = game.subject.menu();
            for same in bodies.chunk_by(|a, b| a == b).take(SAMPLE) {
                self.reach(key(Kind::Offered, sequence, same[0]), Detail::default);
            }
        }
    }

    fn repeats(&mut self, key: u64, count: u32) {
        if count > 1 {
            self.note(Tier::Near, key, 0, REPEATS.saturating_sub(count).into(), Detail::default);
        }
    }

    fn comparison(&mut self, site: u32, comparison: &Comparison) {
        for (outcome, _) in (0..).zip(comparison.outcomes).filter(|(_, count)| *count > 0) {
            self.reach(key(Kind::Outcome, site, outcome), Detail::default);
        }
        self.repeats(key(Kind::Matches, site, 0), comparison.outcomes[1]);
        let equal = key(Kind::Outcome, site, 1);
        for (measure, (gap, operands)) in (0..).zip(&comparison.nearest) {
            if *gap == u64::MAX {
                continue;
            }
            let detail = || Detail::Comparison(Arc::new(operands.clone()), equal);
            self.note(Tier::Near, key(Kind::Gap, site, measure), 0, *gap, detail);
            // Numbers that hold a digit or a bit for each choice come near in other ways.
            if let Operands::Ints(left, right) = *operands
                && !self.corpus.knows(equal)
            {
                let bits = u64::from((left ^ right).count_ones());
                for (measure, gap) in [(2, distance::of_digits(left, right)), (3, bits)] {
                    self.note(Tier::Near, key(Kind::Gap, site, measure), 0, gap, detail);
                }
                let size = key(Kind::Gap, site, 4 + 2 * gap.ilog2() + measure);
                self.note(Tier::Value, size, equal, 0, detail);
            }
        }
    }

    fn record(&mut self, tier: Tier, flag: u64, (id, count): Reading) {
        let group = mix(Kind::Record as u64, id);
        self.note(tier, mix(group, flag), group, COUNT - count, || Detail::Record);
    }

    fn pairs(&mut self, flags: &[Reading], counts: &[Reading], dice: &mut Dice) {
        for index in sample(flags.len() * counts.len(), SAMPLE, dice) {
            let (flag, count) = (flags[index % flags.len()], counts[index / flags.len()]);
            let (key, group) = (mix(hash(flag), hash(count)), mix(flag.0, count.0));
            self.note(Tier::Pair, key, group, 0, Detail::default);
            self.record(Tier::Record, hash(flag), count);
        }
    }

    /// Reads the story's variables only to tell later which have changed.
    pub fn glance(&mut self, game: &Game) {
        self.survey.take(&*game.subject);
        self.work += 3 * self.survey.weight;
    }

    /// Reads the story's variables.
    pub fn look(&mut self, game: &Game, dice: &mut Dice) {
        let mut survey = std::mem::take(&mut self.spare);
        survey.take(&*game.subject);
        self.work += 30 + 3 * survey.weight;
        for index in sample(survey.all.len(), 4 * SAMPLE, dice) {
            let reading = survey.all[index];
            self.note(Tier::Value, hash(reading), reading.0, 0, Detail::default);
        }
        let place = game.subject.place();
        for index in sample(survey.flags.len(), SAMPLE, dice) {
            let flag = survey.flags[index];
            self.note(Tier::Flag, mix(hash(flag), place), mix(flag.0, 0), 0, Detail::default);
        }
        // There are too many pairs to try, and most were tried at the last look.
        let counts = changed(&survey.counts, &self.survey.counts);
        for index in sample(counts.len(), SAMPLE, dice) {
            self.record(Tier::Near, 0, counts[index]);
        }
        self.pairs(&survey.flags, &counts, dice);
        self.pairs(&changed(&survey.flags, &self.survey.flags), &survey.counts, dice);
        if let Some(fingerprint) = survey.fingerprint {
            let group = mix(Kind::State as u64, place);
            self.note(Tier::State, fingerprint, group, 0, Detail::default);
        }
        self.spare = std::mem::replace(&mut self.survey, survey);
    }
}

fn hash((id, value): Reading) -> u64 {
    mix(id, value)
}

/// Surveys list variables in one order, so each is sought only a little way past the last match.
fn changed(now: &[Reading], mut before: &[Reading]) -> Vec<Reading> {
    let is_new = |reading: &Reading| {
        let found = before.iter().take(SAMPLE).position(|old| old == reading);
        found.inspect(|at| before = &before[at + 1..]).is_none()
    };
    now.iter().copied().filter(is_new).collect()
}

/// All of `0..count`, or if those are too many, `most` of them.
fn sample(count: usize, most: usize, dice: &mut Dice) -> impl Iterator<Item = usize> {
    (0..count.min(most)).map(move |index| if count > most { dice.below(count) } else { index })
}
