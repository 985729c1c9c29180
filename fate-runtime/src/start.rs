//! Starting a story, at its top or at a sequence.

use std::fmt;

use crate::machine::{Frame, MAIN_CONVERSATION, Machine, Parked, Script, Status};
use crate::save::support::saves::quoted;
use crate::save::support::{finish_declarations, takes_arguments};

/// Why `start` refused a name. The story is as it was before the call.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum StartError {
    /// The story has no sequence of this name.
    Unknown(String),
    /// This sequence has parameters, so only its own `start_` method can start it.
    NeedsArguments(String),
}

impl fmt::Display for StartError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown(name) => write!(f, "the story has no sequence {}", quoted(name)),
            Self::NeedsArguments(name) => {
                write!(
                    f,
                    "the sequence {} has parameters, so its name cannot start it",
                    quoted(name)
                )
            }
        }
    }
}

impl std::error::Error for StartError {}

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

    /// The sequences that [`start_named`](Self::start_named) accepts.
    pub fn sequences(&self) -> Vec<&'static str> {
        let startable = self.defined().filter(|it| !takes_arguments(self.context.tables, it.0));
        startable.map(|it| it.1).collect()
    }

    fn defined(&self) -> impl Iterator<Item = (u32, &'static str)> + use<S> {
        let names = (0..).zip(self.context.tables.sequence_names().iter().copied()).skip(1);
        names.filter(|(number, _)| !S::INSTRUCTIONS.contains(number))
    }

    pub(crate) fn sequence_named(&self, name: &str) -> Result<u32, StartError> {
        let found = self.defined().find(|it| it.1 == name);
        found.map(|it| it.0).ok_or_else(|| StartError::Unknown(name.to_owned()))
    }

    /// As [`start`](Self::start), for a sequence without parameters.
    pub fn start_named(&mut self, name: &str) -> Result<(), StartError> {
        let sequence = self.sequence_named(name)?;
        if takes_arguments(self.context.tables, sequence) {
            return Err(StartError::NeedsArguments(name.to_owned()));
        }
        self.start(Frame::new(sequence, S::Locals::default()));
        Ok(())
    }

    /// Drops whatever the current conversation is running and goes on in `frame`. A story that has
    /// not begun first runs the set-up of its top level. Either way, no global is left without its
    /// first value.
    pub fn start(&mut self, frame: Frame<S::Locals>) {
        self.context.is_top_level_lent &= self.conversation() != MAIN_CONVERSATION;
        if self.has_set_up_ahead() {
            self.stack = vec![frame, Frame::default()];
            self.context.setting_up = true;
            return;
        }
        match (&self.status, &mut self.stack[..]) {
            (Status::Running, [waiting, ..]) if self.context.setting_up => *waiting = frame,
            _ => self.restart(frame),
        }
    }

    fn restart(&mut self, frame: Frame<S::Locals>) {
        let earlier = self.exchange(Parked::new(self.name.clone())).status;
        self.stack.push(frame);
        self.end_locals();
        self.give_first_values();
        // The host is starting again because of this very fault.
        if let (Status::Faulted(earlier), Status::Faulted(fault)) = (earlier, &self.status)
            && earlier.position() == fault.position()
        {
            self.status = Status::Running;
        }
    }

    /// For a sequence that is about to begin: by the set-up if that is still ahead, else at once.
    pub(crate) fn give_first_values(&mut self) {
        let is_waiting = matches!(self.stack[..], [Frame { sequence: 1.., at: 0, .. }]);
        if !is_waiting || !matches!(self.status, Status::Running) || self.borrow_set_up() {
            return;
        }
        self.measure_stack();
        if let Err(trap) = finish_declarations(&mut self.globals, &self.heap, &mut self.context) {
            self.fail(trap);
        }
    }
}
