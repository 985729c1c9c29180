//! What `fatec` tells the explorer about the story and the search, as JSON on standard input.

use std::collections::BTreeSet;
use std::sync::Arc;

use fate_runtime::PromptKind;
use jzon::JsonValue;

use crate::answers::{Dictionary, Domain};
use crate::game::{Entrance, Unknown, Values};

/// Of the strings that the game is supposed to give.
const LONGEST_STRING: i64 = 60;

pub(crate) struct Plan {
    pub seed: u64,
    /// Without a number, the search stops when it has long found nothing new.
    pub runs: Option<u64>,
    pub threads: usize,
    pub uses_chance: bool,
    /// The constants of the story.
    pub constants: Dictionary,
    /// The externals that are to be varied.
    pub externals: Vec<External>,
    /// The externals that the author has fixed.
    pub settings: Vec<(String, String)>,
    /// For each loop, the counter before it and the one in its body.
    pub loops: Vec<(u32, u32)>,
    /// The counters of jumps.
    pub jumps: Vec<u32>,
    /// The counters of `end!`.
    pub endings: BTreeSet<u32>,
    /// The counters below this are those of instructions.
    pub instruction_counters: u32,
    /// The counters of instructions and of prose. The search runs longer while one is unreached.
    pub goals: Vec<u32>,
    /// The named entries that `chosen` asks about.
    pub entries_read: Vec<usize>,
    pub reads_turns: bool,
    /// The extra computations that have no stub.
    pub asked: Vec<Arc<Unknown>>,
    /// The sequences that only a host can reach.
    pub entrances: Arc<[Arc<Entrance>]>,
    /// The same, and then the top level, unless it only declares.
    pub openings: Arc<[Arc<Entrance>]>,
    /// The counters of each part of the story whose frequency in random play is wanted.
    pub parts: Vec<Vec<u32>>,
    /// The counters of the line to which a route is wanted.
    pub route: Vec<u32>,
}

pub(crate) struct External {
    pub name: String,
    pub domain: Domain,
}

impl Plan {
    pub fn parse(text: &str) -> Option<Self> {
        let plan = jzon::parse(text).ok()?;
        let setting = |pair: &JsonValue| Some((parsed(&pair[0])?, parsed(&pair[1])?));
        let entrance = |pair: &JsonValue| {
            Some(Arc::new(Entrance {
                sequence: parsed(&pair[0])?,
                parameters: list(&pair[1], unknown)?,
            }))
        };
        let entrances = list(&plan["entrances"], entrance)?;
        let top_level = Arc::new(Entrance { sequence: String::new(), parameters: Vec::new() });
        let top_level = plan["has_top_level"].as_bool()?.then_some(top_level);
        Some(Self {
            asked: list(&plan["asked"], unknown)?,
            openings: entrances.iter().cloned().chain(top_level).collect(),
            entrances: entrances.into(),
            parts: list(&plan["parts"], |counters| list(counters, JsonValue::as_u32))?,
            route: list(&plan["route"], JsonValue::as_u32)?,
            seed: parsed(&plan["seed"])?,
            runs: parsed(&plan["runs"]),
            threads: plan["threads"].as_usize()?,
            uses_chance: plan["uses_chance"].as_bool()?,
            constants: Dictionary {
                ints: list(&plan["ints"], parsed)?,
                floats: list(&plan["floats"], parsed)?,
                lines: list(&plan["lines"], parsed)?,
            },
            externals: list(&plan["externals"], external)?,
            settings: list(&plan["settings"], setting)?,
            loops: list(&plan["loops"], |pair| pair[0].as_u32().zip(pair[1].as_u32()))?,
            jumps: list(&plan["jumps"], JsonValue::as_u32)?,
            endings: list(&plan["endings"], JsonValue::as_u32)?.into_iter().collect(),
            instruction_counters: plan["instruction_counters"].as_u32()?,
            goals: list(&plan["goals"], JsonValue::as_u32)?,
            entries_read: list(&plan["entries_read"], JsonValue::as_usize)?,
            reads_turns: plan["reads_turns"].as_bool()?,
        })
    }

    pub fn has_top_level(&self) -> bool {
        self.openings.len() > self.entrances.len()
    }
}

fn unknown(pair: &JsonValue) -> Option<Arc<Unknown>> {
    let values =
        match (pair[1]["kind"].as_str(), pair[1]["min"].as_f64().zip(pair[1]["max"].as_f64())) {
            (Some("int"), Some((min, max))) => {
                Values::Typed(PromptKind::Int { min: min as i64, max: max as i64 })
            }
            (Some("float"), Some((min, max))) => Values::Typed(PromptKind::Float { min, max }),
            (Some(_), _) => Values::Typed(PromptKind::String { min: 0, max: LONGEST_STRING }),
            (None, _) => Values::OneOf(list(&pair[1], parsed)?),
        };
    Some(Arc::new(Unknown { name: parsed(&pair[0])?, values }))
}

fn external(pair: &JsonValue) -> Option<External> {
    let domain = match pair[1].as_str() {
        Some("int") => Domain::Ints,
        Some("float") => Domain::Floats,
        Some(_) => Domain::Lines,
        None => Domain::OneOf(list(&pair[1], parsed)?),
    };
    Some(External { name: parsed(&pair[0])?, domain })
}

/// Numbers that must stay exact are sent as strings.
fn parsed<T: std::str::FromStr>(value: &JsonValue) -> Option<T> {
    value.as_str()?.parse().ok()
}

fn list<T>(array: &JsonValue, read: impl Fn(&JsonValue) -> Option<T>) -> Option<Vec<T>> {
    array.members().map(read).collect()
}
