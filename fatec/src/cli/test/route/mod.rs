//! Takes an edited story along the route of its transcript: by what was chosen, not by its number.

mod guess;
mod step;
#[cfg(test)]
mod tests;

use fate_runtime::player::transcript::Transcript;

use super::play::{Answerer, Ending, Playthrough};
use crate::cli::terminal::visible;
use guess::{Guess, Trial};
use step::{Intent, Question, Step};

/// How many options a message lists.
const MOST_LISTED: usize = 10;

/// How far a story went along a route.
pub struct Trace {
    pub played: Playthrough,
    /// Those that kept to the route.
    pub answers: Vec<String>,
    /// Where the route was not found word for word.
    pub notes: Vec<String>,
    pub gone: Option<Gone>,
}

/// The step that can no longer be taken.
pub struct Gone {
    line: usize,
    /// Such as `chooses "Knock", but the story now ends before that`.
    pub reason: String,
}

/// Fails unless the whole route is there.
pub fn follow(
    transcript: &Transcript,
    play: impl Fn(&mut Answerer) -> Result<Playthrough, String>,
) -> Result<(Playthrough, Vec<String>), String> {
    let Trace { played, notes, gone, .. } = trace(transcript, play)?;
    let Some(Gone { line, reason }) = gone else { return Ok((played, notes)) };
    Err(format!(
        "the route is gone: line {line} {reason}\n    \
         The transcript is left as it was. Edit its lines, or record it again.{}",
        played.notes()
    ))
}

/// `play` plays the story from its start, and is called again after each wrong guess.
pub fn trace(
    transcript: &Transcript,
    play: impl Fn(&mut Answerer) -> Result<Playthrough, String>,
) -> Result<Trace, String> {
    let steps = &step::steps(transcript);
    let mut follower = Follower { steps, ..Follower::default() };
    loop {
        follower.repeated = 0;
        let played = play(&mut |shown| follower.answer(shown))?;
        if follower.stop.is_none() && follower.repeated == follower.given.len() {
            follower.finish(&played);
        }
        let gone = match follower.stop.take() {
            Some(Stop::TryAgain) => continue,
            Some(Stop::Gone(gone)) => Some(gone),
            None => None,
        };
        return Ok(Trace { played, answers: follower.given, notes: follower.notes, gone });
    }
}

#[derive(Default)]
struct Follower<'a> {
    steps: &'a [Step<'a>],
    /// How many steps have been taken.
    taken: usize,
    /// The answers so far, and how many of them this playthrough has had.
    given: Vec<String>,
    repeated: usize,
    question: Question,
    /// While the last answer is a guess: all the guesses, and how those before it turned out.
    doubt: Option<(Vec<Guess>, Vec<Trial>)>,
    stop: Option<Stop>,
    notes: Vec<String>,
}

enum Stop {
    TryAgain,
    Gone(Gone),
}

