//! Calls on a `Story` in any order, with conversations, budgets, saves and a patch that comes and goes.

use std::collections::BTreeMap;

use fate_runtime::support::Random;
use fate_runtime::{Cause, Event, Fault, InputError, LoadError, PromptKind};

use crate::compiled::{errands, errands_patched};

const SEQUENCES: [&str; 4] = ["sheet", "auction", "wait", "pit"];
/// What `sheet` shows if every global has its first value. Nothing changes them.
const SHEET: &str = "sheet 3 20 30 2";

const CONVERSATIONS: [&str; 3] = ["main", "alley", "shop"];

struct Clock;

/// What the two versions have in common.
trait Version {
    fn advance(&mut self) -> Result<Seen, Fault>;
    fn choose(&mut self, index: usize) -> Result<(), InputError>;
    fn answer(&mut self, line: &str) -> Result<(), InputError>;
    fn start(&mut self, sequence: &str);
    fn switch_to(&mut self, conversation: &str);
    fn close(&mut self, conversation: &str);
    fn refresh(&mut self);
    fn conversation(&self) -> &str;
    fn lost(&self) -> &[(String, String)];
    fn set_budget(&mut self, steps: Option<u64>);
    fn save(&self) -> Vec<u8>;
    fn answers(&self) -> [String; 3];
}

enum Seen {
    Text(String),
    /// With the index among `answers` of the variable that it asks for.
    Prompt(usize),
    Busy,
    Other,
}

type Open = fn(Option<&[u8]>, bool) -> Result<Box<dyn Version>, LoadError>;

macro_rules! version {
    ($story:ident) => {{
        impl $story::Host for Clock {
            fn clock(&mut self) -> i64 {
                7
            }
        }

        impl Version for $story::Story {
            fn advance(&mut self) -> Result<Seen, Fault> {
                Ok(match self.advance_with(&mut Clock)? {
                    Event::Text(text) => Seen::Text(text.to_string()),
                    Event::Prompt(it) if matches!(it.kind, PromptKind::String { .. }) => {
                        Seen::Prompt(0)
                    }
                    Event::Prompt(it) => {
                        Seen::Prompt(2 - usize::from(it.to_string().contains("bid")))
                    }
                    Event::Busy => Seen::Busy,
                    _ => Seen::Other,
                })
            }

            fn choose(&mut self, index: usize) -> Result<(), InputError> {
                self.choose(index)
            }

            fn answer(&mut self, line: &str) -> Result<(), InputError> {
                self.answer(line)
            }

            fn start(&mut self, sequence: &str) {
                self.start(sequence).expect("both versions have it");
            }

            fn switch_to(&mut self, conversation: &str) {
                self.switch_to(conversation);
            }

            fn close(&mut self, conversation: &str) {
                self.close(conversation);
            }

            fn refresh(&mut self) {
                self.refresh();
            }

            fn conversation(&self) -> &str {
                self.conversation()
            }

            fn lost(&self) -> &[(String, String)] {
                self.lost_conversations()
            }

            fn set_budget(&mut self, steps: Option<u64>) {
                self.set_budget(steps);
            }

            fn save(&self) -> Vec<u8> {
                self.save()
            }

            fn answers(&self) -> [String; 3] {
                let globals = self.globals();
                let bid = globals.bids.iter().nth(1).map_or(String::new(), i64::to_string);
                [globals.name.to_string(), bid, globals.paid.to_string()]
            }
        }

        |save, recovers| {
            Ok(Box::new(match save {
                None => $story::Story::new(1),
                Some(save) if recovers => {
                    let recovered = $story::Story::recover(save)?;
                    assert_eq!(recovered.lost, []);
                    recovered.story
                }
                Some(save) => $story::Story::load(save)?,
            }))
        }
    }};
}

#[allow(non_local_definitions, reason = "the macro gives an expression")]
const VERSIONS: [Open; 2] = [version!(errands), version!(errands_patched)];

/// What the calls so far must have brought about.
#[derive(Default)]
struct Expected {
    answers: [Option<String>; 3],
    conversations: BTreeMap<String, Place>,
}

