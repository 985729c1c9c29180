//! `fatec run --watch`: after each save, builds the story again and restarts the player.
//!
//! The player has the terminal to itself. It keeps a trail, which is a recording with a save before
//! each question, and from that `resume` works out how the next player gets back to the place.

mod changes;
mod resume;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{self, Child, ExitCode};
use std::time::Duration;

use fatec::load::Files;

use super::failure::{Failure, OrCannot, Result};
use super::native::{Cache, Key, Profile, Tables, Target};
use super::story::Unreported;
use super::terminal::{self, Stream};
use super::{args, commands};
use changes::Changes;

/// How often it looks whether the player has quit.
const TICK: Duration = Duration::from_millis(50);

struct Session<'a> {
    args: &'a args::Run,
    /// In the cache, which clears away what Ctrl-C leaves behind.
    folder: PathBuf,
    player: Option<Player>,
}

/// It is stopped when it is dropped.
struct Player {
    process: Child,
    /// Keeps its executable and its tables in the cache.
    _cache: Cache,
}

pub fn watch(args: &args::Run) -> Result<ExitCode> {
    let mut changes = Changes::new()?;
    let check = |files: &dyn Files| {
        Unreported::check_in(files, &args.story.path, &args.story.checking, &args.stubs)
    };
    let first = changes.look(check)?.transpose()?;
    let cache = Cache::open()?;
    let folder = keep(&cache)?;
    let mut session = Session { args, folder, player: None };
    // An earlier process may have had the same id.
    fs::write(session.trail(), "").or_cannot("write", &session.trail())?;
    drop(cache);
    terminal::status("Watching", args.story.path.display());
    match first.map(|first| session.load(first)) {
        Some(Err(Failure::Reported)) => session.wait(),
        Some(Err(failure)) => return Err(failure),
        _ => {}
    }
    loop {
        if let Some(code) = session.exit_code()? {
            return Ok(code);
        }
        if changes.wait(TICK)
            && let Some(checked) = changes.look(check)?
        {
            // The prompt is on the present line.
            Stream::Err.say("\n");
            if let Err(failure) = checked.and_then(|checked| session.load(checked)) {
                failure.report();
                session.wait();
            }
        }
    }
}

/// The folder of this session.
fn keep(cache: &Cache) -> Result<PathBuf> {
    cache.entry("watch", Key::of(&process::id()))
}

impl Session<'_> {
    fn trail(&self) -> PathBuf {
        self.folder.join("trail")
    }

    /// The old player goes on for as long as there is no new one.
    fn load(&mut self, checked: Unreported) -> Result<()> {
        let story = checked.report(Stream::Err)?;
        let (cache, path) = (Cache::open()?, &self.args.story.path);
        keep(&cache)?;
        let built =
            commands::player(&cache, &story, path, Profile::Quick, &Target::Host, Tables::Apart)?;
        self.player = None;
        if !self.trail().exists() {
            // The cache was emptied while nothing played.
            fs::write(self.trail(), "").or_cannot("write", &self.trail())?;
        }
        let mut command = resume::resume(&built, &self.args.player, &self.trail())?;
        let process = command.spawn().or_cannot("start", &built.path)?;
        self.player = Some(Player { process, _cache: cache });
        Ok(())
    }

    fn wait(&self) {
        let meanwhile = match self.player {
            Some(_) => "the last version that had none is still in play",
            None => "Ctrl-C stops",
        };
        terminal::status("Waiting", format_args!("for the mistake to be mended; {meanwhile}"));
    }

    fn exit_code(&mut self) -> Result<Option<ExitCode>> {
        let Some(player) = &mut self.player else { return Ok(None) };
        let status = player.process.try_wait().or_cannot("wait for", Path::new("the player"))?;
        Ok(status.map(|status| {
            // As a shell reports it. A job in the background outlives the Ctrl-C that ends its player.
            #[cfg(unix)]
            let signal = std::os::unix::process::ExitStatusExt::signal(&status);
            #[cfg(not(unix))]
            let signal = None::<i32>;
            let code = status.code().or(signal.map(|signal| 128 + signal));
            let code = code.and_then(|code| u8::try_from(code).ok());
            code.map_or(ExitCode::FAILURE, ExitCode::from)
        }))
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        self.player = None;
        let _ = fs::remove_dir_all(&self.folder);
    }
}

impl Drop for Player {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
