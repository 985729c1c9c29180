//! A story behind `dyn`.
//!
//! This is the only part of the player that is compiled again for each story.

use triomphe::Arc;

use crate::event::{Choice, Event, Options};
use crate::fault::Fault;
use crate::machine::{Machine, Playable, Script};
use crate::prompt::{InputError, Prompt};
use crate::reflect::{Data, Reflect};
use crate::save::LoadError;

/// An event of any story.
pub type AnyEvent = Event<Data, Data, Data>;

/// Makes a story at its first line from a seed: some [`start`].
pub type Start = fn(u64) -> Box<dyn Session>;

/// A story in play, whatever its types.
pub trait Session: Send + Sync {
    /// Runs to the next event. An open choice or prompt is given again.
    fn advance(&mut self) -> Result<AnyEvent, Fault>;

    /// Takes an option of the open choice, counted from 0.
    fn choose(&mut self, index: usize) -> Result<(), InputError>;

    /// Answers the open prompt.
    fn answer(&mut self, line: &str) -> Result<(), InputError>;

    /// Limits the loop rounds, visits and jumps that one `advance` may take.
    fn set_budget(&mut self, steps: Option<u64>);

    /// Limits how much of the calling thread's stack lambdas may use.
    fn set_stack_limit(&mut self, bytes: usize);

    /// A story that goes on from here by itself.
    fn duplicate(&self) -> Box<dyn Session>;

    /// The whole state, as bytes.
    fn save(&self) -> Vec<u8>;

    /// The same story as a save has it, with neither this one's budget nor its stack limit.
    fn load(&self, save: &[u8]) -> Result<Box<dyn Session>, LoadError>;

    /// Gives an external the value that a player would type, or says why not.
    fn set(&mut self, name: &str, value: &str) -> Result<(), String>;

    /// The globals and externals, as a record.
    fn globals(&self) -> Data;

    /// The file in which the story begins.
    fn file(&self) -> &'static str;
}

impl Clone for Box<dyn Session> {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}

/// The story `P` at its first line.
pub fn start<P: Playable + 'static>(seed: u64) -> Box<dyn Session> {
    Box::new(Adapter::<P>(Machine::new(seed)))
}

struct Adapter<P: Playable>(Machine<P::Script>);

impl<P: Playable + 'static> Session for Adapter<P> {
    fn advance(&mut self) -> Result<AnyEvent, Fault> {
        Ok(match self.0.advance(P::resume)? {
            Event::Text(text) => Event::Text(text.map_effects(Reflect::to_data)),
            Event::Choice(options) => {
                let mut reflected = Vec::with_capacity(options.len());
                for option in &options {
                    reflected.push(match option {
                        Choice::Text(label) => Choice::Text(label.map_effects(Reflect::to_data)),
                        Choice::Input(input) => Choice::Input(input.to_data()),
                    });
                }
                Event::Choice(Options(Arc::new(reflected)))
            }
            Event::Prompt(Prompt { message, kind }) => {
                Event::Prompt(Prompt { message: message.map_effects(Reflect::to_data), kind })
            }
            Event::Command(command) => Event::Command(command.to_data()),
            Event::AssertionFailed(message) => {
                Event::AssertionFailed(message.map_effects(Reflect::to_data))
            }
            Event::Busy => Event::Busy,
            Event::End => Event::End,
        })
    }

    fn choose(&mut self, index: usize) -> Result<(), InputError> {
        self.0.choose(index)
    }

    fn answer(&mut self, line: &str) -> Result<(), InputError> {
        self.0.answer(line)
    }

    fn set_budget(&mut self, steps: Option<u64>) {
        self.0.set_budget(steps);
    }

    fn set_stack_limit(&mut self, bytes: usize) {
        self.0.set_stack_limit(bytes);
    }

    fn duplicate(&self) -> Box<dyn Session> {
        Box::new(Self(self.0.clone()))
    }

    fn save(&self) -> Vec<u8> {
        self.0.save()
    }

    fn load(&self, save: &[u8]) -> Result<Box<dyn Session>, LoadError> {
        Ok(Box::new(Self(Machine::load(save)?)))
    }

    fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        self.0.set_global(name, value).map_err(|error| error.to_string())
    }

    fn globals(&self) -> Data {
        self.0.globals.to_data()
    }

    fn file(&self) -> &'static str {
        P::Script::tables().point_position(0, 0).file
    }
}
