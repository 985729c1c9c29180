//! One run: it plays the moves that its mutation plans, and then random ones.

use std::sync::Arc;

use fate_runtime::PromptKind;

use crate::checkpoint::{Checkpoint, Segment};
use crate::corpus::{Corpus, Detail, Feature};
use crate::distance::Operands;
use crate::executor::{Executor, Target};
use crate::feedback::Feedback;
use crate::finding::Problem;
use crate::game::Request;
use crate::mutation::{Job, Mutation, PlannedMove};
use crate::playthrough::{Move, Playthrough, Setup, Status};
use crate::probe::Trace;
use crate::rng::Rng;
use crate::{answers, state};

/// No playthrough has more moves than this.
const MOST_MOVES: usize = 20_000;
/// A run that has cost this much makes no further random moves.
const MOST_WORK: u64 = 2_000_000;
/// A run stops once its story holds this many values.
const MOST_VALUES: u64 = 4_000_000;
/// Reading a state of more values than this costs many turns, so it is done that much less often.
const SMALL_STATE: usize = 200;
/// What a run costs besides its turns.
const RUN_WORK: u64 = 100;
/// What making up an answer costs, and collecting one value of the state for it.
const ANSWER_WORK: u64 = 30;
const VALUE_WORK: u64 = 4;
/// Answers are drawn from a state of more values than this that much less often.
const SMALL_DICTIONARY: usize = 1000;
/// A run stops after one of these numbers of random moves without progress. Most are short, since
/// the corpus keeps whatever a run has gained.
const TAILS: [usize; 5] = [1, 2, 4, 12, 30];
/// One run in so many has a long tail, for what shows no progress until many moves are made.
const LONG_TAIL_ODDS: usize = 128;
const LONG_TAIL: usize = 500;
/// Out of 8, how often a run repeats a recent pick. Some stories need one option taken many times.
const REPEAT_EIGHTHS: [usize; 7] = [0, 0, 0, 0, 4, 7, 8];
/// How many of the latest moves count as recent.
const RECENT_MOVES: usize = 4;
/// How many options are searched for one never taken, so that a huge choice costs no more.
const OPTIONS_SEARCHED: usize = 16;
/// Reading the state is slow, so only one run in so many does it after every turn. Those that try
/// to raise a maximum can see progress in no other way.
const READING_ODDS: usize = 32;
const READING_ODDS_FOR_A_MAXIMUM: usize = 2;
/// Every so many moves, any run may read the state, and so notices one that grows too large.
const READING_INTERVAL: usize = 16;

#[derive(Default)]
pub(crate) struct Outcome {
    pub work: u64,
    pub turns: u64,
    /// See [`Executor::long_turns`].
    pub long_turns: Vec<(u32, u64)>,
    /// `None` if it found nothing new.
    pub discoveries: Option<Box<Discoveries>>,
}

pub(crate) struct Discoveries {
    pub segment: Arc<Segment>,
    /// The depth at which play could go no further, if it came to that.
    pub final_depth: Option<usize>,
    pub features: Vec<(Feature, Detail)>,
    /// Each with its depth.
    pub problems: Vec<(Problem, usize)>,
    /// The counter at which its last turn timed out, unless that was expected.
    pub timeout: Option<u32>,
}

struct Run<'r> {
    executor: Executor<'r>,
    feedback: Feedback<'r>,
    rng: Rng,
    playthrough: Playthrough,
    moves: Vec<Move>,
    problems: Vec<(Problem, usize)>,
    state_size: u64,
    /// Those of the comparison that the run tries to make equal.
    operands: &'r Operands,
    /// One of [`REPEAT_EIGHTHS`].
    repeat_eighths: usize,
    /// Whether it reads the variables after every turn, and not only near something new.
    reads_every_turn: bool,
}

