//! `--transcript`: one plain line for each event.

use std::io;

use super::console::Console;
use super::game::Game;
use super::interface::{Interface, Next};
use crate::fault::Fault;
use crate::player::session::AnyEvent;
use crate::player::transcript::{write_answer, write_event, write_fault};
use crate::player::words::Refusal;

pub(super) struct Transcriber {
    lines: String,
    /// Whether it prints an empty line, which no event is, each time that it waits for input.
    marks_waits: bool,
}

impl Transcriber {
    pub fn new(marks_waits: bool) -> Self {
        Self { lines: String::new(), marks_waits }
    }

    fn print(&mut self, console: &mut Console, write: &dyn Fn(&mut String)) -> io::Result<()> {
        self.lines.clear();
        write(&mut self.lines);
        console.print_guarded(&self.lines)
    }
}

impl Interface for Transcriber {
    fn show(&mut self, event: &AnyEvent, _: &Game, console: &mut Console) -> io::Result<()> {
        self.print(console, &|out| write_event(out, event))
    }

    fn show_fault(&mut self, _: &Fault, console: &mut Console) -> io::Result<()> {
        self.print(console, &write_fault)
    }

    fn ask(&mut self, game: &mut Game, console: &mut Console) -> io::Result<Next> {
        loop {
            if self.marks_waits {
                console.print("\n")?;
            }
            let Some(line) = console.read_line()? else { return Ok(Next::Stop) };
            // What is not UTF-8 is not echoed: any stand-in for it might be taken in a replay.
            if let Ok(line) = &line {
                self.print(console, &|out| write_answer(out, line))?;
            }
            match line.map_err(Refusal::from).and_then(|line| game.respond(&line)) {
                Ok(()) => return Ok(Next::Advance),
                Err(refusal) => console.report("invalid answer", &refusal),
            }
        }
    }
}
