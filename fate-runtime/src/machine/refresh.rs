//! Gathers an open choice or prompt again, after the world has changed under it.

use std::mem::swap;

use super::context::slot;
use super::{Context, Machine, Resume, Rewind, Script, Status, Step};
use crate::trap::{Cause, Trap, Trapped, misfit};

impl<S: Script> Machine<S> {
    /// Has the next `advance` gather the open choice or prompt again, if there is one.
    pub fn refresh(&mut self) {
        if matches!(self.status, Status::Choosing | Status::Asking(_)) {
            self.status = Status::Stale;
        }
    }

    /// It draws what it drew the first time, and leaves chance and those varies as they are now.
    #[cold]
    pub(super) fn gather_again(&mut self, resume: &mut dyn Resume<S>) {
        self.status = Status::Running;
        let first = self.context.rewind.take();
        let mut present = first.clone();
        present.iter_mut().for_each(|state| self.context.exchange_chance(state));
        let outcome = self.gather(resume);
        present.iter_mut().for_each(|state| self.context.exchange_chance(state));
        if let (Some(first), Some(rewind)) = (first, &mut self.context.rewind) {
            // An option that is hidden now keeps its words for when it comes back.
            rewind.varies.retain(|vary| first.varies.iter().all(|it| it.0 != vary.0));
            rewind.varies.extend(first.varies);
        }
        if let Err(trap) = outcome {
            self.fail(trap);
        }
    }

    fn gather(&mut self, resume: &mut dyn Resume<S>) -> Trapped<()> {
        self.measure_stack();
        let (Some(frame), context) = (self.stack.last_mut(), &mut self.context) else {
            return Ok(());
        };
        context.running = frame.sequence;
        loop {
            match resume(frame, &mut self.globals, &mut self.heap, context)? {
                Step::Pass(next) => frame.at = next,
                Step::Choose(point) => {
                    if context.menu.close() {
                        self.status = Status::Choosing;
                    } else {
                        let otherwise = context.take_option(0);
                        frame.at = otherwise.ok_or(Trap::at_point(Cause::EmptyChoice, point))?;
                    }
                    return Ok(());
                }
                Step::Ask(_) => {
                    self.status = context.prompt.take().map_or(Status::Running, Status::Asking);
                    return Ok(());
                }
                _ => return misfit(),
            }
        }
    }
}

impl<S: Script> Context<S> {
    fn exchange_chance(&mut self, other: &mut Rewind) {
        swap(&mut self.random, &mut other.random);
        for (vary, state) in &mut other.varies {
            swap(slot(&mut self.memory.varies, *vary), state);
        }
    }
}
