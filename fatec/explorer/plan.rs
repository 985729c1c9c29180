//! What `fatec` tells the explorer about the story and the search, as JSON on standard input.

use std::collections::BTreeSet;

use jzon::JsonValue;

use crate::answers::{Dictionary, Domain};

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
}

pub(crate) struct External {
    pub name: String,
    pub domain: Domain,
}

impl Plan {
    pub fn parse(text: &str) -> Option<Self> {
        let plan = jzon::parse(text).ok()?;
        let setting = |pair: &JsonValue| Some((parsed(&pair[0])?, parsed(&pair[1])?));
        Some(Self {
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
