//! One run: it follows its course, and then makes moves of its own.

use std::sync::Arc;

use super::answers;
use super::corpus::{Corpus, Detail, Sighting};
use super::course::{Course, Cue};
use super::distance::Operands;
use super::finding::Problem;
use super::game::{Game, Move, Opening, Stand, Table, World};
use super::hash::Dice;
use super::lookout::Lookout;
use super::probe::Trace;
use super::spot::{Leg, Spot};
use super::survey;
use crate::PromptKind;

/// No playthrough has more moves than this.
const MOST_MOVES: usize = 20_000;
/// A run that has cost this much makes no further moves of its own.
const MOST_WORK: u64 = 2_000_000;
/// Nor does one whose story holds this many values.
const MOST_WEIGHT: u64 = 4_000_000;
/// Reading a state of more values than this costs many turns, so it is done that much less often.
const LIGHT: usize = 200;
/// What a run costs besides its turns.
const RUN: u64 = 100;

pub(super) struct Job {
    /// `None` starts the story afresh.
    pub from: Option<(Arc<Spot>, Detail)>,
    pub dice: u64,
}

#[derive(Default)]
pub(super) struct Outcome {
    pub work: u64,
    pub turns: u64,
    /// See [`Table::waits`].
    pub waits: Vec<(u32, u64)>,
    /// `None` if there is nothing to tell.
    pub news: Option<Box<News>>,
}

pub(super) struct News {
    pub leg: Arc<Leg>,
    /// The depth at which play could go no further, if it came to that.
    pub final_depth: Option<usize>,
    pub sightings: Vec<(Sighting, Detail)>,
    /// Each with its depth.
    pub problems: Vec<(Problem, usize)>,
    /// The counter of the long turn that ended it.
    pub stall: Option<u32>,
}

struct Run<'r> {
    table: Table<'r>,
    lookout: Lookout<'r>,
    dice: Dice,
    game: Game,
    moves: Vec<Move>,
    problems: Vec<(Problem, usize)>,
    weight: u64,
    /// The comparison that the run is to bring nearer.
    aim: &'r Operands,
    /// Out of 8, how often the last pick is simply made again.
    habit: usize,
    /// Whether it reads the variables after every turn, and not only near something new.
    is_watchful: bool,
}

pub(super) fn run(job: &Job, corpus: &Corpus, mut table: Table) -> Outcome {
    let mut dice = Dice(job.dice);
    let aim = match &job.from {
        Some((_, Detail::Comparison(operands, _))) => operands,
        _ => &Operands::Unknown,
    };
    let Some(Course { opening, base, known, cues }) =
        Course::set(job, aim, &table.world.plan, &mut dice)
    else {
        return Outcome { work: RUN, ..Outcome::default() };
    };
    let mut lookout = Lookout::new(corpus);
    (lookout.depth, lookout.cost) = base.map_or((0, 0), |base| (base.depth, base.cost));
    let game = match base {
        Some(base) => base.restore(&mut table),
        None => table.open(&opening),
    };
    let weight = job.from.as_ref().map_or(0, |(spot, _)| spot.leg.weight);
    let habit = dice.among([0, 0, 0, 0, 4, 7, 8]);
    let is_watchful =
        dice.one_in(if matches!(job.from, Some((_, Detail::Record))) { 2 } else { 32 });
    let (moves, problems) = (Vec::new(), Vec::new());
    let mut run =
        Run { table, lookout, dice, game, moves, problems, weight, aim, habit, is_watchful };
    if base.is_none() {
        run.finish_turn(0);
    }
    let before = run.table.work;
    run.table.follow(&mut run.game, &known);
    run.lookout.cost += run.table.work - before;
    run.lookout.depth += known.len();
    run.moves = known;
    if base.is_some() && run.dice.below(weight as usize) < LIGHT {
        run.lookout.glance(&run.game);
    }
    run.play(cues);
    run.outcome(opening, base)
}

