//! The player of a native executable: a terminal, a transcript or JSON on the standard streams.

mod arguments;
mod console;
mod files;
mod game;
mod interface;
mod json;
mod recording;
#[cfg(unix)]
mod signals;
mod terminal;
mod transcriber;
mod window;

use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use self::console::Console;
use crate::machine::Playable;
use crate::player::session::{self, Start, on_large_stack};
use crate::player::target::Target;
use crate::player::transcript::Header;
use crate::player::words::{Refusal, Words};
use arguments::{Arguments, Mode};
use game::Game;
use interface::{Ending, Interface};
use window::Window;

/// Plays the story `P` as the process's arguments ask, and returns the status to exit with: 1 after
/// a fault, a refused save or a failed write, and 2 for bad usage.
///
/// It takes over the process's handling of Ctrl-C.
pub fn main<P: Playable + 'static>() -> ExitCode {
    run(session::start::<P>)
}

enum Failure {
    Usage(String),
    Message(String),
    Stream(io::Error),
    AlreadyReported,
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Message(refusal.to_string())
    }
}

#[inline(never)]
fn run(start: Start) -> ExitCode {
    #[cfg(unix)]
    signals::watch();
    on_large_stack(&|stack| {
        let console = &mut Console {
            input: &mut io::stdin().lock(),
            output: &mut BufWriter::with_capacity(1 << 16, io::stdout()),
            errors: &mut io::stderr(),
            output_is_terminal: io::stdout().is_terminal(),
        };
        let mut window = Window::new();
        let outcome = play(start, stack, console, &mut window);
        #[cfg(unix)]
        signals::leave_if_interrupted();
        let status = report(outcome, console);
        window.wait(console);
        status
    })
}

fn report(outcome: Result<(), Failure>, console: &mut Console) -> ExitCode {
    match outcome.and_then(|()| console.output.flush().map_err(Failure::Stream)) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Stream(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Usage(message)) => {
            console.report("error", &format!("{message}\n\nFor the options, try --help."));
            return ExitCode::from(2);
        }
        Err(Failure::Stream(error)) => console.report("error", &error),
        Err(Failure::Message(message)) => console.report("error", &message),
        Err(Failure::AlreadyReported) => {}
    }
    ExitCode::FAILURE
}

fn play(
    start: Start,
    stack_limit: usize,
    console: &mut Console,
    window: &mut Window,
) -> Result<(), Failure> {
    let arguments = Arguments::parse(lexopt::Parser::from_env())
        .map_err(|error| Failure::Usage(error.to_string()))?;
    // A random seed is kept to 32 bits, so that a player can note it down.
    let seed = arguments.seed.unwrap_or_else(|| RandomState::new().hash_one(()) >> 32);
    let mut session = start(seed);
    let story =
        Path::new(session.view().main_file()).file_name().map_or(Path::new("story"), Path::new);
    if arguments.wants_help {
        let help = format!("Plays {}.\n\n{}", story.display(), arguments::OPTIONS);
        return console.print_guarded(&help).map_err(Failure::Stream);
    }

    let Arguments { settings, given, start, later, .. } = arguments;
    let mut header = Header { seed, language: None, save: None, settings, given, start, later };
    if let Some(code) = &arguments.language {
        let found = Words::of(&*session).find_language(code);
        let index = found.map_err(|refusal| Failure::Usage(refusal.to_string()))?;
        session.set_language(index);
        header.language = Words::of(&*session).language().filter(|_| index != 0).map(str::to_owned);
    }
    if let Some(path) = &arguments.load {
        let (loaded, save) = game::load_file(&*session, path)?;
        (session, header.save) = (loaded, Some(save));
    }
    header.apply(&mut *session).map_err(Failure::Usage)?;

    for (path, kind) in [(&arguments.record, Target::Transcript), (&arguments.save, Target::Save)] {
        if let Some(path) = path {
            files::may_replace(path, kind, &Words::of(&*session))?;
        }
    }

    let mut game = Game::new(session, stack_limit);
    if let Some(path) = &arguments.record {
        game.record(path, &header).map_err(Failure::Message)?;
    }
    if let Some(path) = &arguments.save {
        game.save_at_each_wait(path);
    }
    if arguments.mode != Mode::Transcript {
        game.allow_undo();
    }
    if let Some(path) = &arguments.trail {
        game.follow_trail(path, arguments.trail_kept, &header).map_err(Failure::Message)?;
        game.replay(&arguments.replayed)?;
    }
    let interface: &mut dyn Interface = match arguments.mode {
        Mode::Terminal => {
            &mut terminal::Terminal::new(arguments.width, story.with_extension("save"))
        }
        Mode::Transcript => &mut transcriber::Transcriber::new(arguments.marks_waits),
        Mode::Json => &mut json::Json,
    };

    let ending = interface::play(&mut game, interface, console);
    game.finish(console);
    window.speak(&game.words());
    if arguments.mode != Mode::Terminal {
        window.let_close();
    }
    match ending.map_err(Failure::Stream)? {
        Ending::Fault(fault) => Err(Failure::Message(format!("{fault:#}"))),
        _ if game.has_missed_a_write() => Err(Failure::AlreadyReported),
        Ending::Finished => Ok(()),
        Ending::Left => {
            window.let_close();
            Ok(())
        }
    }
}
