//! Starting a story, at its top or at a sequence.

use std::mem::replace;

use crate::machine::{Frame, Machine, Script, Status};
use crate::save::support::finish_declarations;

impl<S: Script> Machine<S> {
    /// A story at its first line. The globals of version 2 that need no external have their values.
    pub fn new(seed: u64) -> Self {
        let mut this = Self::blank(seed);
        if S::EARLY > 0 {
            this.context.declared = S::EARLY;
            let early: Vec<_> = (0..S::EARLY).collect();
            if let Some(trap) = this.make_up_for(&early).into_iter().find_map(|unset| unset.trap) {
                this.fail(trap);
            }
        }
        this
    }

    /// Drops whatever is running and goes on in `frame`. A story that has not begun first runs the
    /// set-up of its top level. Either way, no global is left without its first value.
    pub fn start(&mut self, frame: Frame<S::Locals>) {
        let is_setting_up = self.context.setting_up;
        match (&self.status, &mut self.stack[..]) {
            (Status::Running, [Frame { sequence: 0, at: 0, .. }]) => self.set_up_for(frame),
            // It was recovered from a save of a story that had not begun.
            (Status::Running, []) if is_setting_up => self.set_up_for(frame),
            (Status::Running, [waiting, ..]) if is_setting_up => *waiting = frame,
            _ => self.restart(frame),
        }
    }

    fn set_up_for(&mut self, frame: Frame<S::Locals>) {
        self.stack = vec![frame, Frame::default()];
        self.context.setting_up = true;
    }

    fn restart(&mut self, frame: Frame<S::Locals>) {
        S::end_locals(&mut self.heap);
        self.stack = vec![frame];
        self.context.setting_up = false;
        self.context.passed = S::Locals::default();
        self.context.answer = None;
        self.context.marks = Default::default();
        self.context.held = None;
        self.context.rewind = None;
        let earlier = replace(&mut self.status, Status::Running);
        self.measure_stack();
        if let Err(trap) = finish_declarations(&mut self.globals, &self.heap, &mut self.context) {
            let fault = self.fail(trap);
            // The host is starting again because of this very fault.
            if matches!(earlier, Status::Faulted(it) if it.position() == fault.position()) {
                self.status = Status::Running;
            }
        }
    }
}
