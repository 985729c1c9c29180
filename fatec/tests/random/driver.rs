//! Plays a story and prints its logs. It is compiled with the stories, not with the test.

use fate_runtime::support::{Data, Machine, Playable, Reflect, Script};
use fate_runtime::{Cause, Choice, Event, Fault, Piece, PromptKind, Text};

use crate::log::{BRACKETS, Log, PLAYS};

/// No random story comes near this without looping for ever.
const MOST_STEPS: usize = 200_000;

pub fn story_asked_for() -> u64 {
    std::env::args().nth(1).and_then(|seed| seed.parse().ok()).expect("the seed of a story")
}

pub fn play<P: Playable + 'static>() {
    play_all(&|seed| Box::new(Playing::<P>(Machine::new(seed))));
}

fn play_all(start: &dyn Fn(u64) -> Box<dyn Game>) {
    // With a budget comes first, since only that can stop a story that never ends.
    for interrupts in [true, false] {
        for seed in PLAYS {
            print!("start\n{}", log(&mut *start(seed), seed, interrupts));
        }
    }
}

fn log(game: &mut dyn Game, seed: u64, interrupts: bool) -> String {
    let mut log = Log::new(seed);
    for _ in 0..MOST_STEPS {
        if interrupts {
            game.interrupt();
        }
        match game.advance() {
            Step::Busy => {}
            Step::Said(mark, data) => log.event(&format!("{mark} {}", bare(&data)), globals(game)),
            Step::Paragraph(speaker, line) => {
                let (mut mark, mut values) = ("|".to_owned(), globals(game));
                if let Some((id, name)) = speaker {
                    mark = format!("@{id} |");
                    values.push(("(speaker)".to_owned(), bare(&name)));
                }
                log.event(&format!("{mark} {line}"), values);
            }
            Step::Choice(options) => {
                let line = |(index, label): &(Option<usize>, String)| match index {
                    Some(index) => format!("* {} {label}", index + 1),
                    None => format!("- {label}"),
                };
                let lines: Vec<_> = options.iter().map(line).collect();
                log.event(&lines.join("\n"), globals(game));
                game.choose(log.option(options.iter().filter(|it| it.0.is_some()).count()) - 1);
            }
            Step::Prompt(kind, message) => {
                log.event(&format!("? {} | {}", describe(kind), bare(&message)), globals(game));
                game.answer(&match kind {
                    PromptKind::Int { min, max } => log.int(min, max),
                    PromptKind::Float { min, max } => log.float(min, max),
                    _ => log.line(),
                });
            }
            Step::End => {
                log.event("end", globals(game));
                return log.lines;
            }
            Step::Fault(fault) => return log.lines + &fault_line(&fault),
        }
    }
    panic!("the story does not end")
}

