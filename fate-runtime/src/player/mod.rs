//! Plays a story on the standard streams: the whole of a built story's executable.

mod console;
mod game;
mod interface;
#[doc(hidden)]
pub mod session;
mod stack;
#[doc(hidden)]
pub mod transcript;

use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, IsTerminal};
use std::process::ExitCode;

#[doc(hidden)]
pub use {interface::Ending, stack::on_large_stack};

use crate::machine::Playable;
use console::Console;
use game::Game;
use session::Start;

/// Plays the story `P` as the process's arguments ask, and returns the status to exit with.
pub fn main<P: Playable + 'static>() -> ExitCode {
    run(session::start::<P>)
}

fn seed() -> Result<u64, lexopt::Error> {
    use lexopt::prelude::*;
    let mut seed = RandomState::new().hash_one(());
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("seed") => seed = parser.value()?.parse()?,
            Long("transcript") => {}
            _ => return Err(argument.unexpected()),
        }
    }
    Ok(seed)
}

fn run(start: Start) -> ExitCode {
    on_large_stack(&|stack_limit| {
        let console = &mut Console {
            input: &mut io::stdin().lock(),
            output: &mut BufWriter::new(io::stdout()),
            errors: &mut io::stderr(),
            output_is_terminal: io::stdout().is_terminal(),
        };
        let mut session = match seed() {
            Ok(seed) => start(seed),
            Err(error) => {
                console.report("error", &error);
                return ExitCode::from(2);
            }
        };
        session.set_stack_limit(stack_limit);
        let interface = &mut transcript::Transcriber::default();
        match interface::play(&mut Game::new(session), interface, console) {
            Ok(Ending::Fault(fault)) => console.report("error", &format!("{fault:#}")),
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                console.report("error", &error);
            }
            _ => return ExitCode::SUCCESS,
        }
        ExitCode::FAILURE
    })
}
