//! Calls on a `Story` in any order, with budgets, saves and a patch that comes and goes.

use fate_runtime::support::Random;
use fate_runtime::{Cause, Event, Fault, InputError, LoadError, PromptKind};

use crate::compiled::{errands, errands_patched};

const SEQUENCES: [&str; 4] = ["sheet", "auction", "wait", "pit"];
/// What `sheet` shows if every global has its first value. Nothing changes them.
const SHEET: &str = "sheet 3 20 30 2";

struct Clock;

/// What the two versions have in common.
trait Version {
    fn advance(&mut self) -> Result<Seen, Fault>;
    fn choose(&mut self, index: usize) -> Result<(), InputError>;
    fn answer(&mut self, line: &str) -> Result<(), InputError>;
    fn start(&mut self, sequence: &str);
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
                match sequence {
                    "sheet" => self.start_sheet(),
                    "auction" => self.start_auction(),
                    "wait" => self.start_wait(),
                    _ => self.start_pit(),
                }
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
}

fn advance(story: &mut dyn Version, expected: &mut Expected, tally: &mut Tally) {
    let seen = story.advance();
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
    for _ in 0..60 {
        match random.below(12 + calm) {
            0 | 1 => {
                let sequence = SEQUENCES[random.below(SEQUENCES.len())];
                story.start(sequence);
                (expected.started, expected.prompt) = (Some(sequence), None);
            }
            2 | 3 => {
                let (save, recovers) = (story.save(), random.below(4) == 0);
                match VERSIONS[random.below(2)](Some(&save), recovers) {
                    Ok(loaded) => {
                        story = loaded;
                        expected.started = expected.started.filter(|_| !recovers);
                        tally.loads += 1;
                    }
                    Err(error) => assert!(error.is_recoverable() && !recovers, "{error}"),
                }
            }
            4 => story.set_budget([None, Some(1), Some(2)][random.below(3)]),
            call if call % 3 == 0 => {
                let (index, answer) = (random.below(3), (random.below(120) + 1).to_string());
                if story.answer(&answer).is_ok() {
                    expected.answers[expected.prompt.take().expect("a prompt is open")] =
                        Some(answer);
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
    (0..600).for_each(|seed| run(seed, &mut tally));
    let Tally { answers, starts, sheets, loads, faults } = tally;
    assert!([answers, starts, sheets, loads, faults].iter().all(|count| *count > 100), "{tally:?}");
}