pub(crate) fn run(job: &Job, corpus: &Corpus, mut executor: Executor) -> Outcome {
    let mut rng = Rng(job.seed);
    let operands = match &job.from {
        Some((_, Detail::Comparison(operands, _))) => operands,
        _ => &Operands::Unknown,
    };
    let Some(Mutation { setup, base, prefix, planned_moves }) =
        Mutation::choose(job, operands, &executor.target.plan, &mut rng)
    else {
        return Outcome { work: RUN_WORK, ..Outcome::default() };
    };
    let mut feedback = Feedback::new(corpus, &executor.target.plan);
    (feedback.depth, feedback.cost) = base.map_or((0, 0), |base| (base.depth, base.cost));
    let playthrough = match base {
        Some(base) => base.restore(&mut executor),
        None => executor.open(&setup),
    };
    let state_size = job.from.as_ref().map_or(0, |(checkpoint, _)| checkpoint.segment.state_size);
    let repeat_eighths = rng.among(REPEAT_EIGHTHS);
    let reads_every_turn = rng.one_in(if matches!(job.from, Some((_, Detail::Maximum))) {
        READING_ODDS_FOR_A_MAXIMUM
    } else {
        READING_ODDS
    });
    let (moves, problems) = (Vec::new(), Vec::new());
    let mut run = Run {
        executor,
        feedback,
        rng,
        playthrough,
        moves,
        problems,
        state_size,
        operands,
        repeat_eighths,
        reads_every_turn,
    };
    if base.is_none() {
        run.finish_turn(0);
    }
    let before = run.executor.work;
    run.executor.follow(&mut run.playthrough, &prefix);
    run.feedback.cost += run.executor.work - before;
    run.feedback.depth += prefix.len();
    run.moves = prefix;
    if base.is_some() && run.rng.below(state_size as usize) < SMALL_STATE {
        run.feedback.read_baseline(&run.playthrough);
    }
    run.play(planned_moves);
    run.outcome(setup, base)
}

