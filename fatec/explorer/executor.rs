//! Plays turns, counts their cost and stops those that take too long. A turn runs from an answer to
//! the next question.

use std::collections::{BTreeMap, BTreeSet};

use fate_runtime::player::session::{Pause, Session, Start};
use fate_runtime::{Cause, Fault, Position};

use crate::game::{Game, Request};
use crate::plan::Plan;
use crate::playthrough::{Move, Playthrough, Setup, Status};
use crate::probe::Trace;
use crate::rng::Rng;

/// A turn of more steps than this times out, unless its loop is known to be slow but finite.
const LONG_TURN: u64 = 20_000;
/// The loop rounds, visits and jumps between two checks for a timeout.
pub(crate) const SLICE: u64 = 500;
/// A paragraph counts as this many steps.
pub(crate) const EVENT_STEPS: u64 = 4;
/// What a turn costs besides its steps.
const TURN_WORK: u64 = 20;
/// What it costs to set an external, which converts all the globals to data and back.
const SETTING_WORK: u64 = 20 * TURN_WORK;
/// What it costs to fill a gibibyte, which a story can do in a few steps.
const OUT_OF_MEMORY_WORK: u64 = 100_000_000;

/// The search chooses this many of the values that one turn asks the game for. Each costs a replay
/// of the turn, so the rest are guessed, and a turn that wants more than the second number is left.
const CHOSEN_VALUES: usize = 16;
const MOST_VALUES: usize = 500;

/// The story under test, and what is known of its slow loops. Runs share it and only read it.
///
/// A loop is named by the counter that [`Target::hang_counter`] gives.
pub(crate) struct Target {
    pub plan: Plan,
    pub start: Start,
    /// For each loop that is slow but finite, how many steps a turn in it may take.
    pub step_limits: BTreeMap<u32, u64>,
    /// Loops that have been reported: they are endless, too long, or end in a fault.
    pub known_hangs: BTreeSet<u32>,
    /// Slow loops that have used up their share of the work, and time out for now.
    pub throttled: BTreeSet<u32>,
}

/// Plays on one thread, and counts what that costs.
pub(crate) struct Executor<'t> {
    pub target: &'t Target,
    /// How many bytes of this thread's stack the story may use.
    pub stack: usize,
    /// In steps, so that it is the same on every machine.
    pub work: u64,
    pub turns: u64,
    /// The part of the work that went into long turns, each with its counter.
    pub long_turns: Vec<(u32, u64)>,
    /// The assertions that failed in the last turn, each once.
    pub failed: Vec<(Position, String)>,
}

impl Target {
    pub fn new(plan: Plan, start: Start) -> Self {
        let (step_limits, known_hangs, throttled) = Default::default();
        Self { plan, start, step_limits, known_hangs, throttled }
    }

    /// Making a story computes its globals, which must not be held to the last turn's limit.
    pub fn begin(&self, seed: u64) -> Box<dyn Session> {
        Trace::with(|trace| trace.restart(u64::MAX));
        (self.start)(seed)
    }

    /// A conversation that a host starts may simply run out.
    fn status_at_end(&self, game: &Game) -> Status {
        let (endings, last) = (&self.plan.endings, Trace::with(|trace| trace.last_instruction));
        if !game.is_in_top_level || endings.is_empty() || endings.contains(&last) {
            Status::End
        } else {
            Status::RanOut(last)
        }
    }

    /// Where a long turn is stuck, given how often each counter was passed lately. That is the loop
    /// whose body ran but whose entry did not; or else the last jump taken, or the busiest counter.
    pub fn hang_counter(&self, count: &dyn Fn(u32) -> u32, passed: &[u32]) -> u32 {
        let mut loops = self.plan.loops.iter();
        let stuck = loops.find(|(entry, round)| count(*entry) == 0 && count(*round) > 0);
        let jump = || self.plan.jumps.iter().copied().rfind(|jump| count(*jump) > 0);
        let busiest = || passed.iter().copied().max_by_key(|counter| (count(*counter), *counter));
        stuck.map(|stuck| stuck.0).or_else(jump).or_else(busiest).unwrap_or(0)
    }
}

impl<'t> Executor<'t> {
    pub fn new(target: &'t Target, stack: usize) -> Self {
        Self { target, stack, work: 0, turns: 0, long_turns: Vec::new(), failed: Vec::new() }
    }

    /// A story before its first turn.
    pub fn open(&mut self, setup: &Setup) -> Playthrough {
        self.open_for(Game::default(), setup)
    }

    pub fn open_for(&mut self, mut game: Game, setup: &Setup) -> Playthrough {
        let mut session = self.target.begin(setup.seed);
        for (name, value) in self.target.plan.settings.iter().chain(&setup.settings) {
            // The author's settings were checked at the start. If one that the search made up is
            // refused, the external keeps its default.
            let _ = session.set(name, value);
            self.work += SETTING_WORK;
        }
        self.work += TURN_WORK;
        let plan = &self.target.plan;
        for unknown in plan.asked.iter().filter(|it| it.is_always_default()) {
            game.give(&mut *session, &unknown.name, String::new());
        }
        game.is_in_top_level = true;
        game.request =
            (!plan.entrances.is_empty()).then(|| Request::Entrance(plan.openings.clone()));
        Playthrough { session, status: Status::New, game }
    }

