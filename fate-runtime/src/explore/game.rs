//! A playthrough, one turn at a time: from an answer to the next question.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::plan::Plan;
use super::probe::Trace;
use super::subject::{Pause, Start, Subject};
use crate::{Cause, Fault, Position, PromptKind};

/// A turn of more steps than this may be endless, and is looked into.
const LONG_TURN: u64 = 20_000;
/// The loop rounds, visits and jumps between two looks at the count of steps.
pub(super) const SLICE: u64 = 500;
/// A paragraph counts as this many steps.
pub(super) const EVENT: u64 = 4;
/// What a turn costs besides its steps.
const TURN: u64 = 20;
/// What it costs to fill a gibibyte, which a story can do in a few steps.
const FLOOD: u64 = 100_000_000;

/// All that runs share and only read.
pub(super) struct World {
    pub plan: Plan,
    pub start: Start,
    /// By the counter that [`World::culprit`] gives, how many steps a long turn there may take.
    pub patience: BTreeMap<u32, u64>,
    /// Those at which one has been found to lead nowhere.
    pub hopeless: BTreeSet<u32>,
    /// Those that have had their share of the search for now.
    pub tiresome: BTreeSet<u32>,
}

/// How a playthrough begins.
#[derive(Clone, PartialEq)]
pub(super) struct Opening {
    pub seed: u64,
    pub settings: Vec<(String, String)>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Move {
    /// The option's sequence and body find it again when an earlier move has changed the menu.
    Pick {
        index: u32,
        option: (u32, u32),
    },
    Say(Arc<str>),
}

/// Where a turn has left the story.
#[derive(Clone)]
pub(super) enum Stand {
    /// A move has been made, and the turn is still to be played.
    Ready,
    Choice,
    Prompt(PromptKind),
    End,
    Fault(Fault),
    /// Given up as too long, in the loop or computation with this counter.
    Stalled(u32),
}

pub(super) struct Game {
    pub subject: Box<dyn Subject>,
    pub stand: Stand,
}

impl Clone for Game {
    fn clone(&self) -> Self {
        Self { subject: self.subject.duplicate(), stand: self.stand.clone() }
    }
}

/// Plays on one thread, and counts what that costs.
pub(super) struct Table<'w> {
    pub world: &'w World,
    /// Bytes of this thread's stack.
    pub stack: usize,
    /// In steps. Unlike time, it is the same on every machine.
    pub work: u64,
    pub turns: u64,
    /// The part of the work that went into long turns, each with its counter.
    pub waits: Vec<(u32, u64)>,
    /// The assertions that failed in the last turn, each once.
    pub failed: Vec<(Position, String)>,
}

impl World {
    /// The loop that has gone round without being entered, given how often each counter was passed.
    /// Failing that, the last jump that was taken, or the busiest counter.
    pub fn culprit(&self, count: &dyn Fn(u32) -> u32, passed: &[u32]) -> u32 {
        let mut loops = self.plan.loops.iter();
        let stuck = loops.find(|(entry, round)| count(*entry) == 0 && count(*round) > 0);
        let jump = || self.plan.jumps.iter().copied().rfind(|jump| count(*jump) > 0);
        let busiest = || passed.iter().copied().max_by_key(|counter| (count(*counter), *counter));
        stuck.map(|stuck| stuck.0).or_else(jump).or_else(busiest).unwrap_or(0)
    }
}

impl Game {
    pub fn is_waiting(&self) -> bool {
        matches!(self.stand, Stand::Choice | Stand::Prompt(_))
    }

    pub fn pick(&self, index: usize) -> Move {
        let (sequence, bodies) = self.subject.menu();
        Move::Pick { index: index as u32, option: (sequence, bodies[index]) }
    }

    /// Makes `wanted`, or what stands for it here, and returns the move that was made.
    pub fn make(&mut self, wanted: &Move) -> Option<Move> {
        let made = match (wanted, &self.stand) {
            (&Move::Pick { index, option }, Stand::Choice) => {
                let (sequence, bodies) = self.subject.menu();
                let is_it = |index: &usize| (sequence, bodies[*index]) == option;
                let same_index = Some(index as usize).filter(|index| *index < bodies.len());
                let found = same_index.filter(is_it).or_else(|| (0..bodies.len()).find(is_it));
                let index = found.or(same_index)?;
                let made = self.pick(index);
                self.subject.choose(index).then_some(made)
            }
            (Move::Say(line), Stand::Prompt(_)) => {
                self.subject.answer(line).then(|| wanted.clone())
            }
            _ => None,
        }?;
        self.stand = Stand::Ready;
        Some(made)
    }
}

