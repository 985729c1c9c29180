//! `--transcript`: one plain line for each event.

use std::io;

use super::console::Console;
use super::game::Game;
use super::interface::{Interface, Next};
use crate::fault::Fault;
use crate::player::session::AnyEvent;
use crate::player::transcript::{write_answer, write_event, write_fault};

#[derive(Default)]
pub(super) struct Transcriber {
    lines: String,
}

impl Transcriber {
    fn print(&mut self, console: &mut Console, write: &dyn Fn(&mut String)) -> io::Result<()> {
        self.lines.clear();
        write(&mut self.lines);
        console.print_guarded(&self.lines)
    }
}

impl Interface for Transcriber {
    fn show(&mut self, event: &AnyEvent, console: &mut Console) -> io::Result<()> {
        self.print(console, &|out| write_event(out, event))
    }

    fn show_fault(&mut self, _: &Fault, console: &mut Console) -> io::Result<()> {
        self.print(console, &write_fault)
    }

    fn ask(&mut self, game: &mut Game, console: &mut Console) -> io::Result<Next> {
        while let Some(line) = console.read_line()? {
            self.print(console, &|out| write_answer(out, &line))?;
            match game.respond(&line) {
                Ok(()) => return Ok(Next::Advance),
                Err(refusal) => console.report("invalid answer", &refusal),
            }
        }
        Ok(Next::Stop)
    }
}
