//! Drives the resume functions of a story from one event to the next.

mod absent;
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

use std::mem;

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
use line::Glued;
pub use line::{glue, name, release, show, show_any, tag};
pub(crate) use line::{line_from_data, line_to_data};
pub(crate) use menu::Menu;
pub use menu::{choose, offer, offer_input};
pub use playable::Playable;
pub use script::{DONE, Frame, Resume, Script, State, Step, TagOf, say, say_next};
pub use wiring::Scenes;

use crate::event::Event;
use crate::fault::{Details, Fault};
use crate::prompt::{Answer, InputError, Prompt};
use crate::prompt_kind::PromptKind;
use crate::tables::{Line, Tables};
use crate::trap::{Cause, Origin, Trap, Trapped};
use crate::value::{Message, Str};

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

/// Which event comes next. What it carries is in the context or the status.
enum Pause {
    Prose(&'static Message<'static>),
    Text,
    /// The paragraph that glue held back.
    Held,
    Choice,
    Complaint,
    Command,
    /// At a prompt, a fault or the end of the budget.
    Waiting,
    End,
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

    /// Runs to the next event.
    ///
    /// Each event is put together here, from its parts. One that a call returned whole would be
    /// copied through memory, which costs a tenth of a turn.
    #[inline(always)]
    pub fn advance(&mut self, mut resume: impl Resume<S>) -> Result<EventOf<S>, Fault> {
        let pause = self.run(&mut resume);
        let context = &mut self.context;
        Ok(match pause {
            Pause::Prose(message) => Event::Text(line::plain::<S>(message, &context.language)),
            Pause::Text => Event::Text(context.text.clone()),
            Pause::Choice => Event::Choice(context.menu.options.clone()),
            Pause::Held => Event::Text(context.held.take().unwrap_or_default()),
            Pause::Complaint => Event::AssertionFailed(context.text.clone()),
            Pause::Command => context.command.take().map_or(Event::Busy, Event::Command),
            Pause::End => Event::End,
            Pause::Waiting => match &self.status {
                Status::Asking(kind) => {
                    Event::Prompt(Prompt { message: context.text.clone(), kind: *kind })
                }
                Status::Faulted(fault) => return Err(fault.clone()),
                _ => Event::Busy,
            },
        })
    }

    #[inline(never)]
    fn run(&mut self, resume: &mut impl Resume<S>) -> Pause {
        if !matches!(self.status, Status::Running) {
            if matches!(self.status, Status::Stale) {
                self.gather_again(resume);
            }
            if !matches!(self.status, Status::Running) {
                return self.repeat();
            }
        }
        self.context.fuel = self.budget;
        self.measure_stack();
        while let Some(frame) = self.stack.last_mut() {
            let context = &mut self.context;
            context.running = frame.sequence;
            let step = match resume(frame, &mut self.globals, &mut self.heap, context) {
                Ok(step) => step,
                Err(trap) => return self.stop(trap),
            };
            match step {
                Step::Say(line, next) => {
                    frame.at = next;
                    let (line, is_held) = (Line(line.into()), context.is_holding());
                    if S::IS_TRANSLATED {
                        context.read_selectors(&self.globals);
                    }
                    if let (message @ Message(_, [], _), false) = (context.message(line), is_held) {
                        return Pause::Prose(message);
                    }
                    if let Some(pause) = self.paragraph(Some(line), next) {
                        return pause;
                    }
                }
                Step::Show(next) => {
                    frame.at = next;
                    if !context.marks.is_glued && !context.is_holding() {
                        return Pause::Text;
                    }
                    if let Some(pause) = self.paragraph(None, next) {
                        return pause;
                    }
                }
                Step::Complain(next) => {
                    frame.at = next;
                    return Pause::Complaint;
                }
                Step::Command(next) => {
                    frame.at = next;
                    return Pause::Command;
                }
                Step::Choose(point) => {
                    frame.at = point;
                    if context.menu.close() {
                        self.status = Status::Choosing;
                        return if context.is_holding() { Pause::Held } else { Pause::Choice };
                    }
                    match context.take_option(0) {
                        Some(otherwise) => frame.at = otherwise,
                        None => return self.stop(Trap::at_point(Cause::EmptyChoice, point)),
                    }
                }
                Step::Ask(point) => {
                    frame.at = point;
                    if let Some(kind) = context.prompt.take() {
                        self.status = Status::Asking(kind);
                        return self.repeat();
                    }
                }
                Step::Pass(next) => frame.at = next,
                Step::Rest(next) => {
                    frame.at = next;
                    return Pause::Waiting;
                }
                Step::Visit(sequence, next) => {
                    frame.at = next;
                    let depth = Self::VISIT_DEPTH;
                    if self.stack.len() > depth {
                        return self.stop(Trap::at_point(Cause::VisitsTooDeep { depth }, next));
                    }
                    self.stack.push(Frame::new(sequence, mem::take(&mut context.passed)));
                    if context.is_spent() {
                        return Pause::Waiting;
                    }
                }
                Step::Jump(sequence) => {
                    *frame = Frame::new(sequence, mem::take(&mut context.passed));
                    if context.is_spent() {
                        return Pause::Waiting;
                    }
                }
                Step::Done => self.stack.truncate(self.stack.len() - 1),
                Step::Ready(next) => {
                    frame.at = next;
                    self.give_back_top_level();
                }
                Step::End => {
                    self.stack.clear();
                    // Another conversation may hold a pointer to a local of a caller.
                    if !self.parked.is_empty() {
                        self.end_locals();
                    }
                }
            }
        }
        if self.context.is_holding() { Pause::Held } else { Pause::End }
    }

