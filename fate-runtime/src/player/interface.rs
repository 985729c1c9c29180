//! The loop that plays a story, and what it asks of each way to show one.

use std::io;

use super::console::Console;
use super::game::Game;
use super::session::AnyEvent;
use crate::event::Event;
use crate::fault::Fault;

pub(super) trait Interface {
    fn show(&mut self, event: &AnyEvent, console: &mut Console) -> io::Result<()>;

    /// Marks the fault on standard output. Its message follows on standard error.
    fn show_fault(&mut self, fault: &Fault, console: &mut Console) -> io::Result<()>;

    /// Reads input until the game has moved, or play is to stop.
    fn ask(&mut self, game: &mut Game, console: &mut Console) -> io::Result<Next>;
}

pub(super) enum Next {
    Advance,
    Stop,
}

/// Why play stopped.
#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    /// The story is over.
    End,
    /// The story waits for input, and there is no more.
    Waiting,
    /// The story cannot go on.
    Fault(Fault),
    /// The story passed its limit of steps without asking for input.
    Stalled,
}

pub(super) fn play(
    game: &mut Game,
    interface: &mut dyn Interface,
    console: &mut Console,
) -> io::Result<Ending> {
    while !game.is_stalled() {
        let event = match game.advance() {
            Ok(event) => event,
            Err(fault) => {
                interface.show_fault(&fault, console)?;
                return Ok(Ending::Fault(fault));
            }
        };
        match event {
            Event::Choice(_) | Event::Prompt(_) => {
                // First, so that whoever sees the question can count on the save.
                game.checkpoint(console);
                interface.show(&event, console)?;
                if let Next::Stop = interface.ask(game, console)? {
                    return Ok(Ending::Waiting);
                }
            }
            Event::End => return interface.show(&event, console).map(|()| Ending::End),
            Event::Busy => {}
            _ => interface.show(&event, console)?,
        }
    }
    Ok(Ending::Stalled)
}