enum Step {
    Busy,
    Said(&'static str, Data),
    Paragraph(Option<(&'static str, Data)>, String),
    Choice(Vec<(Option<usize>, String)>),
    Prompt(PromptKind, Data),
    End,
    Fault(Fault),
}

/// All that is compiled once for each story, and so is kept small.
trait Game {
    fn advance(&mut self) -> Step;

    fn choose(&mut self, index: usize);

    fn answer(&mut self, line: &str);

    /// Does what must change nothing: a save and a load, and a budget of one step.
    fn interrupt(&mut self);

    fn globals(&self) -> Data;
}

struct Playing<P: Playable>(Machine<P::Script>);

impl<P: Playable> Game for Playing<P> {
    fn advance(&mut self) -> Step {
        let tagged = |text: &Text<<P::Script as Script>::Effect>| {
            let mut lines = bare(&text.to_data());
            for tag in text.tags() {
                lines += &format!("\n+ {}", bare(&tag.to_data()));
            }
            lines
        };
        match &self.0.advance(P::Script::resume) {
            Ok(Event::Text(text)) => {
                let name = text.speaker_name().map(Reflect::to_data);
                Step::Paragraph(text.speaker_id().zip(name), tagged(text))
            }
            Ok(Event::AssertionFailed(text)) => Step::Said("assert |", text.to_data()),
            Ok(Event::Command(command)) => Step::Said("!", command.to_data()),
            Ok(Event::Choice(options)) => {
                let mut all = Vec::new();
                for (index, option) in options.all() {
                    let label = match option {
                        Choice::Text(label) => tagged(label),
                        Choice::Input(input) => format!("@{}", bare(&input.to_data())),
                    };
                    all.push((index, label));
                }
                Step::Choice(all)
            }
            Ok(Event::Prompt(prompt)) => Step::Prompt(prompt.kind, prompt.message.to_data()),
            Ok(Event::Busy) => Step::Busy,
            Ok(_) => Step::End,
            Err(fault) => Step::Fault(fault.clone()),
        }
    }

    fn choose(&mut self, index: usize) {
        self.0.choose(index).expect("the option exists");
    }

    fn answer(&mut self, line: &str) {
        self.0.answer(line).expect("the answer is valid");
    }

    fn interrupt(&mut self) {
        #[cfg(saves)]
        match Machine::load(&self.0.save()) {
            // Glue shows its paragraph when the fault has already happened.
            Err(fate_runtime::LoadError::Faulted(_)) => assert!(matches!(self.advance(), Step::Fault(_))),
            loaded => self.0 = loaded.expect("its own save loads"),
        }
        self.0.set_budget(Some(1));
    }

    fn globals(&self) -> Data {
        self.0.globals.to_data()
    }
}

fn fault_line(fault: &Fault) -> String {
    match (fault.cause(), fault.position()) {
        // How many calls fit on the native stack depends on the build.
        (Cause::CallsTooDeep { .. }, _) => "error: endless recursion\n".to_owned(),
        (cause, position) => format!("error {}:{}: {cause}\n", position.line, position.column),
    }
}

fn describe(kind: PromptKind) -> String {
    match kind {
        PromptKind::Int { min, max } => format!("int {min} {max}"),
        PromptKind::Float { min, max } => format!("float {} {}", Data::Float(min), Data::Float(max)),
        PromptKind::String { min, max } => format!("string {min} {max}"),
        PromptKind::Command { min, max } => format!("command {min} {max}"),
        _ => panic!("an unknown kind of prompt"),
    }
}

fn globals(game: &dyn Game) -> Vec<(String, String)> {
    let Data::Record(fields) = game.globals() else { panic!("the globals are a record") };
    fields.iter().map(|(name, value)| (name.to_string(), shown(value))).collect()
}

fn shown(data: &Data) -> String {
    let [open, close] = BRACKETS;
    match data {
        Data::Variant(_, values) if values.is_empty() => format!("{open}{}{close}", bare(data)),
        Data::Extra(..) => format!("{open}{}{close}", bare(data)),
        Data::Variant(..) => format!("{open}({}){close}", bare(data)),
        _ => bare(data),
    }
}

fn bare(data: &Data) -> String {
    let group = |parts: Vec<String>| format!("({})", parts.join(" "));
    match data {
        Data::Text(text) => {
            let piece = |piece| match piece {
                Piece::Open(effect) => format!("{{{}|", bare(effect)),
                Piece::Text(run) => escaped(run),
                Piece::Close => "}".to_owned(),
            };
            text.pieces().map(piece).collect()
        }
        Data::Variant(name, values) => {
            values.iter().fold(escaped(name), |line, value| line + " " + &shown(value))
        }
        Data::List(values) | Data::Tuple(values) => group(values.iter().map(shown).collect()),
        Data::Record(fields) => {
            group(fields.iter().map(|(name, it)| group(vec![escaped(name), shown(it)])).collect())
        }
        _ => escaped(&data.to_string()),
    }
}

fn escaped(string: &str) -> String {
    string.replace('\\', "\\\\").replace('\n', "\\n").replace('{', "\\{").replace('}', "\\}")
}
