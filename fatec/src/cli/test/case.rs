//! Judges one story by one transcript.

use std::path::Path;
use std::process::Command;
use std::time::Duration;
use std::{fs, io};

use fate_runtime::player::transcript::Transcript;
use tempfile::{NamedTempFile, TempPath};

use super::diff::diff;
use super::play::{self, Ending, Limits};
use crate::cli::failure::cannot;
use crate::cli::output::{self, Mode};
use crate::cli::{args, terminal};

/// How far a story may run past its transcript before it is stopped.
const MARGIN: usize = 64 << 10;
const MAX_BLESSED_MIB: usize = 64;

pub enum Verdict {
    Passed,
    /// With what the player had to say, such as a fault that is now part of the transcript.
    Blessed(String),
    /// With the reason.
    Failed(String),
}

pub fn judge(player: Command, path: &Path, args: &args::Test) -> Verdict {
    compare(player, path, args).unwrap_or_else(Verdict::Failed)
}

fn compare(mut player: Command, path: &Path, args: &args::Test) -> Result<Verdict, String> {
    let expected = match fs::read_to_string(path) {
        Ok(text) => Transcript::parse(&text),
        Err(error) if args.bless && error.kind() == io::ErrorKind::NotFound => {
            Transcript::default()
        }
        Err(error) => return Err(cannot("read", path, &error)),
    };
    let margin = if args.bless { MAX_BLESSED_MIB << 20 } else { MARGIN };
    let time = Duration::from_secs(args.timeout.into());
    let limits = Limits { time, bytes: expected.events.len() + margin };
    let header = expected.header()?;
    player.arg("--transcript").arg(format!("--seed={}", header.seed));
    player.args(header.settings.iter().map(|(name, value)| format!("--set={name}={value}")));
    let save = header.save.as_deref().map(temporary_file).transpose();
    let save = save.map_err(|error| format!("cannot write its save to a file: {error}"))?;
    if let Some(path) = &save {
        player.arg("--load").arg(path);
    }
    let answers: String = expected.answers().flat_map(|answer| [answer, "\n"]).collect();
    let played = play::play(player, &answers, &limits)
        .map_err(|error| format!("cannot start the story: {error}"))?;

    let messages: String =
        played.messages.lines().map(|line| format!("\n    {}", terminal::visible(line))).collect();
    let differs = |reason: &str| {
        let diff = diff(&expected, &played.events);
        Err(format!("{reason} (- expected, + played)\n{diff}{messages}"))
    };
    match played.ending {
        Ending::Orderly if expected.matches(&played.events) => Ok(Verdict::Passed),
        Ending::Orderly if args.bless => {
            let text = expected.header_lines + &played.events;
            let written = output::replace(path, text.as_bytes(), Mode::Text);
            written.map(|()| Verdict::Blessed(messages)).map_err(|e| cannot("write", path, &e))
        }
        Ending::Orderly => differs("the story plays differently"),
        Ending::TooLong if args.bless => {
            Err(format!("the story showed {MAX_BLESSED_MIB} MiB of text, and may never end"))
        }
        Ending::TooLong => differs("the story runs on far past its transcript"),
        Ending::OutOfTime => Err(format!(
            "the story was still running after {} s; it may be in a loop that never pauses \
             (--timeout allows more time)",
            args.timeout
        )),
        Ending::Broken => Err(format!("the player could not play it{messages}")),
    }
}

/// It is removed when the path is dropped.
fn temporary_file(bytes: &[u8]) -> io::Result<TempPath> {
    let path = NamedTempFile::with_suffix(".save")?.into_temp_path();
    fs::write(&path, bytes).map(|()| path)
}
