//! Plays a story with seeded answers. It is compiled with the stories, not with the test.

use fate_runtime::support::{Machine, Playable, Reflect};
use fate_runtime::{Cause, Event, Fault, PromptKind};

/// No random story comes near this without looping for ever.
const MOST_EVENTS: usize = 100_000;

pub fn story_asked_for() -> u64 {
    std::env::args().nth(1).and_then(|seed| seed.parse().ok()).expect("the seed of a story")
}

pub fn play<P: Playable + 'static>() {
    play_thrice(&|seed| Box::new(Playing::<P>(Machine::new(seed))));
}

fn play_thrice(start: &dyn Fn(u64) -> Box<dyn Game>) {
    for seed in 1..=3 {
        let straight = transcript(&mut *start(seed), seed, false);
        let interrupted = transcript(&mut *start(seed), seed, true);
        assert!(straight == interrupted, "straight:\n{straight}interrupted:\n{interrupted}");
        print!("{straight}");
    }
}

fn transcript(game: &mut dyn Game, seed: u64, interrupts: bool) -> String {
    let (mut lines, mut random) = (String::from("start\n"), seed);
    for _ in 0..MOST_EVENTS {
        if interrupts {
            game.interrupt();
        }
        let next = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        match game.step((next >> 33) as usize) {
            Step::Busy => {}
            Step::Event(line) => (lines, random) = (lines + &format!("{line:?}\n"), next),
            Step::Last(line) => return format!("{lines}{line}\n{}\n", game.globals()),
        }
    }
    panic!("the story does not end")
}

enum Step {
    Busy,
    Event(String),
    Last(String),
}

trait Game {
    /// Runs to the next event, and answers it.
    fn step(&mut self, random: usize) -> Step;

    /// Does what must change nothing: a save and a load, and a budget of one step.
    fn interrupt(&mut self);

    fn globals(&self) -> String;
}

struct Playing<P: Playable>(Machine<P::Script>);

impl<P: Playable> Game for Playing<P> {
    fn step(&mut self, random: usize) -> Step {
        Step::Event(match self.0.advance(P::resume) {
            Ok(Event::Text(text)) => text.to_data().to_string(),
            Ok(Event::AssertionFailed(text)) => format!("assert {text}"),
            Ok(Event::Command(command)) => command.to_data().to_string(),
            Ok(Event::Choice(options)) => {
                self.0.choose(random % options.len()).expect("the option exists");
                let mut line = String::new();
                for option in &options {
                    line += &format!("* {option} ");
                }
                line
            }
            Ok(Event::Prompt(prompt)) => {
                self.0.answer(&answer(prompt.kind, random)).expect("the answer is valid");
                format!("{prompt} {}", prompt.kind)
            }
            Ok(Event::Busy) => return Step::Busy,
            Ok(_) => return Step::Last("end".to_owned()),
            Err(fault) => return Step::Last(describe(&fault)),
        })
    }

    fn interrupt(&mut self) {
        // Saves are most of what there is to compile, so one build does without.
        #[cfg(debug_assertions)]
        {
            self.0 = Machine::load(&self.0.save()).expect("its own save loads");
        }
        self.0.set_budget(Some(1));
    }

    fn globals(&self) -> String {
        self.0.globals.to_data().to_string()
    }
}

fn describe(fault: &Fault) -> String {
    match fault.cause() {
        // How many calls fit on the native stack depends on the build.
        Cause::CallsTooDeep { .. } => "fault: endless recursion".to_owned(),
        cause => format!("fault: {cause} ({})", fault.position()),
    }
}

fn answer(kind: PromptKind, random: usize) -> String {
    match kind {
        PromptKind::Int { min, max } => ((random % 9) as i64 - 2).clamp(min, max).to_string(),
        PromptKind::Float { min, max } => ((random % 9) as f64 / 4.0).clamp(min, max).to_string(),
        _ => ["a b", "é", "\"{"][random % 3].to_owned(),
    }
}
