//! Reads a story's variables, as hashes for features and as values for answers.

use fate_runtime::player::session::Session;
use fate_runtime::support::{Data, Frame, Reflect};

use crate::answers::Dictionary;
use crate::hash::{mix, mix_bytes};
use crate::plan::Plan;

/// How many of the innermost frames are read.
const FRAMES: usize = 32;
/// How many of a collection's elements count as variables of their own.
const ELEMENTS: usize = 12;
/// An int up to this may be counting progress.
pub(crate) const LARGEST_COUNT: u64 = 40;
/// The longest string that goes into a dictionary, and the most elements of one collection.
const MOST_WORDS: usize = 256;

/// A variable or a part of one, and its value, both as hashes.
pub(crate) type Variable = (u64, u64);

#[derive(Default)]
pub(crate) struct StateSummary {
    pub all: Vec<Variable>,
    /// Those that can have few values: bools, variants, and ints that are 0 or 1.
    pub flags: Vec<Variable>,
    /// Small ints and sizes.
    pub counts: Vec<Variable>,
    /// Of the whole state except its random generator. `None` if some frames were not read.
    pub fingerprint: Option<u64>,
    /// About how many values it holds.
    pub size: u64,
}

impl StateSummary {
    pub fn read(&mut self, session: &dyn Session, plan: &Plan) {
        [&mut self.all, &mut self.flags, &mut self.counts].into_iter().for_each(Vec::clear);
        let view = session.view();
        self.size = (view.depth + view.options.len()) as u64;
        let mut hash = 0;
        for (id, variables) in (1..).zip([view.globals, view.heap]) {
            hash = mix(hash, self.add(Some(id), &variables.to_data()));
        }
        for Frame { sequence, at, locals } in innermost_frames(session) {
            let id = mix(3, sequence.into());
            hash = mix(mix(hash, mix(id, at.into())), self.add(Some(id), &locals.to_data()));
        }
        for (sequence, &visits) in (0..).zip(view.visits).filter(|(_, visits)| **visits > 0) {
            let id = mix(4, sequence);
            hash = mix(mix(hash, id), self.add(Some(id), &Data::Int(visits)));
        }
        // These grow with every answer. Unless the story reads them, they tell no states apart.
        for &entry in &plan.entries_read {
            let count = Data::Int(view.counts.get(entry).copied().unwrap_or(0));
            hash = mix(hash, self.add(Some(mix(6, entry as u64)), &count));
        }
        if plan.reads_turns {
            hash = mix(hash, self.add(Some(7), &Data::Int(view.turns)));
        }
        for (once, _) in (0..).zip(view.onces).filter(|(_, is_chosen)| **is_chosen) {
            hash = mix(hash, mix(5, once));
        }
        for vary in view.varies {
            hash = mix(mix(hash, vary.position as u64), vary.deck.len() as u64);
        }
        hash = view.options.iter().fold(hash, |hash, body| mix(hash, (*body).into()));
        for locals in (0..).map_while(|index| session.option_locals(index)) {
            hash = mix(hash, self.add(None, &locals));
        }
        self.size += (view.visits.len() + view.varies.len()) as u64 / 4;
        self.fingerprint = (view.depth <= FRAMES).then_some(hash);
    }

    /// Notes `data` as the variable `id`, if it is one, and returns its hash.
    fn add(&mut self, id: Option<u64>, data: &Data) -> u64 {
        self.size += 1;
        let (value, is_flag) = match data {
            Data::Int(number) => {
                let value = number.cast_unsigned();
                self.counts.extend(id.filter(|_| value <= LARGEST_COUNT).map(|id| (id, value)));
                (value, value <= 1)
            }
            Data::Float(number) => (number.to_bits(), false),
            Data::Bool(truth) => (u64::from(*truth), true),
            Data::Str(string) => (self.add_string(string), string.is_empty()),
            Data::Text(text) => (self.add_string(text.as_str()), false),
            Data::Cell(cell) => return mix(cell.index.into(), cell.generation.into()),
            Data::Extra(..) => return 0,
            Data::Tuple(parts) => return self.add_parts(id, parts.iter(), usize::MAX),
            Data::Record(fields) => {
                return self.add_parts(id, fields.iter().map(|field| &field.1), usize::MAX);
            }
            Data::Variant(name, values) => {
                let name = self.add_string(name);
                let inside = id.map(|id| mix(id, name));
                (mix(name, self.add_parts(inside, values.iter(), usize::MAX)), values.is_empty())
            }
            Data::List(elements) => {
                self.add(id.map(|id| mix(id, u64::MAX)), &Data::Int(elements.len() as i64));
                let (flags, counts) = (self.flags.len(), self.counts.len());
                let hash = self.add_parts(id, elements.iter(), ELEMENTS);
                // Pairs of the numbers in a list are many, and seldom a sign of progress.
                if matches!(elements.first(), Some(Data::Int(_))) {
                    self.flags.truncate(flags);
                    self.counts.truncate(counts);
                }
                (hash, false)
            }
        };
        if let Some(id) = id {
            self.all.push((id, value));
            self.flags.extend(is_flag.then_some((id, value)));
        }
        value
    }

    fn add_string(&mut self, string: &str) -> u64 {
        self.size += string.len() as u64 / 32;
        mix_bytes(0, string.as_bytes())
    }

    fn add_parts<'d>(
        &mut self,
        id: Option<u64>,
        parts: impl Iterator<Item = &'d Data>,
        noted: usize,
    ) -> u64 {
        parts.enumerate().fold(0, |hash, (index, part)| {
            let id = id.filter(|_| index < noted).map(|id| mix(id, index as u64));
            mix(hash, self.add(id, part))
        })
    }
}

/// The numbers and strings that the story's variables hold now.
pub(crate) fn dictionary(session: &dyn Session) -> Dictionary {
    fn collect(data: &Data, into: &mut Dictionary) {
        match data {
            Data::Int(number) => into.ints.push(*number),
            Data::Float(number) => into.floats.push(*number),
            Data::Str(string) if string.len() <= MOST_WORDS => into.lines.push(string.to_string()),
            Data::List(parts) | Data::Tuple(parts) | Data::Variant(_, parts) => {
                parts.iter().take(MOST_WORDS).for_each(|part| collect(part, into));
            }
            Data::Record(fields) => fields.iter().for_each(|field| collect(&field.1, into)),
            _ => {}
        }
    }
    let mut found = Dictionary::default();
    let (view, locals) = (session.view(), innermost_frames(session).map(|frame| frame.locals));
    for variables in [view.globals, view.heap].into_iter().chain(locals) {
        collect(&variables.to_data(), &mut found);
    }
    found
}

fn innermost_frames(session: &dyn Session) -> impl Iterator<Item = Frame<&dyn Reflect>> {
    let depth = session.view().depth;
    (depth.saturating_sub(FRAMES)..depth).filter_map(|index| session.frame(index))
}
