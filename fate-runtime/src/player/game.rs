//! One playthrough.

use super::session::{AnyEvent, Session};
use crate::event::Event;
use crate::fault::Fault;

pub(super) struct Game {
    session: Box<dyn Session>,
    options: Option<usize>,
}

impl Game {
    pub fn new(session: Box<dyn Session>) -> Self {
        Self { session, options: None }
    }

    pub fn is_stalled(&self) -> bool {
        false
    }

    pub fn advance(&mut self) -> Result<AnyEvent, Fault> {
        let event = self.session.advance()?;
        self.options = if let Event::Choice(options) = &event { Some(options.len()) } else { None };
        Ok(event)
    }

    /// Takes an option's number, counted from 1, or the answer to a prompt.
    pub fn respond(&mut self, line: &str) -> Result<(), String> {
        let Some(count) = self.options else {
            return self.session.answer(line).map_err(|error| error.to_string());
        };
        let index = line.trim().parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let chosen = index.and_then(|index| self.session.choose(index).ok());
        chosen.ok_or_else(|| format!("the answer must be a number from 1 to {count}"))
    }
}
