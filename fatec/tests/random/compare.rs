//! What the evaluator expects of a story, and where a compiled one departs from that.

use crate::evaluator::{self, Ending, HANDLE, Host, Question};
use crate::log::{BRACKETS, Log, PLAYS};

#[derive(PartialEq)]
pub struct Play {
    pub log: String,
    pub ending: Ending,
}

impl Host for Log {
    fn event(&mut self, lines: &str, globals: Vec<(String, String)>) {
        Log::event(self, lines, globals);
    }

    fn answer(&mut self, question: Question) -> Option<String> {
        Some(match question {
            Question::Choice { options } => self.option(options).to_string(),
            Question::Int { min, max } => self.int(min, max),
            Question::Float { min, max } => self.float(min, max),
            Question::Line => self.line(),
        })
    }
}

pub fn evaluate(source: &str) -> Vec<Play> {
    let play = |seed| {
        let mut log = Log::new(seed);
        let ending = evaluator::play(source, seed, &mut log);
        Play { log: log.lines, ending }
    };
    PLAYS.map(play).into()
}

/// Compares what the driver printed in each build with the evaluator's plays. The builds must also
/// agree with each other on what the evaluator leaves open, such as the cause of a fault.
pub fn compare(expected: &[Play], outputs: &[(&str, String)]) -> Result<(), String> {
    let mut firsts = Vec::new();
    for (build, output) in outputs {
        let logs = logs(output);
        assert_eq!(logs.len(), 2 * PLAYS.len(), "the driver plays each seed twice");
        for (index, log) in logs.into_iter().enumerate() {
            let (play, is_interrupted) = (index % PLAYS.len(), index < PLAYS.len());
            let manner = if is_interrupted { "interrupted" } else { "straight" };
            let name = format!("the {build} build, played {manner} with seed {}", PLAYS[play]);
            if let Some(index) = expected[play].first_difference(&log) {
                return Err(report(
                    index,
                    ("the evaluator", &expected[play].shown()),
                    (&name, &log),
                ));
            }
            match firsts.get(play) {
                None => firsts.push((name, log)),
                Some((_, first)) if *first == log => {}
                Some((other, first)) => {
                    let alike =
                        first.lines().zip(log.lines()).take_while(|(first, line)| first == line);
                    return Err(report(alike.count(), (other, first), (&name, &log)));
                }
            }
        }
    }
    Ok(())
}

fn logs(output: &str) -> Vec<String> {
    let mut logs: Vec<String> = Vec::new();
    for line in output.split_inclusive('\n') {
        match logs.last_mut() {
            Some(log) if line != "start\n" => *log += line,
            _ => logs.push(String::new()),
        }
    }
    logs
}

impl Play {
    /// The index of the first line of a compiled story's log that is wrong.
    fn first_difference(&self, log: &str) -> Option<usize> {
        let mut lines = log.lines();
        let is_wrong = |expected| !lines.next().is_some_and(|line| fits(expected, line));
        let wrong = self.log.lines().position(is_wrong);
        let ends_rightly = match (&self.ending, lines.next()) {
            (Ending::Unspecified(_), _) => true,
            (Ending::Fault(ranges), last) => last
                .and_then(|last| last.strip_prefix("error ")?.split(':').next()?.parse().ok())
                .is_some_and(|line| ranges.iter().any(|range| range.contains(&line))),
            (_, last) => last.is_none(),
        };
        wrong.or((!ends_rightly).then(|| self.log.lines().count()))
    }

    fn shown(&self) -> String {
        match &self.ending {
            Ending::Fault(ranges) => format!("{}error in lines {:?}\n", self.log, ranges[0]),
            _ => self.log.clone(),
        }
    }
}

/// Whether the driver's line is the evaluator's, with any variant in the place of a handle.
fn fits(expected: &str, line: &str) -> bool {
    let [open, close] = BRACKETS;
    let mut line = line.chars();
    let mut takes = |wanted| {
        if wanted != HANDLE {
            return line.find(|found| !BRACKETS.contains(found)) == Some(wanted);
        }
        let mut depth = 1;
        line.find(|found| *found != close) == Some(open)
            && line.any(|found| {
                depth += i32::from(found == open) - i32::from(found == close);
                depth == 0
            })
    };
    expected.chars().all(&mut takes) && line.all(|found| found == close)
}

fn report(
    index: usize,
    (left_name, left): (&str, &str),
    (right_name, right): (&str, &str),
) -> String {
    let events: Vec<_> = left.lines().take(index).filter(|line| !line.starts_with('=')).collect();
    let (count, last) = (events.len(), events.last().unwrap_or(&"(nothing)"));
    let [left, right] = [left, right].map(|log| log.lines().nth(index).unwrap_or("(nothing)"));
    format!(
        "after {count} lines, ending in\n    {last}\n{left_name}:\n    {left}\n{right_name}:\n    {right}"
    )
}
