//! The state of a story, and the answers that a host gives it.

mod absent;
mod advance;
mod bindings;
mod context;
mod conversation;
mod given;
mod language;
mod line;
mod menu;
mod playable;
mod query;
mod refresh;
mod script;
mod wiring;

pub use absent::{Absent, NoHeap, NoHost, NoLocals, no_heap, without_host};
pub use context::{
    Context, append, ask, command, complain, constant, jump, pick, prepend, random, rewrite, text,
    visit,
};
pub(crate) use context::{Memory, Rewind};
pub use conversation::MAIN_CONVERSATION;
pub(crate) use conversation::Parked;
pub use given::given;
pub use language::join_lines;
pub use line::{glue, name, release, show, show_any, tag};
pub(crate) use line::{line_from_data, line_to_data};
pub(crate) use menu::Menu;
pub use menu::{choose, offer, offer_input};
pub use playable::Playable;
pub use script::{DONE, Frame, Resume, Script, State, Step, TagOf, say, say_next};
pub use wiring::Scenes;

use crate::event::Event;
use crate::fault::Fault;
use crate::prompt::{Answer, InputError};
use crate::prompt_kind::PromptKind;
use crate::trap::Trapped;
use crate::value::Str;

/// How deep visits may go, unless their frames would pass [`STACK_BYTES`] first.
const VISIT_DEPTH: usize = 1_000_000;
const STACK_BYTES: usize = 1 << 30;
/// Half of the smallest stack that the platform gives a thread by default.
const NATIVE_STACK: usize = if cfg!(unix) { 1 << 20 } else { 1 << 19 };

/// The event of the story that `S` describes.
pub type EventOf<S> = Event<<S as Script>::Effect, <S as Script>::Command, <S as Script>::Input>;

/// The whole state of a story.
#[derive(Clone)]
pub struct Machine<S: Script> {
    /// Its globals and externals.
    pub globals: S::Globals,
    pub(crate) heap: S::Heap,
    /// The running sequence is the last. Empty once the story has ended.
    pub(crate) stack: Vec<Frame<S::Locals>>,
    pub(crate) context: Context<S>,
    pub(crate) status: Status,
    /// That of the current conversation, to which the stack and the status belong.
    pub(crate) name: Str,
    /// The other conversations, in the order of their names.
    pub(crate) parked: Vec<Parked<S>>,
    /// The conversations that could not be resumed when the story was loaded, with the reasons.
    pub(crate) lost: Vec<(String, String)>,
    /// The globals when the host last asked which had changed.
    last_asked: Option<Box<S::Globals>>,
    budget: u64,
    native_stack: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Status {
    Running,
    /// The paragraph that is held back is the next event.
    Showing,
    Choosing,
    Asking(PromptKind),
    /// The choice or prompt at which it stands is to be gathered again.
    Stale,
    Faulted(Fault),
}

impl<S: Script> Machine<S> {
    pub(crate) const VISIT_DEPTH: usize = match STACK_BYTES / size_of::<Frame<S::Locals>>() {
        frames @ ..VISIT_DEPTH => frames,
        _ => VISIT_DEPTH,
    };

    /// A story at its first line, in which no global has its first value yet.
    pub(crate) fn blank(seed: u64) -> Self {
        Self {
            globals: S::Globals::default(),
            heap: S::Heap::default(),
            stack: vec![Frame::default()],
            context: Context::new(seed),
            status: Status::Running,
            name: Str::from_static(MAIN_CONVERSATION),
            parked: Vec::new(),
            lost: Vec::new(),
            last_asked: None,
            budget: context::NO_BUDGET,
            native_stack: NATIVE_STACK,
        }
    }

    /// Comes before any of the story's code runs.
    #[inline(always)]
    pub(crate) fn measure_stack(&mut self) {
        self.context.stack_floor = self.stack_floor();
    }

    #[inline(always)]
    fn stack_floor(&self) -> usize {
        context::stack_address().saturating_sub(self.native_stack)
    }

    /// Takes an option of the open choice.
    #[inline]
    pub fn choose(&mut self, index: usize) -> Result<(), InputError> {
        let (Status::Choosing, Some(frame)) = (&self.status, self.stack.last_mut()) else {
            return Err(InputError::NoChoice);
        };
        let count = self.context.menu.bodies.len();
        let body = self.context.take_option(index);
        frame.at = body.ok_or(InputError::NoSuchOption { index, count })?;
        self.context.turns = self.context.turns.saturating_add(1);
        self.status = Status::Running;
        Ok(())
    }

    /// Answers the open prompt with a line as a player would type it.
    pub fn answer(&mut self, line: &str) -> Result<(), InputError> {
        self.give(|kind| kind.parse(line))
    }

    /// Answers an open int prompt.
    pub fn answer_int(&mut self, number: i64) -> Result<(), InputError> {
        self.give(|_| Some(Answer::Int(number)))
    }

    /// Answers an open float prompt.
    pub fn answer_float(&mut self, number: f64) -> Result<(), InputError> {
        self.give(|_| Some(Answer::Float(number)))
    }

    fn give(
        &mut self,
        answer: impl FnOnce(PromptKind) -> Option<Answer>,
    ) -> Result<(), InputError> {
        let (&Status::Asking(kind), Some(frame)) = (&self.status, self.stack.last_mut()) else {
            return Err(InputError::NoPrompt);
        };
        let answer = answer(kind).filter(|answer| kind.accepts(answer));
        self.context.answer = Some(answer.ok_or(InputError::InvalidAnswer(kind))?);
        frame.at += 1;
        self.context.turns = self.context.turns.saturating_add(1);
        self.context.rewind = None;
        self.status = Status::Running;
        // At once, so that nothing that the host does next can lose it.
        if let Err(trap) = self.store_answer() {
            self.fail(trap);
        }
        Ok(())
    }

    /// The top frame is just after a prompt, where it stores the answer and goes no further.
    pub(crate) fn store_answer(&mut self) -> Trapped<()> {
        self.measure_stack();
        let Some(frame) = self.stack.last_mut() else { return Ok(()) };
        self.context.running = frame.sequence;
        S::resume(frame, &mut self.globals, &mut self.heap, &mut self.context).map(drop)
    }

    /// Limits the loop rounds, visits and jumps that one `advance` may take.
    pub fn set_budget(&mut self, steps: Option<u64>) {
        self.budget = steps.map_or(context::NO_BUDGET, |steps| steps.max(1));
    }

    /// Limits how much of the calling thread's stack lambdas may use.
    pub fn set_stack_limit(&mut self, bytes: usize) {
        self.native_stack = bytes;
    }
}