impl Run<'_> {
    fn play(&mut self, cues: Vec<Cue>) {
        self.lookout.last_novelty = self.lookout.depth;
        for cue in cues {
            if !self.can_move() || !self.take_turn(cue) {
                return;
            }
        }
        let length = if self.dice.one_in(128) { 500 } else { self.dice.among([1, 2, 4, 12, 30]) };
        self.lookout.last_progress = self.lookout.depth;
        let spent = self.table.work + self.lookout.work;
        while self.can_move()
            && self.lookout.depth < self.lookout.last_progress + length
            && self.table.work + self.lookout.work < spent + MOST_WORK
            && self.take_turn(Cue::Improvise)
        {}
    }

    fn can_move(&self) -> bool {
        self.game.is_waiting() && self.lookout.depth < MOST_MOVES && self.weight < MOST_WEIGHT
    }

    /// Follows `cue` if it fits, or else makes a move of its own. False if it made none.
    fn take_turn(&mut self, cue: Cue) -> bool {
        let from = self.game.subject.place();
        let wanted = match cue {
            Cue::Repeat(old) => Some(old),
            Cue::Change(old) => (self.changed(&old))
                .filter(|new| self.lookout.can_afford(from, new, &mut self.dice)),
            Cue::Improvise => None,
        };
        let made = wanted.and_then(|wanted| self.game.make(&wanted)).or_else(|| {
            let own = self.improvise(from)?;
            self.game.make(&own)
        });
        let Some(made) = made else { return false };
        self.lookout.depth += 1;
        let work = self.finish_turn(from);
        self.lookout.note_move(from, &made, work);
        self.moves.push(made);
        true
    }

    /// Returns what the story's own part of it cost.
    fn finish_turn(&mut self, from: u64) -> u64 {
        let before = self.table.work;
        self.table.try_turn(&mut self.game);
        let work = self.table.work - before;
        self.lookout.cost += work;
        self.lookout.after_turn(from, &self.game);
        let depth = self.lookout.depth;
        for (position, message) in self.table.failed.drain(..) {
            self.problems.push((Problem::Assertion(position, message), depth));
        }
        if let Stand::Fault(fault) = &self.game.stand {
            self.problems.push((Problem::Fault(fault.clone()), depth));
        }
        let is_due = self.is_curious() && self.dice.below(self.weight as usize) < LIGHT;
        if self.game.is_waiting() && (is_due || depth % 16 == 15 && self.dice.one_in(4)) {
            self.lookout.look(&self.game, &mut self.dice);
            self.weight = self.lookout.survey.weight;
        }
        work
    }

    fn is_curious(&self) -> bool {
        self.is_watchful || self.lookout.depth <= self.lookout.last_novelty + 1
    }

    fn improvise(&mut self, from: u64) -> Option<Move> {
        if let Stand::Prompt(kind) = self.game.stand {
            let is_affordable =
                self.lookout.can_afford(from, &Move::Say("".into()), &mut self.dice);
            return is_affordable.then(|| Move::Say(self.answer(kind).into()));
        }
        let own = self.pick();
        self.lookout.can_afford(from, &own, &mut self.dice).then_some(own)
    }

    fn pick(&mut self) -> Move {
        let (sequence, bodies) = self.game.subject.menu();
        let first = self.dice.below(bodies.len());
        let mut near = (first..bodies.len()).chain(0..first).take(16);
        let untried = near.find(|index| !self.lookout.has_taken((sequence, bodies[*index])));
        let habitual = self.dice.below(8) < self.habit;
        let again =
            self.moves.iter().rev().take(4).filter(|_| habitual).find_map(|made| match *made {
                Move::Pick { index, option } => {
                    let is_same =
                        bodies.get(index as usize).map(|body| (sequence, *body)) == Some(option);
                    is_same.then_some(index as usize)
                }
                Move::Say(_) => None,
            });
        self.game.pick(untried.or(again).unwrap_or(first))
    }

    /// Another move than `old`.
    fn changed(&mut self, old: &Move) -> Option<Move> {
        match (old, &self.game.stand) {
            (Move::Pick { index, .. }, Stand::Choice) => {
                let count = self.game.subject.menu().1.len();
                Some(self.game.pick((*index as usize + 1 + self.dice.below(count - 1)) % count))
            }
            (Move::Say(given), &Stand::Prompt(kind)) => {
                let line = match (self.dice.below(8), kind) {
                    (0, _) => None,
                    (1, PromptKind::String { .. } | PromptKind::Command { .. }) => {
                        Some(self.table.world.plan.constants.reword(given, kind, &mut self.dice))
                    }
                    _ if *self.aim == Operands::Unknown => self.rehearse(kind, given),
                    _ => answers::solve(kind, given, self.aim, &mut self.dice),
                };
                line.map(|line| Move::Say(line.into()))
            }
            _ => None,
        }
    }

    fn answer(&mut self, kind: PromptKind) -> String {
        self.table.work += 30;
        let guess = if self.dice.one_in(8) && self.dice.below(self.weight as usize) < 1000 {
            self.table.work += 4 * self.weight;
            survey::vocabulary(&*self.game.subject).guess(kind, &mut self.dice)
        } else {
            self.table.world.plan.constants.guess(kind, &mut self.dice)
        };
        let rehearses = self.is_curious() && self.dice.one_in(3);
        rehearses.then(|| self.rehearse(kind, &guess)).flatten().unwrap_or(guess)
    }

    /// Tries `line` on a clone, and works out a better one from what the story compared.
    fn rehearse(&mut self, kind: PromptKind, line: &str) -> Option<String> {
        let mut clone = self.game.clone();
        clone.make(&Move::Say(line.into()))?;
        self.table.try_turn(&mut clone);
        Trace::with(|trace| {
            let comparison = &trace.comparisons[*self.dice.pick(&trace.compared)? as usize];
            let (_, operands) = comparison.nearest.iter().find(|near| near.0 != u64::MAX)?;
            answers::solve(kind, line, operands, &mut self.dice)
        })
    }

    fn outcome(mut self, opening: Arc<Opening>, base: Option<&Arc<Spot>>) -> Outcome {
        let World { hopeless, tiresome, .. } = self.table.world;
        let stall = match self.game.stand {
            Stand::Stalled(at) if !hopeless.contains(&at) && !tiresome.contains(&at) => Some(at),
            _ => None,
        };
        let has_news =
            stall.is_some() || !self.problems.is_empty() || !self.lookout.sightings.is_empty();
        if !self.lookout.sightings.is_empty() && self.game.is_waiting() {
            self.lookout.glance(&self.game);
            self.weight = self.lookout.survey.weight;
        }
        let final_depth = (!self.can_move()).then_some(self.lookout.depth);
        let (work, turns) = (RUN + self.table.work + self.lookout.work, self.table.turns);
        let news = has_news.then(|| {
            let leg = Leg { opening, from: base.cloned(), moves: self.moves, weight: self.weight };
            let (sightings, problems) = (self.lookout.sightings, self.problems);
            Box::new(News { leg: Arc::new(leg), final_depth, sightings, problems, stall })
        });
        Outcome { work, turns, waits: self.table.waits, news }
    }
}