impl Run<'_> {
    fn play(&mut self, planned_moves: Vec<PlannedMove>) {
        self.feedback.last_novelty = self.feedback.depth;
        for planned in planned_moves {
            if !self.can_move() || !self.take_turn(planned) {
                return;
            }
        }
        let length =
            if self.rng.one_in(LONG_TAIL_ODDS) { LONG_TAIL } else { self.rng.among(TAILS) };
        self.feedback.last_progress = self.feedback.depth;
        let spent = self.executor.work + self.feedback.work;
        while self.can_move()
            && self.feedback.depth < self.feedback.last_progress + length
            && self.executor.work + self.feedback.work < spent + MOST_WORK
            && self.take_turn(PlannedMove::Random)
        {}
    }

    fn can_move(&self) -> bool {
        self.playthrough.is_waiting()
            && self.feedback.depth < MOST_MOVES
            && self.state_size < MOST_VALUES
    }

    /// Makes the planned move if it fits, or else a random one. False if it made none.
    fn take_turn(&mut self, planned: PlannedMove) -> bool {
        let from = self.playthrough.place();
        let wanted = match planned {
            PlannedMove::Repeat(old) => Some(old),
            PlannedMove::Change(old) => (self.changed(&old))
                .filter(|new| self.feedback.can_afford(from, new, &mut self.rng)),
            PlannedMove::Random => None,
        };
        let made = wanted.and_then(|wanted| self.playthrough.make(&wanted)).or_else(|| {
            let own = self.random_move(from)?;
            self.playthrough.make(&own)
        });
        let Some(made) = made else { return false };
        self.feedback.depth += 1;
        let work = self.finish_turn(from);
        self.feedback.note_move(from, &made, work);
        self.moves.push(made);
        true
    }

    /// Plays the turn after a move. Returns what the story itself cost, without the feedback.
    fn finish_turn(&mut self, from: u64) -> u64 {
        let before = self.executor.work;
        self.executor.try_turn(&mut self.playthrough);
        let work = self.executor.work - before;
        self.feedback.cost += work;
        let place = self.feedback.after_turn(from, &self.playthrough);
        let depth = self.feedback.depth;
        for (position, message) in self.executor.failed.drain(..) {
            self.problems.push((Problem::Assertion(position, message), depth));
        }
        match &self.playthrough.status {
            Status::Fault(fault) => self.problems.push((Problem::Fault(fault.clone()), depth)),
            Status::RanOut(counter) => self.problems.push((Problem::RanOut(*counter), depth)),
            _ => {}
        }
        let is_due =
            self.is_near_novelty() && self.rng.below(self.state_size as usize) < SMALL_STATE;
        let ends_interval = depth % READING_INTERVAL == READING_INTERVAL - 1;
        if let Some(place) = place
            && (is_due || ends_interval && self.rng.one_in(4))
        {
            self.feedback.observe_state(&self.playthrough, place, &mut self.rng);
            self.state_size = self.feedback.state.size;
        }
        work
    }

    fn is_near_novelty(&self) -> bool {
        self.reads_every_turn || self.feedback.depth <= self.feedback.last_novelty + 1
    }

    fn random_move(&mut self, from: u64) -> Option<Move> {
        if let Some(count) = self.playthrough.game.request.as_ref().and_then(Request::choices) {
            return Some(Move::Say(self.rng.below(count).to_string().into()));
        }
        if let Status::Prompt(kind) = self.playthrough.status {
            let is_affordable =
                self.feedback.can_afford(from, &Move::Say("".into()), &mut self.rng);
            return is_affordable.then(|| Move::Say(self.answer(kind).into()));
        }
        let own = self.pick();
        self.feedback.can_afford(from, &own, &mut self.rng).then_some(own)
    }

    fn pick(&mut self) -> Move {
        let (sequence, bodies) = self.playthrough.menu();
        let first = self.rng.below(bodies.len());
        let mut near = (first..bodies.len()).chain(0..first).take(OPTIONS_SEARCHED);
        let untried = near.find(|index| !self.feedback.has_taken((sequence, bodies[*index])));
        let repeats = self.rng.below(8) < self.repeat_eighths;
        let again =
            self.moves.iter().rev().take(RECENT_MOVES).filter(|_| repeats).find_map(|made| {
                match *made {
                    Move::Pick { index, option } => {
                        let is_same = bodies.get(index as usize).map(|body| (sequence, *body))
                            == Some(option);
                        is_same.then_some(index as usize)
                    }
                    Move::Say(_) => None,
                }
            });
        self.playthrough.pick(untried.or(again).unwrap_or(first))
    }

    /// A move that differs from `old`.
    fn changed(&mut self, old: &Move) -> Option<Move> {
        match (old, &self.playthrough.status) {
            (Move::Pick { index, .. }, Status::Choice) => {
                let count = self.playthrough.options().len();
                let other = (*index as usize + 1 + self.rng.below(count - 1)) % count;
                Some(self.playthrough.pick(other))
            }
            (Move::Say(given), &Status::Prompt(kind)) => {
                let line = match (self.rng.below(8), kind) {
                    (0, _) => None,
                    (1, PromptKind::String { .. } | PromptKind::Command { .. }) => {
                        Some(self.executor.target.plan.constants.reword(given, kind, &mut self.rng))
                    }
                    _ if *self.operands == Operands::Unknown => self.refine_answer(kind, given),
                    _ => answers::solve(kind, given, self.operands, &mut self.rng),
                };
                line.map(|line| Move::Say(line.into()))
            }
            _ => None,
        }
    }

    fn answer(&mut self, kind: PromptKind) -> String {
        self.executor.work += ANSWER_WORK;
        let guess =
            if self.rng.one_in(8) && self.rng.below(self.state_size as usize) < SMALL_DICTIONARY {
                self.executor.work += VALUE_WORK * self.state_size;
                state::dictionary(&*self.playthrough.session).guess(kind, &mut self.rng)
            } else {
                self.executor.target.plan.constants.guess(kind, &mut self.rng)
            };
        let refines = self.is_near_novelty() && self.rng.one_in(3);
        refines.then(|| self.refine_answer(kind, &guess)).flatten().unwrap_or(guess)
    }

    /// Tries `line` on a clone, and works out a better one from what the story compared.
    fn refine_answer(&mut self, kind: PromptKind, line: &str) -> Option<String> {
        let mut clone = self.playthrough.clone();
        clone.make(&Move::Say(line.into()))?;
        self.executor.try_turn(&mut clone);
        Trace::with(|trace| {
            let comparison = &trace.comparisons[*self.rng.pick(&trace.compared)? as usize];
            let (_, operands) = comparison.nearest.iter().find(|near| near.0 != u64::MAX)?;
            answers::solve(kind, line, operands, &mut self.rng)
        })
    }

    fn outcome(mut self, setup: Arc<Setup>, base: Option<&Arc<Checkpoint>>) -> Outcome {
        let Target { known_hangs, throttled, .. } = self.executor.target;
        let timeout = match self.playthrough.status {
            Status::TimedOut(at) if !known_hangs.contains(&at) && !throttled.contains(&at) => {
                Some(at)
            }
            _ => None,
        };
        let has_discoveries =
            timeout.is_some() || !self.problems.is_empty() || !self.feedback.features.is_empty();
        if !self.feedback.features.is_empty() && self.playthrough.is_waiting() {
            self.feedback.read_baseline(&self.playthrough);
            self.state_size = self.feedback.state.size;
        }
        let final_depth = (!self.can_move()).then_some(self.feedback.depth);
        let (work, turns) =
            (RUN_WORK + self.executor.work + self.feedback.work, self.executor.turns);
        let discoveries = has_discoveries.then(|| {
            let segment = Segment {
                setup,
                from: base.cloned(),
                moves: self.moves,
                state_size: self.state_size,
            };
            let (features, problems) = (self.feedback.features, self.problems);
            Box::new(Discoveries {
                segment: Arc::new(segment),
                final_depth,
                features,
                problems,
                timeout,
            })
        });
        Outcome { work, turns, long_turns: self.executor.long_turns, discoveries }
    }
}
