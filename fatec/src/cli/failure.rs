//! Why a command stops early, and the exit status that says so.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fmt, io};

use super::terminal;

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The story has errors, or a test failed. That has been shown.
    Reported,
    /// The command line asks for something that cannot be done.
    Usage(String),
    /// The machine lacks something: a tool, the network, room on the disk.
    System(String),
    /// rustc refused code of ours.
    Bug { log: PathBuf },
}

impl Failure {
    pub fn report(&self) -> ExitCode {
        if !matches!(self, Self::Reported) {
            terminal::error(&self.to_string());
        }
        ExitCode::from(if matches!(self, Self::Usage(_)) { 2 } else { 1 })
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Reported => f.write_str("the story has errors"),
            Self::Usage(message) | Self::System(message) => f.write_str(message),
            Self::Bug { log } => write!(
                f,
                "the story could not be built; this is a bug in fatec, not a mistake in the story\n\
                 Please report it, with the log at {}",
                log.display()
            ),
        }
    }
}

/// Words an I/O error as "cannot `verb` `path`: cause".
pub fn cannot(verb: &str, path: &Path, error: &io::Error) -> String {
    let cause = error.to_string();
    let cause = cause.split(" (os error").next().unwrap_or_default();
    format!("cannot {verb} `{}`: {cause}", path.display())
}

pub trait OrCannot<T> {
    fn or_cannot(self, verb: &str, path: &Path) -> Result<T>;
}

impl<T> OrCannot<T> for io::Result<T> {
    fn or_cannot(self, verb: &str, path: &Path) -> Result<T> {
        self.map_err(|error| Failure::System(cannot(verb, path, &error)))
    }
}
