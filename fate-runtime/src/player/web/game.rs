//! One playthrough in a page: a story, and the turns that can be undone.

use std::collections::VecDeque;
use std::mem;

use crate::event::Event;
use crate::player::json;
use crate::player::session::{Session, Start};
use crate::player::words::{Refusal, Words};
use crate::prompt::InputError;

/// How many turns can be undone. The page keeps the text of as many.
const HISTORY: usize = 100;
/// Some milliseconds of work, after which the page can ask for something else.
const BUDGET: u64 = 200_000;
/// After so many events the reader is asked to go on, so that no loop can flood the page.
const EVENTS_IN_A_TURN: usize = 200;

pub(super) struct Game {
    start: Start,
    turn: Turn,
    history: VecDeque<Turn>,
}

/// What the story does between one act of the reader's and the next.
struct Turn {
    /// Kept so that the turn can be shown again in another language.
    opening: Box<dyn Session>,
    session: Box<dyn Session>,
    events: usize,
}

impl Turn {
    fn new(mut session: Box<dyn Session>, language: usize) -> Self {
        session.set_budget(Some(BUDGET));
        session.set_language(language);
        Self { opening: session.duplicate(), session, events: 0 }
    }
}

impl Game {
    pub fn new(start: Start, seed: u64) -> Self {
        Self { start, turn: Turn::new(start(seed), 0), history: VecDeque::new() }
    }

    pub fn session(&self) -> &dyn Session {
        &*self.turn.session
    }

    /// The messages up to the next wait, or for as long as the budget lasts. A wait is a `choice`,
    /// a `prompt` after its `hint`, `more`, the `end` or a `fault`, and is given again if it is open.
    pub fn advance(&mut self) -> String {
        let mut out = String::new();
        while self.turn.events < EVENTS_IN_A_TURN {
            let event = match self.turn.session.advance() {
                Ok(event) => event,
                Err(fault) => return out + &json::fault(&fault),
            };
            if let Event::Prompt(prompt) = &event {
                let hint = json::string(&Words::of(self.session()).hint(prompt.kind));
                out += &json::message("hint", &format!(r#""text":{hint}"#));
            }
            out += &json::event(&event);
            match event {
                Event::Choice(_) | Event::Prompt(_) | Event::End | Event::Busy => return out,
                _ => self.turn.events += 1,
            }
        }
        out + &json::message("more", "")
    }

    /// Begins a turn from where the story stands, if it takes what `respond` gives it.
    pub fn respond(
        &mut self,
        respond: impl FnOnce(&mut dyn Session) -> Result<(), InputError>,
    ) -> Result<(), Refusal> {
        let mut session = self.session().duplicate();
        respond(&mut *session).map_err(|error| Words::of(self.session()).refuse_input(error))?;
        self.begin(session);
        Ok(())
    }

    pub fn load(&mut self, save: &[u8]) -> Result<(), Refusal> {
        let session = self.session().load(save).map_err(|error| error.to_string())?;
        self.begin(session);
        Ok(())
    }

    pub fn restart(&mut self, seed: u64) {
        self.begin((self.start)(seed));
    }

    /// Returns to the turn before, in the language that it had.
    pub fn undo(&mut self) -> Option<()> {
        self.turn = self.history.pop_back()?;
        Some(())
    }

    /// If the language is another, the next `advance` shows the turn again from its opening.
    pub fn set_language(&mut self, language: usize) {
        if language != self.session().view().language {
            self.turn = Turn::new(self.turn.opening.duplicate(), language);
        }
    }

    fn begin(&mut self, session: Box<dyn Session>) {
        let turn = Turn::new(session, self.session().view().language);
        if self.history.len() == HISTORY {
            self.history.pop_front();
        }
        self.history.push_back(mem::replace(&mut self.turn, turn));
    }
}