    /// Plays a turn. The thread's [`Trace`] then tells what it did.
    pub fn turn(&mut self, playthrough: &mut Playthrough) {
        self.play(playthrough, &BTreeSet::new());
    }

    /// As [`turn`](Self::turn), but a throttled loop times out. Replays cannot use this: they
    /// must come out as they did before.
    pub fn try_turn(&mut self, playthrough: &mut Playthrough) {
        self.play(playthrough, &self.target.throttled);
    }

    /// Plays until the player or the game must decide something.
    fn play(&mut self, playthrough: &mut Playthrough, throttled: &BTreeSet<u32>) {
        let plan = &self.target.plan;
        if playthrough.game.request.is_some() {
            self.failed.clear();
            if !matches!(playthrough.status, Status::New) {
                Trace::with(|trace| trace.restart(u64::MAX));
            }
        }
        while playthrough.game.request.is_none() {
            let before = (!plan.asked.is_empty()).then(|| playthrough.session.duplicate());
            self.play_story(playthrough, throttled);
            let Playthrough { session, status, game } = playthrough;
            let unknown = match status {
                Status::Fault(fault) => plan
                    .asked
                    .iter()
                    .find(|it| matches!(fault.cause(), Cause::NoStub { name } if *name == it.name)),
                _ => None,
            };
            let Some((unknown, before)) = unknown.zip(before) else {
                game.given = 0;
                if matches!(status, Status::End) && !plan.entrances.is_empty() {
                    game.request = Some(Request::Entrance(plan.entrances.clone()));
                }
                break;
            };
            *session = before;
            if game.given >= MOST_VALUES {
                *status = Status::End;
                return;
            }
            game.request = Some(Request::Value(unknown.clone()));
            if game.given >= CHOSEN_VALUES {
                let guess = plan.constants.guess(unknown.kind(), &mut Rng(game.given as u64));
                game.answer(&mut **session, &guess);
            }
        }
        if let Some(request) = &playthrough.game.request {
            playthrough.status = Status::Prompt(request.kind());
        }
    }

    fn play_story(&mut self, playthrough: &mut Playthrough, throttled: &BTreeSet<u32>) {
        let most = self.target.step_limits.values().copied().fold(10 * LONG_TURN, u64::max);
        Trace::with(|trace| {
            match playthrough.status {
                Status::New => trace.limit = trace.steps + most,
                _ => trace.restart(most),
            }
            (trace.last_instruction, trace.instruction_counters) =
                (0, self.target.plan.instruction_counters);
        });
        self.failed.clear();
        playthrough.session.set_budget(Some(SLICE));
        // It may be a clone that was made on another thread.
        playthrough.session.set_stack_limit(self.stack);
        let (mut events, mut limit, mut long_turn) = (0, LONG_TURN, None);
        let mut earlier: Option<Vec<u32>> = None;
        playthrough.status = loop {
            match playthrough.session.skip() {
                Ok(Pause::Shown | Pause::Busy) => events += EVENT_STEPS,
                Ok(Pause::AssertionFailed) => self.note_assertion(playthrough),
                Ok(Pause::Choice) => break Status::Choice,
                Ok(Pause::Prompt(kind)) => break Status::Prompt(kind),
                Ok(Pause::End) => break self.target.status_at_end(&playthrough.game),
                Err(fault) => break self.status_after_fault(fault),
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
            let hang_counter = self.hang_counter_since(&earlier);
            match self.target.step_limits.get(&hang_counter) {
                Some(&allowed) if allowed > steps && !throttled.contains(&hang_counter) => {
                    (limit, long_turn) = (allowed, Some(hang_counter))
                }
                _ => break Status::TimedOut(hang_counter),
            }
        };
        self.turns += 1;
        let steps = events + Trace::with(|trace| trace.steps);
        self.work += TURN_WORK + steps;
        self.long_turns.extend(long_turn.map(|counter| (counter, steps)));
    }

    /// See [`Target::hang_counter`]. `earlier` is the trace's counts as they were.
    pub fn hang_counter_since(&self, earlier: &[u32]) -> u32 {
        Trace::with(|trace| {
            let at = |counts: &[u32], counter| counts.get(counter as usize).copied().unwrap_or(0);
            let count = |counter| at(&trace.counts, counter) - at(earlier, counter);
            self.target.hang_counter(&count, &trace.passed)
        })
    }

    fn note_assertion(&mut self, playthrough: &Playthrough) {
        let position = playthrough.position();
        if self.failed.iter().all(|failed| failed.0 != position) {
            self.failed.push((position, playthrough.session.view().text.trim().to_owned()));
        }
    }

    pub fn status_after_fault(&mut self, fault: Fault) -> Status {
        if matches!(fault.cause(), Cause::TooLarge | Cause::OutOfMemory) {
            self.work += OUT_OF_MEMORY_WORK;
        }
        Trace::with(|trace| trace.aborted_at).map_or(Status::Fault(fault), Status::TimedOut)
    }

    /// Replays moves that have been played from this state before.
    pub fn follow(&mut self, playthrough: &mut Playthrough, moves: &[Move]) {
        for known in moves {
            if playthrough.make(known).is_some() {
                self.turn(playthrough);
            }
        }
    }
}
