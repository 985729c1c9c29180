//! The loop that plays a story, and the trait that each of the three modes implements.

use std::io;

use super::console::Console;
use super::game::Game;
use crate::event::Event;
use crate::fault::Fault;
use crate::player::session::AnyEvent;

pub(super) trait Interface {
    fn show(&mut self, event: &AnyEvent, game: &Game, console: &mut Console) -> io::Result<()>;

    /// Marks the fault on standard output. Its message follows on standard error.
    fn show_fault(&mut self, fault: &Fault, console: &mut Console) -> io::Result<()>;

    /// Reads input until the game has moved, or play is to stop.
    fn ask(&mut self, game: &mut Game, console: &mut Console) -> io::Result<Next>;
}

pub(super) enum Next {
    Advance,
    Stop,
}

pub(super) enum Ending {
    Finished,
    /// The player quit, or input ran out.
    Left,
    Fault(Fault),
}

pub(super) fn play(
    game: &mut Game,
    interface: &mut dyn Interface,
    console: &mut Console,
) -> io::Result<Ending> {
    loop {
        let event = match game.advance() {
            Ok(event) => event,
            Err(fault) => {
                interface.show_fault(&fault, console)?;
                if !game.is_watched() {
                    return Ok(Ending::Fault(fault));
                }
                console.report("error", &format_args!("{fault:#}"));
                match linger(game, interface, console)? {
                    Next::Advance => continue,
                    Next::Stop => return Ok(Ending::Left),
                }
            }
        };
        match event {
            Event::Choice(_) | Event::Prompt(_) => {
                // Saving comes first, so that the save exists by the time the question shows.
                game.checkpoint(console);
                interface.show(&event, game, console)?;
                if let Next::Stop = interface.ask(game, console)? {
                    return Ok(Ending::Left);
                }
            }
            Event::End if game.is_watched() => {
                interface.show(&event, game, console)?;
                if let Next::Stop = linger(game, interface, console)? {
                    return Ok(Ending::Left);
                }
            }
            Event::End => return interface.show(&event, game, console).map(|()| Ending::Finished),
            Event::Busy => {}
            _ => interface.show(&event, game, console)?,
        }
    }
}

/// A watched story stays where it has stopped, for the next edit or an undo.
fn linger(
    game: &mut Game,
    interface: &mut dyn Interface,
    console: &mut Console,
) -> io::Result<Next> {
    game.finish(console);
    interface.ask(game, console)
}
