//! Drives the executable of one story as players, scripts and engines do.

#![cfg(feature = "cli")]
#![expect(clippy::unwrap_used, reason = "a test's helpers fail as the test does")]

mod dialogue;
mod files;
mod input;
mod json;
mod languages;
mod piped;
#[cfg(unix)]
mod pseudo_terminal;
mod recording;
mod saves;
mod transcript;
#[cfg(unix)]
mod watch;
#[cfg(unix)]
mod window;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use tempfile::TempDir;

/// The hall's choice, as a transcript has it.
const HALL: &str = "* 1 Roll\n* 2 Sign\n* 3 Bet\n* 4 Read\n* 5 @knock 3\n* 6 Descend\n* 7 Count\n\
    * 8 Ramble\n* 9 Leave\n";

static INN: LazyLock<PathBuf> = LazyLock::new(|| build("inn.fate"));
static DIALOGUE: LazyLock<PathBuf> = LazyLock::new(|| build("dialogue.fate"));

/// `fatec`, in the folder of these tests.
fn fatec() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fatec"));
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/player"));
    command.env("FATEC_CACHE_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("fatec-cache"));
    command
}

/// A debug build, whose lambdas take the most stack.
fn build(story: &str) -> PathBuf {
    let executable = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join(Path::new(story).file_name().unwrap())
        .with_extension(std::env::consts::EXE_EXTENSION);
    let build = fatec().args(["build", "--debug", story, "-o"]).arg(&executable).output().unwrap();
    assert!(build.status.success(), "{}", String::from_utf8_lossy(&build.stderr));
    executable
}

#[derive(Debug, PartialEq)]
struct Played {
    stdout: String,
    stderr: String,
    status: Option<i32>,
}

/// A folder to play in.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
    }

    fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// `arguments` are separated by spaces.
    fn play(&self, arguments: &str, input: &str) -> Played {
        feed(self.command(&*INN).args(arguments.split_terminator(' ')), input.as_bytes())
    }

    /// Plays under a `ulimit` of the shell's.
    #[cfg(unix)]
    fn play_limited(&self, limit: &str, arguments: &str, input: &str) -> Played {
        let script = format!("ulimit {limit} && exec \"$0\" {arguments}");
        feed(self.command("sh").args(["-c", &script]).arg(&*INN), input.as_bytes())
    }
}

fn play(arguments: &str, input: &str) -> Played {
    Folder::new().play(arguments, input)
}

fn feed(command: &mut Command, input: &[u8]) -> Played {
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The player may well stop before it has read everything.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    Played {
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
        status: output.status.code(),
    }
}

/// The lines of `output` that show a roll of the dice.
fn rolls(output: &str) -> Vec<&str> {
    output.lines().filter_map(|line| Some(line.split_once("You roll ")?.1)).collect()
}