    /// For the paragraph at `line`, or else for the one just built. `None` if it is held back.
    #[inline(never)]
    fn paragraph(&mut self, line: Option<Line>, next: u32) -> Option<Pause> {
        let context = &mut self.context;
        if let Err(trap) = line.map_or(Ok(()), |line| context.compose(line, &[], next, false)) {
            return Some(self.stop(trap));
        }
        if context.marks.is_glued || context.is_holding() {
            match context.glue(next) {
                Ok(Glued::Held) => return None,
                Ok(Glued::Shown) => {}
                Ok(Glued::Parted) => self.status = Status::Showing,
                Err(trap) => return Some(self.stop(trap)),
            }
        }
        Some(Pause::Text)
    }

    #[cold]
    fn stop(&mut self, trap: Trap) -> Pause {
        self.fail(trap);
        self.repeat()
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

    /// What the story is waiting at, after any paragraph that is held back.
    #[inline(never)]
    fn repeat(&mut self) -> Pause {
        if matches!(self.status, Status::Showing) {
            self.status = Status::Running;
        }
        match self.status {
            _ if self.context.is_holding() => Pause::Held,
            Status::Choosing => Pause::Choice,
            _ => Pause::Waiting,
        }
    }

    #[cold]
    pub(crate) fn fail(&mut self, trap: Trap) -> Fault {
        let frame = |depth: usize| (self.stack[depth].sequence, self.stack[depth].at);
        let fault = fault_of(trap, self.context.tables, self.stack.len(), &frame);
        self.status = Status::Faulted(fault.clone());
        fault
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

/// `frame` gives the sequence and the point of each of the stack's `frames`.
fn fault_of(
    trap: Trap,
    tables: &Tables,
    frames: usize,
    frame: &dyn Fn(usize) -> (u32, u32),
) -> Fault {
    let mut callers = (0..frames).rev().map(frame);
    let (sequence, at) = callers.next().unwrap_or_default();
    let position = match trap.0.origin {
        Origin::Site(at) => tables.position(at, sequence),
        Origin::Point(point) => tables.point_position(sequence, point),
        Origin::Running => tables.point_position(sequence, at),
    };
    // A frame that has yet to start is the sequence for which the top level is setting up.
    let callers = callers.filter(|(_, at)| *at != 0);
    let depth = trap.0.visits.len() + callers.clone().count();
    let calls = trap.0.visits.iter().map(|at| tables.position(*at, sequence));
    let callers = callers.map(|(sequence, at)| tables.point_position(sequence, at));
    let visits = calls.chain(callers).take(Fault::VISITS_KEPT).collect();
    Fault(Box::new(Details { cause: trap.0.cause, position, visits, depth }))
}
