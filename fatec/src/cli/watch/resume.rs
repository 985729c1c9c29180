//! Finds the way back to the writer's place in a new version of the story.
//!
//! The first way is the save of the last question that was answered, and that answer again. The
//! second is every answer from the start. Each is tried unseen, with the answers found by their
//! labels as `fatec test --bless` finds them.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use fate_runtime::player::transcript::{Header, Line, Transcript, trail};

use crate::cli::failure::{Failure, OrCannot, Result};
use crate::cli::native::Executable;
use crate::cli::terminal::{self, visible};
use crate::cli::test::play::{self, Ending, Limits};
use crate::cli::test::route::{self, Trace};

const LIMITS: Limits = Limits { time: Duration::from_secs(10), bytes: 64 << 20 };

/// The player's options that say where to start, which a save replaces.
const STARTS: [&str; 2] = ["--load", "--start"];

struct Way<'a> {
    built: &'a Executable,
    arguments: Vec<OsString>,
}

/// The command that plays on from the end of the trail at `path`. It says what it has found.
pub fn resume(built: &Executable, own: &[OsString], path: &Path) -> Result<Command> {
    let mut text = fs::read_to_string(path).or_cannot("read", path)?;
    // The player may have been stopped in the middle of a line.
    text.truncate(text.rfind('\n').map_or(0, |end| end + 1));
    let route = Transcript::parse(&trail::without_saves(&text));
    let Some(Header { seed, save: first_save, start: first_sequence, .. }) =
        route.header().ok().filter(|_| !text.is_empty())
    else {
        return Ok(Way { built, arguments: own.into() }.command(path, 0, &[]));
    };
    let way = |mut arguments: Vec<OsString>, save: Option<&[u8]>| -> Result<Way> {
        if let Some(save) = save {
            let file = path.with_extension("save");
            fs::write(&file, save).or_cannot("write", &file)?;
            arguments = [without(&arguments, &STARTS), vec!["--load".into(), file.into()]].concat();
        }
        arguments.push(format!("--seed={seed}").into());
        Ok(Way { built, arguments })
    };

    // A save does not say how many of these have been used.
    let has_queues = without(own, &["--then", "--give"]).len() < own.len();
    if let Some((start, save)) = trail::last_turn(&text).filter(|_| !has_queues) {
        let turn = Transcript::parse(&trail::without_saves(&text[start..]));
        let way = way(own.into(), Some(&save))?;
        let trace = way.attempt(&turn)?;
        if trace.played.ending == Ending::Orderly {
            match &trace.gone {
                None => terminal::status("Reloaded", place(&trace)),
                Some(_) => terminal::status("Reloaded", "at the last question"),
            }
            explain(&trace);
            return Ok(way.command(path, start, &trace.answers));
        }
        terminal::status("Replaying", "from the start, since the place is gone");
    }

    let mut from_start = way(own.into(), first_save.as_deref())?;
    if first_save.is_some() {
        from_start.arguments.extend(first_sequence.map(|name| format!("--start={name}").into()));
    }
    let mut trace = from_start.attempt(&route)?;
    if trace.played.ending == Ending::Broken {
        terminal::warning("the place where play began is gone, so it begins at the top");
        from_start = way(without(own, &["--load", "--start", "--then"]), None)?;
        trace = from_start.attempt(&Transcript::default())?;
    }
    if trace.played.ending == Ending::Broken {
        return Err(Failure::System(format!("the story cannot be played{}", trace.played.notes())));
    }
    match route.answers().count() {
        0 => terminal::status("Reloaded", place(&trace)),
        all => {
            let (kept, all) = (trace.answers.len(), terminal::count(all, "answer", "answers"));
            terminal::status("Replayed", format_args!("{kept} of {all}"));
        }
    }
    explain(&trace);
    Ok(from_start.command(path, 0, &trace.answers))
}

impl Way<'_> {
    fn attempt(&self, route: &Transcript) -> Result<Trace> {
        let trace = route::trace(route, |answer| {
            let mut player = self.built.command();
            player.args(without(&self.arguments, &["--save"]));
            play::play(player, answer, &LIMITS).map_err(|e| format!("cannot start the story: {e}"))
        });
        match trace.map_err(Failure::System)? {
            trace if matches!(trace.played.ending, Ending::Orderly | Ending::Broken) => Ok(trace),
            _ => Err(Failure::System(
                "the story now runs on and on; it may be in a loop that never asks anything".into(),
            )),
        }
    }

    fn command(&self, trail: &Path, kept: usize, answers: &[String]) -> Command {
        let mut player = self.built.command();
        // Ours come first, where no unfinished option of the writer's can swallow them.
        player.arg("--trail").arg(trail).arg(format!("--trail-kept={kept}"));
        player.args(answers.iter().map(|answer| format!("--trail-answer={answer}")));
        player.args(&self.arguments);
        player
    }
}

/// Such as `after "Knock"`.
fn place(trace: &Trace) -> String {
    let Some(answer) = trace.answers.last() else { return "from the start".into() };
    let before = trace.played.events[..trace.played.last_turn].lines().rev().skip(1);
    let label = before.map(Line::parse).find_map(|line| match line {
        Line::Option(number, label) if answer.parse() == Ok(number) => Some(label),
        Line::Prompt(..) => Some(answer),
        _ => None,
    });
    format!("after \"{}\"", visible(label.unwrap_or(answer)))
}

fn explain(trace: &Trace) {
    for note in &trace.notes {
        terminal::status("", note);
    }
    if let Some(gone) = &trace.gone {
        terminal::warning(&format!("your route {}", gone.reason));
    }
    terminal::Stream::Err.say("");
}

/// The player's arguments without these options, each of which takes a value.
fn without(arguments: &[OsString], options: &[&str]) -> Vec<OsString> {
    let (mut kept, mut rest) = (Vec::new(), arguments.iter());
    while let Some(argument) = rest.next() {
        let text = argument.to_string_lossy();
        if options.contains(&&*text) {
            rest.next();
        } else if !text.split_once('=').is_some_and(|(name, _)| options.contains(&name)) {
            kept.push(argument.clone());
        }
    }
    kept
}
