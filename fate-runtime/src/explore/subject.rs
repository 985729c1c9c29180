//! A story behind `dyn`, with the insides that steering needs and a player does not.
//!
//! This is the only part of the explorer that is compiled again for each story.

use super::hash::mix;
use crate::machine::{Machine, Memory, Playable};
use crate::reflect::{Data, Reflect};
use crate::{Event, Fault, Position, PromptKind};

/// How many of the innermost frames tell one place from another.
const CALLERS: usize = 4;

/// An event, without what it would show.
pub(super) enum Pause {
    Shown,
    AssertionFailed,
    Busy,
    Choice,
    Prompt(PromptKind),
    End,
    Fault(Fault),
}

/// Makes a story at its first line from a seed: some [`start`].
pub(super) type Start = fn(u64) -> Box<dyn Subject>;

pub(super) trait Subject: Send + Sync {
    fn advance(&mut self, budget: u64, stack: usize) -> Pause;

    fn choose(&mut self, index: usize) -> bool;

    fn answer(&mut self, line: &str) -> bool;

    fn set(&mut self, name: &str, value: &str) -> Result<(), String>;

    fn duplicate(&self) -> Box<dyn Subject>;

    /// The running sequence, and the point in it of each open option's body.
    fn menu(&self) -> (u32, &[u32]);

    /// A hash of where the story stands, and of the visits that led there.
    fn place(&self) -> u64;

    fn position(&self) -> Position;

    /// The last text that was built.
    fn message(&self) -> &str;

    /// How many frames there are.
    fn depth(&self) -> usize;

    /// The sequence, point and locals of a frame, counted from the outermost.
    fn frame(&self, index: usize) -> (u32, u32, Data);

    /// The globals and the heap.
    fn variables(&self) -> [Data; 2];

    /// The loop variables that each open option keeps for its body.
    fn bound(&self, each: &mut dyn FnMut(Data));

    fn memory(&self) -> &Memory;

    /// The point that the story's stream of chance has reached.
    fn chance(&self) -> u128;
}

pub(super) fn start<P: Playable + 'static>(seed: u64) -> Box<dyn Subject> {
    Box::new(Adapter::<P>(Machine::new(seed)))
}

struct Adapter<P: Playable>(Machine<P::Script>);

impl<P: Playable + 'static> Subject for Adapter<P> {
    fn advance(&mut self, budget: u64, stack: usize) -> Pause {
        self.0.set_budget(Some(budget));
        self.0.set_stack_limit(stack);
        match self.0.advance(P::resume) {
            Ok(Event::Text(_) | Event::Command(_)) => Pause::Shown,
            Ok(Event::AssertionFailed(_)) => Pause::AssertionFailed,
            Ok(Event::Busy) => Pause::Busy,
            Ok(Event::Choice(_)) => Pause::Choice,
            Ok(Event::Prompt(prompt)) => Pause::Prompt(prompt.kind),
            Ok(Event::End) => Pause::End,
            Err(fault) => Pause::Fault(fault),
        }
    }

    fn choose(&mut self, index: usize) -> bool {
        self.0.choose(index).is_ok()
    }

    fn answer(&mut self, line: &str) -> bool {
        self.0.answer(line).is_ok()
    }

    fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        self.0.set_global(name, value).map_err(|error| error.to_string())
    }

    fn duplicate(&self) -> Box<dyn Subject> {
        Box::new(Self(self.0.clone()))
    }

    fn menu(&self) -> (u32, &[u32]) {
        (self.0.stack.last().map_or(0, |frame| frame.sequence), &self.0.context.menu.bodies)
    }

    fn place(&self) -> u64 {
        let mut place = 0;
        for frame in &self.0.stack[self.0.stack.len().saturating_sub(CALLERS)..] {
            place = mix(place, u64::from(frame.sequence) << 32 | u64::from(frame.at));
        }
        place
    }

    fn position(&self) -> Position {
        let (sequence, at) = self.0.stack.last().map_or((0, 0), |frame| (frame.sequence, frame.at));
        self.0.context.tables.point_position(sequence, at)
    }

    fn message(&self) -> &str {
        self.0.context.text.as_str()
    }

    fn depth(&self) -> usize {
        self.0.stack.len()
    }

    fn frame(&self, index: usize) -> (u32, u32, Data) {
        let frame = &self.0.stack[index];
        (frame.sequence, frame.at, frame.locals.to_data())
    }

    fn variables(&self) -> [Data; 2] {
        [self.0.globals.to_data(), self.0.heap.to_data()]
    }

    fn bound(&self, each: &mut dyn FnMut(Data)) {
        for (_, variables) in &self.0.context.menu.bound {
            each(variables.to_data());
        }
    }

    fn memory(&self) -> &Memory {
        &self.0.context.memory
    }

    fn chance(&self) -> u128 {
        self.0.context.random.state()
    }
}
