//! What each answer in a transcript was meant to do.

use fate_runtime::PromptKind;
use fate_runtime::player::transcript::{self, Line, Transcript};

use super::guess::differ_only_in_numbers;

/// How many lines after an answer are compared. What follows them is seldom the option's own.
const OUTCOME_LINES: usize = 20;

pub struct Step<'a> {
    /// In the file, from 1.
    pub line: usize,
    pub answer: &'a str,
    pub intent: Intent,
    pub outcome: Vec<&'a str>,
}

pub enum Intent {
    /// The labels of the choice, disabled ones included, and the place of the chosen one.
    Choose(Vec<String>, usize),
    /// A valid answer to the prompt of this kind and message.
    Reply(PromptKind, String),
    /// An invalid answer, which the next one made good.
    Refused,
    /// Written in by hand, with no question above it that takes it. It is given as it stands.
    Unknown,
}

/// What the story waits for.
pub enum Question {
    /// All its labels, and the places of those that can be chosen.
    Choice(Vec<String>, Vec<usize>),
    Prompt(PromptKind, String),
}

pub fn steps(transcript: &Transcript) -> Vec<Step<'_>> {
    let lines: Vec<_> =
        transcript.lines().map(|(at, text)| (at, text, Line::parse(text))).collect();
    let is_answer = |line: &(usize, &str, Line)| matches!(line.2, Line::Answer(_));
    let mut steps = Vec::new();
    // The lines of the question that is open. A stray line, such as a remark, changes nothing.
    let mut open: Vec<Line> = Vec::new();
    for (index, &(number, _, line)) in lines.iter().enumerate() {
        match line {
            Line::Stray | Line::Tag => {}
            Line::Shown | Line::Last => open.clear(),
            Line::Disabled(_) | Line::Option(2.., _) => open.push(line),
            Line::Option(..) if open.iter().all(|it| matches!(it, Line::Disabled(_))) => {
                open.push(line)
            }
            Line::Option(..) | Line::Prompt(..) => open = vec![line],
            Line::Answer(answer) => {
                let rest = &lines[index + 1..];
                let intent = match intent(&open, answer) {
                    Some(intent) => intent,
                    None if !open.is_empty() && rest.first().is_some_and(is_answer) => {
                        Intent::Refused
                    }
                    None => Intent::Unknown,
                };
                if !matches!(intent, Intent::Refused) {
                    open.clear();
                }
                let outcome = outcome(rest.iter().map(|line| line.1));
                steps.push(Step { line: number, answer, intent, outcome });
            }
        }
    }
    steps
}

fn intent(question: &[Line], answer: &str) -> Option<Intent> {
    if let [Line::Prompt(kind, message)] = question {
        return transcript::is_valid(answer, *kind)
            .then(|| Intent::Reply(*kind, (*message).into()));
    }
    let (numbers, labels): (Vec<_>, _) = question.iter().copied().filter_map(option).unzip();
    let chosen: usize = answer.trim().parse().ok()?;
    Some(Intent::Choose(labels, numbers.iter().position(|number| *number == Some(chosen))?))
}

fn option(line: Line) -> Option<(Option<usize>, String)> {
    match line {
        Line::Option(number, label) => Some((Some(number), label.to_owned())),
        Line::Disabled(label) => Some((None, label.to_owned())),
        _ => None,
    }
}

/// What an answer led to: the lines that were shown, or if there were none, the next question.
pub fn outcome<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let (mut shown, mut next) = (Vec::new(), Vec::new());
    for text in lines.take(OUTCOME_LINES) {
        match Line::parse(text) {
            Line::Answer(_) => break,
            Line::Shown => shown.push(text.trim_end()),
            Line::Option(_, label) | Line::Disabled(label) => next.push(label),
            Line::Prompt(..) | Line::Last => next.push(text.trim_end()),
            Line::Stray | Line::Tag => {}
        }
    }
    if shown.is_empty() { next } else { shown }
}

/// A prompt may be reworded or change its kind, but not both, and not into another of the route.
pub fn is_same_prompt(step: &Step, now: &Question, route: &[Step]) -> bool {
    let (Intent::Reply(kind, _), Question::Prompt(new_kind, message)) = (&step.intent, now) else {
        return false;
    };
    let asks_it = |step: &Step| matches!(&step.intent, Intent::Reply(_, old) if differ_only_in_numbers(old, message));
    let is_same_kind = std::mem::discriminant(kind) == std::mem::discriminant(new_kind);
    asks_it(step) || (is_same_kind && !route.iter().any(asks_it))
}

impl Step<'_> {
    /// The answer that takes the option at `place`, spelt as before if it is the same.
    pub fn choosing(&self, place: usize, question: &Question) -> String {
        let index = match question {
            Question::Choice(_, enabled) => enabled.partition_point(|it| *it < place),
            Question::Prompt(..) => place,
        };
        let is_same = self.answer.trim().parse() == Ok(index + 1);
        if is_same { self.answer.to_owned() } else { (index + 1).to_string() }
    }
}

impl Intent {
    pub fn is_known(&self) -> bool {
        matches!(self, Self::Choose(..) | Self::Reply(..))
    }
}

impl Default for Question {
    fn default() -> Self {
        Self::Choice(Vec::new(), Vec::new())
    }
}

impl Question {
    /// The one with which `shown` ends.
    pub fn ending(shown: &str) -> Self {
        let lines = shown.lines().map(Line::parse);
        match lines.clone().next_back() {
            Some(Line::Prompt(kind, message)) => Self::Prompt(kind, message.into()),
            _ => {
                let (numbers, labels): (Vec<_>, _) = lines.filter_map(option).unzip();
                Self::Choice(
                    labels,
                    (0..numbers.len()).filter(|it| numbers[*it].is_some()).collect(),
                )
            }
        }
    }

    pub fn takes(&self, answer: &str) -> bool {
        match self {
            Self::Choice(_, enabled) => {
                answer.trim().parse().is_ok_and(|number| (1..=enabled.len()).contains(&number))
            }
            Self::Prompt(kind, _) => transcript::is_valid(answer, *kind),
        }
    }
}