impl<'w> Table<'w> {
    pub fn new(world: &'w World, stack: usize) -> Self {
        Self { world, stack, work: 0, turns: 0, waits: Vec::new(), failed: Vec::new() }
    }

    /// A story before its first turn.
    pub fn open(&mut self, opening: &Opening) -> Game {
        let mut subject = (self.world.start)(opening.seed);
        for (name, value) in self.world.plan.settings.iter().chain(&opening.settings) {
            // The author's have been tried; one of ours that is refused leaves the default.
            let _ = subject.set(name, value);
            self.work += 20 * TURN;
        }
        self.work += TURN;
        Game { subject, stand: Stand::Ready }
    }

    /// Plays a turn. The thread's [`Trace`] then tells what it did.
    pub fn turn(&mut self, game: &mut Game) {
        self.play(game, &BTreeSet::new());
    }

    /// As [`turn`](Self::turn), for one that no spot depends on and that may therefore be cut short.
    pub fn try_turn(&mut self, game: &mut Game) {
        self.play(game, &self.world.tiresome);
    }

    fn play(&mut self, game: &mut Game, tiresome: &BTreeSet<u32>) {
        let most = self.world.patience.values().copied().fold(10 * LONG_TURN, u64::max);
        Trace::with(|trace| trace.restart(most));
        self.failed.clear();
        let (mut events, mut limit, mut awaited) = (0, LONG_TURN, None);
        let mut earlier: Option<Vec<u32>> = None;
        game.stand = loop {
            match game.subject.advance(SLICE, self.stack) {
                Pause::Shown | Pause::Busy => events += EVENT,
                Pause::AssertionFailed => self.note_assertion(game),
                Pause::Choice => break Stand::Choice,
                Pause::Prompt(kind) => break Stand::Prompt(kind),
                Pause::End => break Stand::End,
                Pause::Fault(fault) => break self.stand_at(fault),
            }
            let steps = events + Trace::with(|trace| trace.steps);
            if steps <= limit {
                continue;
            }
            let Some(earlier) = earlier.take() else {
                earlier = Some(Trace::with(|trace| trace.counts.clone()));
                limit = steps + LONG_TURN / 2;
                continue;
            };
            let culprit = self.culprit_since(&earlier);
            match self.world.patience.get(&culprit) {
                Some(&patience) if patience > steps && !tiresome.contains(&culprit) => {
                    (limit, awaited) = (patience, Some(culprit))
                }
                _ => break Stand::Stalled(culprit),
            }
        };
        self.turns += 1;
        let steps = events + Trace::with(|trace| trace.steps);
        self.work += TURN + steps;
        self.waits.extend(awaited.map(|counter| (counter, steps)));
    }

    /// See [`World::culprit`]. `earlier` is the trace's counts as they were.
    pub fn culprit_since(&self, earlier: &[u32]) -> u32 {
        Trace::with(|trace| {
            let at = |counts: &[u32], counter| counts.get(counter as usize).copied().unwrap_or(0);
            let count = |counter| at(&trace.counts, counter) - at(earlier, counter);
            self.world.culprit(&count, &trace.passed)
        })
    }

    fn note_assertion(&mut self, game: &Game) {
        let position = game.subject.position();
        if self.failed.iter().all(|failed| failed.0 != position) {
            self.failed.push((position, game.subject.message().trim().to_owned()));
        }
    }

    pub fn stand_at(&mut self, fault: Fault) -> Stand {
        if matches!(fault.cause(), Cause::TooLarge | Cause::OutOfMemory) {
            self.work += FLOOD;
        }
        Trace::with(|trace| trace.broken_off).map_or(Stand::Fault(fault), Stand::Stalled)
    }

    /// Plays moves that are known to fit.
    pub fn follow(&mut self, game: &mut Game, moves: &[Move]) {
        for known in moves {
            if game.make(known).is_some() {
                self.turn(game);
            }
        }
    }
}