impl Expected {
    fn current(&mut self, story: &dyn Version) -> &mut Place {
        self.conversations.entry(story.conversation().to_owned()).or_default()
    }
}

#[derive(Default)]
struct Place {
    /// The sequence that was started and has yet to show its name.
    started: Option<&'static str>,
    prompt: Option<usize>,
}

#[derive(Debug, Default)]
struct Tally {
    answers: usize,
    starts: usize,
    sheets: usize,
    loads: usize,
    faults: usize,
    lost: usize,
    /// Answers in a conversation other than the main one.
    asides: usize,
}

fn advance(story: &mut dyn Version, expected: &mut Expected, tally: &mut Tally) {
    let (seen, expected) = (story.advance(), expected.current(story));
    expected.prompt = if let Ok(Seen::Prompt(index)) = seen { Some(index) } else { None };
    if let Some(sequence) = expected.started.take_if(|_| !matches!(seen, Ok(Seen::Busy))) {
        assert!(matches!(&seen, Ok(Seen::Text(text)) if text.starts_with(sequence)));
        tally.starts += 1;
    }
    match seen {
        Ok(Seen::Text(text)) if text.starts_with("sheet") => {
            assert_eq!(text, SHEET);
            tally.sheets += 1;
        }
        Err(fault) => {
            assert_eq!(fault.cause(), &Cause::DivisionByZero);
            tally.faults += 1;
        }
        Ok(_) => {}
    }
}

fn run(seed: u64, tally: &mut Tally) {
    let (mut random, mut expected) = (Random::new(seed), Expected::default());
    let mut story = VERSIONS[random.below(2)](None, false).expect("a new story");
    // Some hosts change course at every other call, and some hardly ever.
    let calm = [0, 4, 30][random.below(3)];
    let has_several = !seed.is_multiple_of(3);
    for _ in 0..60 {
        let other = CONVERSATIONS[random.below(CONVERSATIONS.len())];
        match random.below(16 + calm) {
            0..3 if has_several => story.switch_to(other),
            3 if has_several => {
                story.close(other);
                expected.conversations.remove(other);
            }
            4 => story.refresh(),
            _ => {}
        }
        match random.below(12 + calm) {
            0 | 1 => {
                let sequence = SEQUENCES[random.below(SEQUENCES.len())];
                story.start(sequence);
                *expected.current(&*story) = Place { started: Some(sequence), prompt: None };
            }
            2 | 3 => {
                let (save, recovers) = (story.save(), random.below(4) == 0);
                match VERSIONS[random.below(2)](Some(&save), recovers) {
                    Ok(loaded) => {
                        story = loaded;
                        let is_lost = |name: &str| story.lost().iter().any(|it| it.0 == name);
                        expected.conversations.retain(|name, _| !recovers && !is_lost(name));
                        tally.lost += story.lost().len();
                        tally.loads += 1;
                    }
                    Err(error) => assert!(error.is_recoverable() && !recovers, "{error}"),
                }
            }
            4 => story.set_budget([None, Some(1), Some(2)][random.below(3)]),
            call if call % 3 == 0 => {
                let (index, answer) = (random.below(3), (random.below(120) + 1).to_string());
                if story.answer(&answer).is_ok() {
                    let prompt = expected.current(&*story).prompt.take();
                    expected.answers[prompt.expect("a prompt is open")] = Some(answer);
                    tally.asides += usize::from(story.conversation() != "main");
                    tally.answers += 1;
                }
                let _ = story.choose(index);
            }
            _ => advance(&mut *story, &mut expected, tally),
        }
        for (held, accepted) in story.answers().iter().zip(&expected.answers) {
            assert_eq!(held, accepted.as_ref().unwrap_or(held), "seed {seed}");
        }
    }
}

#[test]
fn no_order_of_calls_panics_or_loses_an_answer_a_start_or_a_first_value() {
    let mut tally = Tally::default();
    (0..1800).for_each(|seed| run(seed, &mut tally));
    let Tally { answers, starts, sheets, loads, faults, lost, asides } = tally;
    assert!(
        [answers, starts, sheets, loads, faults, lost, asides].iter().all(|count| *count > 100),
        "{tally:?}"
    );
}