impl Follower<'_> {
    fn answer(&mut self, shown: &str) -> Option<String> {
        if self.repeated == self.given.len() {
            self.stop = self.weigh_guess(shown).and_then(|()| self.take_step(shown)).err();
        }
        let answer = self.given.get(self.repeated).filter(|_| self.stop.is_none())?;
        self.repeated += 1;
        Some(answer.clone())
    }

    fn finish(&mut self, played: &Playthrough) {
        self.stop = self.weigh_guess(played.last_shown()).err();
        let mut left = self.steps[self.taken..].iter();
        if let Some(step) = left.find(|step| step.intent.is_known())
            && self.stop.is_none()
            && played.ending == Ending::Orderly
        {
            let is_fault = played.events.lines().next_back() == Some("error");
            let how = if is_fault { "stops with a fault" } else { "ends" };
            self.stop = Some(gone(step, &format!("the story now {how} before that")));
        }
    }

    /// Adds to `given`, unless the route has ended.
    fn take_step(&mut self, shown: &str) -> Result<(), Stop> {
        // After a refusal nothing is shown, and the same question is open.
        if !shown.is_empty() {
            self.question = Question::ending(shown);
        }
        while let Some(step) = self.steps.get(self.taken) {
            self.taken += 1;
            let answer = match (&step.intent, &self.question) {
                (Intent::Refused, now) if now.takes(step.answer) => {
                    let line = step.line;
                    self.notes.push(format!("left out line {line}, which is no longer invalid"));
                    continue;
                }
                (Intent::Refused | Intent::Unknown, _) => step.answer.to_owned(),
                (Intent::Choose(labels, index), Question::Choice(now, enabled)) => {
                    let mut guesses = guess::guesses(labels, *index, now);
                    guesses.retain(|guess| enabled.binary_search(&guess.index).is_ok());
                    let first = guesses.first().ok_or_else(|| self.gone(step))?.index;
                    self.doubt = Some((guesses, Vec::new()));
                    step.choosing(first, &self.question)
                }
                (Intent::Reply(..), now) if step::is_same_prompt(step, now, self.steps) => {
                    if !now.takes(step.answer) {
                        return Err(self.gone(step));
                    }
                    step.answer.to_owned()
                }
                _ => return Err(self.gone(step)),
            };
            self.given.push(answer);
            break;
        }
        Ok(())
    }

    /// Judges the last answer by what the story made of it.
    fn weigh_guess(&mut self, shown: &str) -> Result<(), Stop> {
        let Some((guesses, mut trials)) = self.doubt.take() else { return Ok(()) };
        let step = &self.steps[self.taken - 1];
        let tried = trials.len();
        trials.push(guesses[tried].judge(&step.outcome, &step::outcome(shown.lines())));
        let is_conclusive = trials[tried].is_conclusive();
        let is_open = !is_conclusive && trials.len() < guesses.len();
        let next = if is_conclusive {
            tried
        } else if is_open {
            tried + 1
        } else if let Some(best) = guess::best(&trials) {
            best
        } else {
            self.given.pop();
            return Err(self.gone(step));
        };
        let index = guesses[next].index;
        if is_open {
            self.doubt = Some((guesses, trials));
        } else {
            self.note_rewording(index);
        }
        if next == tried {
            return Ok(());
        }
        self.given.pop();
        self.given.push(step.choosing(index, &self.question));
        Err(Stop::TryAgain)
    }

    fn note_rewording(&mut self, chosen: usize) {
        let step = &self.steps[self.taken - 1];
        if let (Intent::Choose(old, index), Question::Choice(new, _)) =
            (&step.intent, &self.question)
            && !guess::differ_only_in_numbers(&old[*index], &new[chosen])
        {
            let note = format!("took {} for {}", quoted(&new[chosen]), quoted(&old[*index]));
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
    }

    fn gone(&self, step: &Step) -> Stop {
        let now = match &self.question {
            Question::Choice(labels, enabled) => {
                let state = |place| if enabled.contains(&place) { "" } else { " (disabled)" };
                let listed = labels.iter().enumerate().take(MOST_LISTED);
                let listed: Vec<_> = listed.map(|(place, it)| quoted(it) + state(place)).collect();
                let more = if labels.len() > MOST_LISTED { " and more" } else { "" };
                format!("offers {}{more}", listed.join(", "))
            }
            Question::Prompt(kind, message) => format!("asks {} ({kind})", quoted(message)),
        };
        gone(step, &format!("there the story now {now}"))
    }
}

fn gone(step: &Step, instead: &str) -> Stop {
    let action = match &step.intent {
        Intent::Choose(labels, index) => format!("chooses {}", quoted(&labels[*index])),
        Intent::Reply(_, message) => {
            format!("answers {} to {}", quoted(step.answer), quoted(message))
        }
        Intent::Refused | Intent::Unknown => format!("answers {}", quoted(step.answer)),
    };
    Stop::Gone(Gone { line: step.line, reason: format!("{action}, but {instead}") })
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", visible(text))
}
