//! Runs the explorer's executable, and shows how far it has got.

use std::collections::HashSet;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::Value;

use crate::cli::failure::{Failure, OrCannot, Result};
use crate::cli::native::Executable;
use crate::cli::terminal;

/// The explorer's own runs are a few turns each. This many are as long as a playthrough, and make
/// one run for the author.
pub const BATCH: usize = 10;
const BAR_STEPS: u64 = 1000;
/// Between two lines of progress, where there is no terminal to draw a bar on.
const LOG_INTERVAL: Duration = Duration::from_secs(10);

pub struct Found {
    pub runs: usize,
    pub turns: usize,
    /// The counters that some run passed.
    pub reached: HashSet<u32>,
    pub findings: Vec<Value>,
    /// How many random playthroughs there were, and how many met each part that the plan listed.
    pub playthroughs: usize,
    pub met: Vec<usize>,
}

pub fn search(executable: &Executable, plan: &Value, title: &str) -> Result<Found> {
    let mut command = executable.command();
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().or_cannot("start", &executable.path)?;
    if let Some(mut input) = child.stdin.take() {
        // If it has died, its status will say so.
        let _ = input.write_all(plan.to_string().as_bytes());
    }
    let mut progress = Progress::start(title);
    let mut last = Value::Null;
    let lines = child.stdout.take().into_iter().flat_map(|output| BufReader::new(output).lines());
    for line in lines.map_while(std::io::Result::ok) {
        last = serde_json::from_str(&line).unwrap_or_default();
        progress.show(&last);
    }
    progress.bar.finish_and_clear();
    let status = child.wait().or_cannot("wait for", &executable.path)?;
    if let Some(refusal) = last["refusal"].as_str() {
        return Err(Failure::Usage(refusal.into()));
    }
    let (Some(findings), Some(reached)) = (last["findings"].as_array(), last["reached"].as_array())
    else {
        let cause = "Unless it was stopped, the story may have used up the machine's memory.";
        return Err(Failure::System(format!("the search ended early, with {status}\n{cause}")));
    };
    Ok(Found {
        runs: number(&last["runs"]).div_ceil(BATCH),
        turns: number(&last["turns"]),
        reached: reached.iter().map(|counter| number(counter) as u32).collect(),
        findings: findings.clone(),
        playthroughs: number(&last["playthroughs"]),
        met: last["met"].as_array().into_iter().flatten().map(number).collect(),
    })
}

pub fn number(value: &Value) -> usize {
    value.as_u64().unwrap_or(0) as usize
}

struct Progress {
    bar: ProgressBar,
    last_line: Instant,
}

impl Progress {
    fn start(title: &str) -> Self {
        let bar = ProgressBar::new(BAR_STEPS);
        if let Ok(style) = ProgressStyle::with_template("{prefix} [{bar:20}] {wide_msg}") {
            bar.set_style(style.progress_chars("=> "));
        }
        bar.set_prefix(terminal::status_line("Exploring", "").trim_end().to_owned());
        if bar.is_hidden() {
            terminal::status("Exploring", title);
        }
        Self { bar, last_line: Instant::now() }
    }

    fn show(&mut self, message: &Value) {
        let Some(share) = message["progress"].as_f64() else { return };
        let [runs, turns, found] = ["runs", "turns", "problems"].map(|key| number(&message[key]));
        let tally = format!("{} runs, {turns} turns, {found} found", runs / BATCH);
        if self.bar.is_hidden() && self.last_line.elapsed() >= LOG_INTERVAL {
            terminal::status("Exploring", format_args!("{:.0}%: {tally}", 100.0 * share));
            self.last_line = Instant::now();
        }
        self.bar.set_message(tally);
        self.bar.set_position((share * BAR_STEPS as f64) as u64);
    }
}
