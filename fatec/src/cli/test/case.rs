//! Judges one story by one transcript.

use std::path::Path;
use std::process::Command;
use std::time::Duration;
use std::{fs, io};

use fate_runtime::player::transcript::{Line, Transcript};
use fatec::source::Sources;
use tempfile::{NamedTempFile, TempPath};

use super::diff::{diff, distance};
use super::play::{self, Answerer, Ending, Limits, Playthrough};
use super::{read, route};
use crate::cli::args;
use crate::cli::failure::cannot;
use crate::cli::output::{self, Mode};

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

pub struct Case<'a> {
    /// Makes the command that plays the story.
    pub player: &'a dyn Fn() -> Command,
    pub sources: &'a Sources,
    /// The transcript.
    pub path: &'a Path,
    pub args: &'a args::Test,
}

/// One reading of the transcript, as the story now plays it.
struct Attempt {
    expected: Transcript,
    played: Playthrough,
    /// Where the route was not found word for word.
    remarks: Vec<String>,
}

impl Case<'_> {
    pub fn judge(&self) -> Verdict {
        self.compare().unwrap_or_else(Verdict::Failed)
    }

    fn compare(&self) -> Result<Verdict, String> {
        let bytes = match fs::read(self.path) {
            Err(error) if self.args.bless && error.kind() == io::ErrorKind::NotFound => Vec::new(),
            read => read.map_err(|error| cannot("read", self.path, &error))?,
        };
        let mut attempts = Vec::new();
        for expected in read::readings(&bytes)? {
            let attempt = self.attempt(expected);
            if attempt.as_ref().is_ok_and(Attempt::passes) {
                return Ok(Verdict::Passed);
            }
            attempts.push(attempt);
        }
        // Of two readings, the one that is nearer to what the story plays was meant.
        attempts.sort_by_cached_key(|it| it.as_ref().map_or(usize::MAX, Attempt::distance));
        self.conclude(attempts.swap_remove(0)?)
    }

    fn attempt(&self, expected: Transcript) -> Result<Attempt, String> {
        let (played, remarks) = if self.args.bless {
            route::follow(&expected, |answer| self.play(&expected, answer))?
        } else {
            let mut answers = expected.answers().map(str::to_owned);
            (self.play(&expected, &mut |_| answers.next())?, Vec::new())
        };
        Ok(Attempt { expected, played, remarks })
    }

    fn play(&self, expected: &Transcript, answer: &mut Answerer) -> Result<Playthrough, String> {
        let margin = if self.args.bless { MAX_BLESSED_MIB << 20 } else { MARGIN };
        let time = Duration::from_secs(self.args.timeout.into());
        let limits = Limits { time, bytes: expected.events.len() + margin };
        let (header, mut player) = (expected.header()?, (self.player)());
        player.args(header.options().iter().map(|(option, value)| format!("--{option}={value}")));
        let save = header.save.as_deref().map(temporary_file).transpose();
        let save = save.map_err(|error| format!("cannot write its save to a file: {error}"))?;
        if let Some(path) = &save {
            player.arg("--load").arg(path);
        }
        play::play(player, answer, &limits).map_err(|e| format!("cannot start the story: {e}"))
    }

    fn conclude(&self, attempt: Attempt) -> Result<Verdict, String> {
        let Attempt { expected, played, .. } = &attempt;
        let differs = |reason: &str| {
            let diff = diff(expected, &played.events);
            Err(format!("{reason} (- expected, + played)\n{diff}{}", played.notes()))
        };
        match played.ending {
            Ending::Orderly if self.args.bless => self.bless(attempt),
            Ending::Orderly => differs("the story plays differently"),
            Ending::TooLong if self.args.bless => {
                Err(format!("the story showed {MAX_BLESSED_MIB} MiB of text, and may never end"))
            }
            Ending::TooLong => differs("the story runs on far past its transcript"),
            Ending::OutOfTime => Err(format!(
                "the story was still running after {} s; it may be in a loop that never pauses \
                 (--timeout allows more time)",
                self.args.timeout
            )),
            Ending::Broken => Err(format!("the player could not play it{}", played.notes())),
        }
    }

    fn bless(&self, Attempt { expected, played, mut remarks }: Attempt) -> Result<Verdict, String> {
        output::refuse_source(self.path, self.sources).map_err(|refusal| refusal.to_string())?;
        read::require_transcript(&expected)?;
        let is_open = played.events.lines().next_back().map(Line::parse) != Some(Line::Last);
        if is_open && expected.lines().last().is_some_and(|(_, line)| line == "end") {
            remarks.push("it went to the end before, and now stops at a question".into());
        }
        let text = expected.header_lines + &played.events;
        output::replace(self.path, text.as_bytes(), Mode::Text)
            .map_err(|error| cannot("write", self.path, &error))?;
        let remarks: String = remarks.iter().map(|remark| format!("\n    {remark}")).collect();
        Ok(Verdict::Blessed(remarks + &played.notes()))
    }
}

impl Attempt {
    fn passes(&self) -> bool {
        self.played.ending == Ending::Orderly && self.expected.matches(&self.played.events)
    }

    fn distance(&self) -> usize {
        distance(&self.expected, &self.played.events)
    }
}

/// It is removed when the path is dropped.
fn temporary_file(bytes: &[u8]) -> io::Result<TempPath> {
    let path = NamedTempFile::with_suffix(".save")?.into_temp_path();
    fs::write(&path, bytes).map(|()| path)
}
