//! Takes a batch of stories through the checker, the evaluator, rustc and the comparison.

use std::collections::BTreeMap;
use std::fs;
use std::panic::{self, AssertUnwindSafe};
use std::process::{self, Command};
use std::sync::atomic::{AtomicUsize, Ordering};

use fatec::compile::Checked;

use crate::compare::{Play, compare, evaluate};
use crate::compile::{self, Build};
use crate::evaluator::Ending;

pub struct Story {
    pub seed: u64,
    /// What the evaluator plays.
    pub source: String,
    /// What fatec compiles, if a fault has been planted.
    pub planted: Option<String>,
}

pub enum Verdict {
    Agrees(Vec<Play>),
    /// It needs a host or is too large for the evaluator, so it was compiled but not played.
    Compiles,
    Fails(String),
}

struct Trial {
    checked: Checked,
    /// Empty if it is not played.
    expected: Vec<Play>,
    /// By the name of the build.
    outputs: Vec<(&'static str, String)>,
}

impl Trial {
    fn new(story: &Story) -> Result<Self, String> {
        let source = story.planted.as_ref().unwrap_or(&story.source);
        let checked = catching("the checker", || compile::check(story.seed, source))??;
        let mut expected = Vec::new();
        if !compile::needs_host(&checked) {
            expected = catching("the evaluator", || evaluate(&story.source))?;
        }
        if expected.iter().any(|play| matches!(play.ending, Ending::Unsupported(_))) {
            expected.clear();
        }
        Ok(Self { checked, expected, outputs: Vec::new() })
    }

    fn verdict(self) -> Verdict {
        match compare(&self.expected, &self.outputs) {
            Ok(()) if self.expected.is_empty() => Verdict::Compiles,
            Ok(()) => Verdict::Agrees(self.expected),
            Err(difference) => Verdict::Fails(difference),
        }
    }
}

/// Keeps a panic from ending a long run without naming its story.
fn catching<T>(who: &str, run: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(run)).map_err(|_| format!("{who} panicked"))
}

/// Gives a verdict for each story, in the order of their seeds.
pub fn judge(stories: &[Story], builds: &[Build]) -> Vec<Verdict> {
    let mut trials: BTreeMap<_, _> = stories.iter().map(|it| (it.seed, Trial::new(it))).collect();
    for build in builds {
        play(&mut trials, build);
    }
    trials.into_values().map(|trial| trial.map_or_else(Verdict::Fails, Trial::verdict)).collect()
}

fn play(trials: &mut BTreeMap<u64, Result<Trial, String>>, build: &Build) {
    static FOLDERS: AtomicUsize = AtomicUsize::new(0);
    let number = FOLDERS.fetch_add(1, Ordering::Relaxed);
    let folder = compile::scratch().join(format!("{}-{}-{number}", build.name, process::id()));
    let mut modules = Vec::new();
    for (seed, outcome) in trials.iter_mut() {
        let Ok(trial) = outcome else { continue };
        match catching("the generator", || build.module(*seed, &trial.checked)) {
            Ok(module) => modules.push(module),
            Err(reason) => *outcome = Err(reason),
        }
    }
    let (program, refusals) = build.link(modules, &folder);
    trials.extend(refusals.into_iter().map(|(seed, errors)| (seed, Err(errors))));
    for (seed, outcome) in trials.iter_mut() {
        let Some(trial) = outcome.as_mut().ok().filter(|it| !it.expected.is_empty()) else {
            continue;
        };
        match compile::output_of(Command::new(&program).arg(seed.to_string())) {
            Ok(output) => trial.outputs.push((build.name, output)),
            Err(reason) => *outcome = Err(format!("the {} build crashed: {reason}", build.name)),
        }
    }
    fs::remove_dir_all(folder).expect("the scratch folder is ours");
}
