//! Drives the resume functions of a story from one event to the next.

use std::mem;

use super::line::{self, Glued};
use super::{EventOf, Frame, Machine, Resume, Script, Status, Step};
use crate::event::Event;
use crate::fault::{Details, Fault};
use crate::prompt::Prompt;
use crate::tables::{Line, Tables};
use crate::trap::{Cause, Origin, Trap};
use crate::value::Message;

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
