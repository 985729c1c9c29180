//! The command line of a built story.

use std::num::NonZero;
use std::path::PathBuf;

use lexopt::{Arg, Parser, ValueExt};

use super::files;

pub const OPTIONS: &str = "\
Options:
      --seed N          Fix the story's chance, so that the same answers give the same story
      --set NAME=VALUE  Give an external its value; may be repeated
      --lang CODE       Play in one of the story's languages, such as fr or pt-BR
      --start SEQUENCE  Begin at that sequence, as a game would
      --then SEQUENCE   Go on there when the story ends; may be repeated
      --give NAME=VALUE Answer an extra computation once, or give SEQUENCE.PARAMETER its value
      --load FILE       Start from a save
      --save FILE       Save there each time the story waits for input
      --record FILE     Write the playthrough there, as a transcript that replays
      --width N         Wrap prose at N columns, or at the terminal's width if that is less
      --transcript      Print one plain line for each event
      --json            Speak one JSON object a line, in both directions
  -h, --help            Print this help

While playing, type :help for undo, save, load and quit.
";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Mode {
    #[default]
    Terminal,
    Transcript,
    Json,
}

#[derive(Debug, Default)]
pub struct Arguments {
    pub wants_help: bool,
    pub mode: Mode,
    pub seed: Option<u64>,
    pub settings: Vec<(String, String)>,
    pub language: Option<String>,
    pub given: Vec<(String, String)>,
    pub start: Option<String>,
    pub later: Vec<String>,
    pub load: Option<PathBuf>,
    pub save: Option<PathBuf>,
    pub record: Option<PathBuf>,
    pub width: Option<usize>,
    /// For `fatec test` alone, which must see a whole choice before it answers.
    pub marks_waits: bool,
    /// For `fatec run --watch` alone: its recording, how many bytes of that still hold, and the
    /// answers to give unseen.
    pub trail: Option<PathBuf>,
    pub trail_kept: usize,
    pub replayed: Vec<String>,
}

impl Arguments {
    pub fn parse(mut parser: Parser) -> Result<Self, lexopt::Error> {
        let mut all = Self::default();
        while let Some(argument) = parser.next()? {
            match argument {
                Arg::Long("seed") => {
                    let range = "--seed takes a whole number from 0 to 18446744073709551615";
                    all.seed = Some(parser.value()?.parse().map_err(|_| range)?);
                }
                Arg::Long("width") => {
                    let range = "--width takes a number of columns, from 1";
                    let width: NonZero<usize> = parser.value()?.parse().map_err(|_| range)?;
                    all.width = Some(width.get());
                }
                Arg::Long("set") => {
                    let setting = parser.value()?.string()?;
                    let (name, value) = setting.split_once('=').ok_or("--set takes NAME=VALUE")?;
                    all.settings.push((name.to_owned(), value.to_owned()));
                }
                Arg::Long("lang") => all.language = Some(parser.value()?.string()?),
                Arg::Long("give") => {
                    let given = parser.value()?.string()?;
                    let (name, value) = given.split_once('=').ok_or("--give takes NAME=VALUE")?;
                    all.given.push((name.to_owned(), value.to_owned()));
                }
                Arg::Long("start") if all.start.is_some() => {
                    return Err(
                        "--start can be given once; name later sequences with --then".into()
                    );
                }
                Arg::Long("start") => all.start = Some(parser.value()?.string()?),
                Arg::Long("then") => all.later.push(parser.value()?.string()?),
                Arg::Long("load") => all.load = Some(parser.value()?.into()),
                Arg::Long("save") => all.save = Some(parser.value()?.into()),
                Arg::Long("record") => all.record = Some(parser.value()?.into()),
                Arg::Long("transcript") if all.mode != Mode::Json => all.mode = Mode::Transcript,
                Arg::Long("json") if all.mode != Mode::Transcript => all.mode = Mode::Json,
                Arg::Long("transcript" | "json") => {
                    return Err("--transcript and --json cannot be used together".into());
                }
                Arg::Long("mark-waits") => all.marks_waits = true,
                Arg::Long("trail") => all.trail = Some(parser.value()?.into()),
                Arg::Long("trail-kept") => all.trail_kept = parser.value()?.parse()?,
                Arg::Long("trail-answer") => all.replayed.push(parser.value()?.string()?),
                Arg::Long("help") | Arg::Short('h') => all.wants_help = true,
                _ => return Err(argument.unexpected()),
            }
        }
        if all.trail.is_some() && (all.record.is_some() || all.mode != Mode::Terminal) {
            return Err("--watch cannot be used with --record, --transcript or --json".into());
        }
        let mut saves = all.save.iter().chain(&all.load);
        if all.record.as_ref().is_some_and(|record| saves.any(|it| files::are_one(record, it))) {
            return Err("--record would overwrite the save: give it a file of its own".into());
        }
        Ok(all)
    }
}
