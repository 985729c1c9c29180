//! Counts the verdicts of a run, and reports the failures.

use std::fmt;

use crate::batch::{Story, Verdict};
use crate::compile;
use crate::evaluator::Ending;

#[derive(Default)]
pub struct Tally {
    pub agreeing: usize,
    pub unplayed: usize,
    pub failures: usize,
    pub plays: usize,
    pub ended: usize,
    faulted: usize,
    lines: usize,
}

impl Tally {
    /// A story that fails is left where a person can look at it.
    pub fn add(&mut self, story: &Story, verdict: Verdict) {
        match verdict {
            Verdict::Agrees(plays) => {
                self.agreeing += 1;
                for play in plays {
                    self.plays += 1;
                    self.ended += usize::from(play.ending == Ending::End);
                    self.faulted += usize::from(matches!(play.ending, Ending::Fault(_)));
                    self.lines += play.log.lines().filter(|line| !line.starts_with('=')).count();
                }
            }
            Verdict::Compiles => self.unplayed += 1,
            Verdict::Fails(reason) => {
                self.failures += 1;
                let path = compile::scratch().join(format!("story_{}.fate", story.seed));
                compile::write(&path, &story.source);
                println!("FAILED seed {}, kept as {}\n{reason}", story.seed, path.display());
            }
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { agreeing, unplayed, failures, plays, ended, faulted, lines } = self;
        let open = plays - ended - faulted;
        write!(f, "{agreeing} stories agree, {failures} fail, {unplayed} were only compiled; ")?;
        write!(f, "of {plays} plays with {lines} lines, {ended} end, {faulted} fault, ")?;
        write!(f, "{open} reach something unspecified")
    }
}
