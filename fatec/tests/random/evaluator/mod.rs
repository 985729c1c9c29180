//! The reference evaluator: plays a story by walking its source, with every value copied.
//!
//! It shares nothing with the compiler, and takes only the random stream and `pow` from the
//! runtime. It trusts that the story is well typed.

mod callback;
mod change;
mod choice;
mod collection;
mod conditional;
mod declare;
mod draws;
mod expression;
mod instruction;
mod line;
mod names;
mod paragraph;
mod place;
mod prose;
mod reader;
mod scalar;
mod spacing;
mod types;
mod typing;
mod value;
mod variables;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use fate_runtime::support::{Random, Vary};

use value::Value;

/// A story that takes more steps than this would also be too slow to compile and play.
const MOST_STEPS: usize = 2_000_000;

/// Stands in an event for a value whose notation is not specified, such as a pointer or a lambda.
pub const HANDLE: char = '…';

/// Among the globals of a paragraph with a speaker, this has the name to display.
const SPEAKER_NAME: &str = "(speaker)";

/// What a story is played for.
pub trait Host {
    /// `lines` is the event as a transcript has it. `globals` has each name, then its value.
    fn event(&mut self, lines: &str, globals: Vec<(String, String)>);

    /// A line of input, as in a transcript.
    fn answer(&mut self, question: Question) -> Option<String>;
}

#[derive(Clone, Copy)]
pub enum Question {
    Choice { options: usize },
    Int { min: i64, max: i64 },
    Float { min: f64, max: f64 },
    Line,
}

#[derive(Debug, PartialEq)]
pub enum Ending {
    End,
    /// The fault is in one of these ranges of lines. An instruction that could fault in two ways
    /// may report either, so nothing more is known.
    Fault(Vec<RangeInclusive<usize>>),
    /// The language leaves open what happens next.
    Unspecified(&'static str),
    /// The host gave no answer.
    Unanswered,
    /// The story is too large for the evaluator, or has a form that it does not know.
    Unsupported(String),
}

pub fn play(source: &str, seed: u64, host: &mut dyn Host) -> Ending {
    let nodes = reader::read(source);
    let mut story = Evaluator {
        host,
        is_version_2: nodes[0].children.get(1).is_some_and(|version| version.text() == "2"),
        line: line::Line::default(),
        held: None,
        picks: BTreeMap::new(),
        chosen: BTreeMap::new(),
        turns: 0,
        declared: declare::Declared::default(),
        memory: variables::Memory::default(),
        random: Random::new(seed),
        draws: 0,
        varies: BTreeMap::new(),
        visits: BTreeMap::new(),
        spent_entries: BTreeSet::new(),
        steps: 0,
        call_depth: 0,
        visit_depth: 0,
    };
    match story.declare(&nodes).and_then(|()| story.run(&nodes)) {
        Ok(()) | Err(Stop::End) => {
            story.emit("end");
            Ending::End
        }
        Err(Stop::Fault(lines)) => {
            story.release();
            let functions = story.declared.functions.values().map(|function| function.body.lines());
            let shared = story.declared.options.values().flat_map(|options| options.body);
            let shared = shared.map(reader::Node::lines);
            Ending::Fault(lines.into_iter().chain(functions).chain(shared).collect())
        }
        Err(Stop::Other(ending)) => ending,
        Err(Stop::Break | Stop::Done | Stop::Jump(..)) => unreachable!("a loop or `run` takes it"),
    }
}

struct Evaluator<'a> {
    host: &'a mut dyn Host,
    is_version_2: bool,
    /// The paragraph or label that is being computed.
    line: line::Line<'a>,
    held: Option<line::Line<'a>>,
    /// By the offset of the `pick`: the branches that have run, the latest last.
    picks: BTreeMap<usize, Vec<usize>>,
    chosen: BTreeMap<&'a str, i64>,
    turns: i64,
    declared: declare::Declared<'a>,
    memory: variables::Memory<'a>,
    random: Random,
    /// How often `rand`, `shuffle`, `vary` or `pick` has been evaluated.
    draws: usize,
    /// By the offset of the `vary`.
    varies: BTreeMap<usize, Vary>,
    visits: BTreeMap<String, i64>,
    /// The offsets of the `once` entries that have been chosen.
    spent_entries: BTreeSet<usize>,
    steps: usize,
    call_depth: usize,
    visit_depth: usize,
}

/// Why evaluation does not go on to what is written next.
enum Stop {
    Break,
    Done,
    Jump(String, Vec<Value>),
    End,
    /// With the lines of the innermost instruction, once it has left that.
    Fault(Option<RangeInclusive<usize>>),
    Other(Ending),
}

impl Stop {
    fn within(self, lines: RangeInclusive<usize>) -> Self {
        match self {
            Self::Fault(None) => Self::Fault(Some(lines)),
            other => other,
        }
    }
}

type Outcome<T> = Result<T, Stop>;

const FAULT: Stop = Stop::Fault(None);

fn unspecified(what: &'static str) -> Stop {
    Stop::Other(Ending::Unspecified(what))
}

fn unsupported(what: &str) -> Stop {
    Stop::Other(Ending::Unsupported(what.to_owned()))
}

impl Evaluator<'_> {
    fn emit(&mut self, lines: &str) {
        self.release();
        let globals = self.memory.shown_globals();
        self.host.event(lines, globals);
    }

    fn ask(&mut self, lines: &str, question: Question) -> Outcome<String> {
        self.emit(lines);
        self.turns += 1;
        self.host.answer(question).ok_or(Stop::Other(Ending::Unanswered))
    }

    fn count_step(&mut self) -> Outcome<()> {
        self.steps += 1;
        if self.steps > MOST_STEPS { Err(unsupported("too many steps")) } else { Ok(()) }
    }
}
