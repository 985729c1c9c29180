//! `fatec test`: builds many stories into one executable, and plays each against its transcripts.

mod case;
mod diff;
mod discover;
pub mod play;
mod read;
pub mod route;

use std::collections::BTreeSet;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, mpsc};
use std::thread;

use case::{Case, Verdict};
use fatec::source::Sources;

use super::args;
use super::failure::{Failure, Result};
use super::native::{Cache, Executable, Module, Profile, Project, Tables, Target};
use super::story::Unreported;
use super::terminal::{self, Stream};

/// Tells the executable which of its stories to play.
const STORY_VARIABLE: &str = "FATEC_STORY";
/// Bounds the memory that rustc takes.
const MAX_STORIES_IN_A_BUILD: usize = 250;

struct Subject {
    path: PathBuf,
    module: Module,
    sources: Sources,
    transcripts: BTreeSet<PathBuf>,
}

#[derive(Default)]
struct Tally {
    passed: usize,
    blessed: usize,
    failed: usize,
}

pub fn test(args: &args::Test) -> Result<()> {
    let found = discover::discover(&args.paths)?;
    let mut tally = Tally::default();
    for orphan in &found.orphans {
        tally.record(orphan, Verdict::Failed("there is no story of that name beside it".into()));
    }
    if found.stories.is_empty() && found.orphans.is_empty() {
        terminal::error("found no story with a transcript; `fatec test STORY --bless` starts one");
        return Err(Failure::Reported);
    }

    let mut subjects = Vec::new();
    for (path, transcripts) in found.stories {
        match prepare(&path, transcripts, args) {
            Ok(subject) => subjects.push(subject),
            Err(reason) => tally.record(&path, Verdict::Failed(reason)),
        }
    }
    for batch in subjects.chunks(MAX_STORIES_IN_A_BUILD) {
        test_batch(&Cache::open()?, batch, args, &mut tally)?;
    }
    tally.finish()
}

fn prepare(
    path: &Path,
    mut transcripts: BTreeSet<PathBuf>,
    args: &args::Test,
) -> std::result::Result<Subject, String> {
    let checked = Unreported::check_with(path, &args.checking, &args.stubs);
    let story = checked.and_then(|c| c.without_warnings().report(Stream::Err));
    let story = story.map_err(|failure| failure.to_string())?;
    if transcripts.is_empty() {
        if !args.bless {
            return Err("it has no transcript; --bless starts one".into());
        }
        transcripts.insert(path.with_extension("transcript"));
    }
    Ok(Subject {
        path: path.into(),
        module: story.for_player(),
        sources: story.sources,
        transcripts,
    })
}

fn test_batch(
    cache: &Cache,
    batch: &[Subject],
    args: &args::Test,
    tally: &mut Tally,
) -> Result<()> {
    match (build(cache, batch), batch) {
        (Ok(executable), _) => play_all(&executable, batch, args, tally),
        (Err(bug @ Failure::Bug { .. }), [subject]) => {
            tally.record(&subject.path, Verdict::Failed(bug.to_string()));
        }
        // One story that rustc refuses must not cost the others their results.
        (Err(Failure::Bug { .. }), _) => {
            let (first, second) = batch.split_at(batch.len() / 2);
            test_batch(cache, first, args, tally)?;
            test_batch(cache, second, args, tally)?;
        }
        (Err(failure), _) => return Err(failure),
    }
    Ok(())
}

fn build(cache: &Cache, batch: &[Subject]) -> Result<Executable> {
    let arm = |index| format!("Ok(\"{index}\") => player::main::<story_{index}::Story>(),\n");
    let arms: String = (0..batch.len()).map(arm).collect();
    let project = Project {
        stories: &batch.iter().map(|subject| &subject.module).collect::<Vec<_>>(),
        main: &format!(
            "use fate_runtime::player;\n\
             match std::env::var({STORY_VARIABLE:?}).as_deref() {{\n\
             {arms}_ => std::process::ExitCode::FAILURE,\n}}"
        ),
        links_explorer: false,
        profile: Profile::Quick,
        target: &Target::Host,
        tables: Tables::Apart,
        origin: &batch[0].path,
        title: &terminal::count(batch.len(), "story", "stories"),
    };
    project.build(cache)
}

/// Plays on every core, and reports in the order of the files.
fn play_all(executable: &Executable, batch: &[Subject], args: &args::Test, tally: &mut Tally) {
    let mut jobs = Vec::new();
    let mut verdicts = Vec::new();
    for (index, subject) in batch.iter().enumerate() {
        for transcript in &subject.transcripts {
            let (sender, receiver) = mpsc::channel();
            jobs.push((index, transcript, sender));
            verdicts.push((transcript, receiver));
        }
    }
    let jobs = Mutex::new(jobs.into_iter());
    let next_job = || jobs.lock().ok()?.next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, NonZero::get) {
            scope.spawn(|| {
                while let Some((index, transcript, sender)) = next_job() {
                    let player = &|| {
                        let mut player = executable.command();
                        player.env(STORY_VARIABLE, index.to_string());
                        player
                    };
                    let sources = &batch[index].sources;
                    let _ = sender.send(Case { player, sources, path: transcript, args }.judge());
                }
            });
        }
        for (transcript, receiver) in verdicts {
            let lost = |_| Verdict::Failed("this is a bug in fatec: no result came".into());
            tally.record(transcript, receiver.recv().unwrap_or_else(lost));
        }
    });
}

impl Tally {
    fn record(&mut self, path: &Path, verdict: Verdict) {
        let (count, style, word, detail) = match verdict {
            Verdict::Passed => (&mut self.passed, terminal::GOOD, "ok", String::new()),
            Verdict::Blessed(notes) => (&mut self.blessed, terminal::GOOD.bold(), "blessed", notes),
            Verdict::Failed(reason) => {
                (&mut self.failed, terminal::BAD.bold(), "FAILED", format!(": {reason}"))
            }
        };
        *count += 1;
        let word = Stream::Out.paint(style, format_args!("{word:<7}"));
        let path = terminal::visible(&path.to_string_lossy());
        Stream::Out.say(&format!("{word} {path}{detail}"));
    }

    fn finish(self) -> Result<()> {
        let Self { passed, blessed, failed } = self;
        let blessed = if blessed > 0 { format!(", {blessed} blessed") } else { String::new() };
        Stream::Out.say(&format!("\n{passed} passed{blessed}, {failed} failed"));
        if failed == 0 { Ok(()) } else { Err(Failure::Reported) }
    }
}
