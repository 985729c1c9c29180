//! A story behind `dyn`.

use super::view::View;
use crate::event::Event;
use crate::fault::Fault;
use crate::machine::Frame;
use crate::prompt::InputError;
use crate::prompt_kind::PromptKind;
use crate::reflect::{Data, Reflect};
use crate::save::LoadError;

/// An event of any story.
pub type AnyEvent = Event<Data, Data, Data>;

/// The kind of an event, without its contents.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pause {
    /// A paragraph or an extra instruction.
    Shown,
    /// Its message is in [`View::text`].
    AssertionFailed,
    /// The budget of steps is used up.
    Busy,
    /// Its options are in [`View::options`].
    Choice,
    /// It takes answers of this kind.
    Prompt(PromptKind),
    /// The story is over.
    End,
}

/// [`start`](super::start) for one story: it takes a seed.
pub type Start = fn(u64) -> Box<dyn Session>;

/// A story in play, whatever its types.
///
/// Every method is compiled again for each story, so what can be worked out from a [`View`]
/// belongs there.
pub trait Session: Send + Sync {
    /// Runs to the next event. An open choice or prompt is given again.
    fn advance(&mut self) -> Result<AnyEvent, Fault>;

    /// As [`advance`](Self::advance), without the cost of converting the event to [`Data`].
    fn skip(&mut self) -> Result<Pause, Fault>;

    /// Takes an option of the open choice, counted from 0.
    fn choose(&mut self, index: usize) -> Result<(), InputError>;

    /// Answers the open prompt.
    fn answer(&mut self, line: &str) -> Result<(), InputError>;

    /// Limits the loop rounds, visits and jumps that one `advance` may take.
    fn set_budget(&mut self, steps: Option<u64>);

    /// Limits how much of the calling thread's stack lambdas may use.
    fn set_stack_limit(&mut self, bytes: usize);

    /// Shows the story in the language of this index among [`View::languages`], if it has one.
    fn set_language(&mut self, index: usize);

    /// An independent copy.
    fn duplicate(&self) -> Box<dyn Session>;

    /// The whole state, as bytes.
    fn save(&self) -> Vec<u8>;

    /// Loads a save of this story as a new session, with the default budget and stack limit.
    fn load(&self, save: &[u8]) -> Result<Box<dyn Session>, LoadError>;

    /// Sets an external from a string, as `--set` does.
    fn set(&mut self, name: &str, value: &str) -> Result<(), String>;

    /// Adds a value for an extra computation that has no stub, or for `SEQUENCE.PARAMETER`.
    fn give(&mut self, name: &str, value: &str);

    /// Starts a sequence, with the arguments that have been given.
    fn start(&mut self, sequence: &str) -> Result<(), String>;

    /// As [`start`](Self::start), once all that was started before has ended.
    fn start_later(&mut self, sequence: &str) -> Result<(), String>;

    /// The state, for reading.
    fn view(&self) -> View<'_>;

    /// The frame at `index`, counted from the outermost.
    fn frame(&self, index: usize) -> Option<Frame<&dyn Reflect>>;

    /// The loop variables of an open option. `index` counts only the options that have any.
    fn option_locals(&self, index: usize) -> Option<Data>;
}

impl Clone for Box<dyn Session> {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}
