//! What generated code and the machine that drives it say to each other.

use super::Context;
use crate::reflect::{Reflect, Restore};
use crate::tables::{Line, Tables};
use crate::trap::Trapped;
use crate::value::{Cell, Dialogue};

/// The types and tables of one compiled story.
pub trait Script: Clone + Send + Sync + 'static {
    /// A struct of the globals and externals.
    type Globals: State + Default + Reflect + Restore;
    /// The cells of each type that pointers lead to.
    type Heap: State + Default + Reflect + Restore;
    /// An enum of the shapes that frames have. The default holds nothing.
    type Locals: State + Default + Reflect + Restore;
    /// An enum of the text effects.
    type Effect: State + Reflect + Restore + Dialogue<Tag: Reflect + Restore>;
    /// An enum of the extra instructions.
    type Command: State + Reflect;
    /// An enum of the input events.
    type Input: State + Reflect + Restore;

    /// How many of the outline's declarations are made when the story is, and not by its top level.
    const EARLY: usize = 0;

    /// Whether it has a translation. Only then do its texts remember their arguments.
    const IS_TRANSLATED: bool = false;

    /// The value of the enumeration or the bool of this rank, for a translation to select on.
    fn selector(_global: u32, _globals: &Self::Globals) -> &'static str {
        ""
    }

    /// The sequences that are declared instructions, which a host cannot start.
    const INSTRUCTIONS: &[u32] = &[];

    /// Its prose and positions.
    fn tables() -> &'static Tables;

    /// Runs a frame to its next step. An extra computation faults, since there is no host to ask.
    fn resume(
        frame: &mut Frame<Self::Locals>,
        globals: &mut Self::Globals,
        heap: &mut Self::Heap,
        context: &mut Context<Self>,
    ) -> Trapped<Step>;

    /// Computes the first value of the global of this rank. False if that takes more than the
    /// other globals. The outline has those that are constants.
    fn initialise(
        _global: u32,
        _globals: &mut Self::Globals,
        _heap: &Self::Heap,
        _context: &mut Context<Self>,
    ) -> Trapped<bool> {
        Ok(false)
    }

    /// Ends every local that a pointer can lead to, but those that `kept` gives: in order, each with
    /// the rank of its part of the heap.
    fn end_locals(_heap: &mut Self::Heap, _kept: &dyn Fn() -> Vec<(usize, Cell)>) {}
}

/// [`Script::resume`], with the host if there is one.
pub trait Resume<S: Script>:
    FnMut(&mut Frame<S::Locals>, &mut S::Globals, &mut S::Heap, &mut Context<S>) -> Trapped<Step>
{
}

impl<S: Script, F> Resume<S> for F where
    F: FnMut(
        &mut Frame<S::Locals>,
        &mut S::Globals,
        &mut S::Heap,
        &mut Context<S>,
    ) -> Trapped<Step>
{
}

/// The tags of the story that `S` describes.
pub type TagOf<S> = <<S as Script>::Effect as Dialogue>::Tag;

/// Plain data.
pub trait State: Clone + Send + Sync + 'static {}

impl<T: Clone + Send + Sync + 'static> State for T {}

/// One activation of a sequence.
#[derive(Clone, Debug, Default)]
pub struct Frame<Locals> {
    /// The index of the sequence. The top level is 0.
    pub sequence: u32,
    /// The point at which it goes on. Each sequence starts at 0.
    pub at: u32,
    /// At point 0, its arguments alone. Later, all its variables that are in scope at some pause.
    pub locals: Locals,
}

impl<Locals> Frame<Locals> {
    /// A frame at the start of `sequence`.
    pub fn new(sequence: u32, locals: Locals) -> Self {
        Self { sequence, at: 0, locals }
    }
}

/// Why a sequence returned to the machine. The last number is the point at which it goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// A paragraph of words only, perhaps with a speaker, by its entry on the sequence's page.
    Say(u32, u32),
    /// A paragraph, which is in the context, as is what the next four carry.
    Show(u32),
    /// A failed assertion.
    Complain(u32),
    /// An extra instruction.
    Command(u32),
    /// A choice. Resuming at this point would gather its options again.
    Choose(u32),
    /// A prompt. Resuming at this point would ask again; the next one stores the answer.
    Ask(u32),
    /// No pause: the point is in another function of a long sequence, or an answer has been stored.
    Pass(u32),
    /// The budget is used up.
    Rest(u32),
    /// To the sequence with the first number. Its locals, if it has any, are in the context.
    Visit(u32, u32),
    /// As `Visit`, in place of the running sequence.
    Jump(u32),
    /// The set-up that another conversation ran is over, and the top level goes back to the main one.
    Ready(u32),
    /// The sequence is over.
    Done,
    /// The story is over.
    End,
}

// One call or constant costs rustc less than the expression would, and every scene has these.

/// Leaves the sequence.
pub const DONE: Trapped<Step> = Ok(Step::Done);

/// Pauses for a paragraph of words only.
#[inline]
pub fn say(line: Line, next: u32) -> Trapped<Step> {
    Ok(Step::Say(line.0 as u32, next))
}

/// As [`say`], at the point `at` of a run of such paragraphs that starts with `line` at `first`.
#[inline]
pub fn say_next(line: Line, first: u32, at: u32) -> Trapped<Step> {
    say(Line(line.0 + u64::from(at - first)), at + 1)
}
