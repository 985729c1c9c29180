//! A look at the values of a story's variables.

use super::answers::Vocabulary;
use super::hash::{mix, mix_bytes};
use super::subject::Subject;
use crate::reflect::Data;

/// How many of the innermost frames are looked at.
const FRAMES: usize = 32;
/// How many of a collection's elements count as variables of their own.
const ELEMENTS: usize = 12;
/// An int up to this may be counting progress.
pub(super) const COUNT: u64 = 40;
const MOST_WORDS: usize = 256;

/// A variable or a part of one, and its value, both as hashes.
pub(super) type Reading = (u64, u64);

#[derive(Default)]
pub(super) struct Survey {
    pub all: Vec<Reading>,
    /// Those that can have few values: bools, variants, and ints that are 0 or 1.
    pub flags: Vec<Reading>,
    /// Small ints and sizes.
    pub counts: Vec<Reading>,
    /// Of the whole state but for its chance. `None` if some of it was not looked at.
    pub fingerprint: Option<u64>,
    /// About how many values it holds.
    pub weight: u64,
}

impl Survey {
    pub fn take(&mut self, subject: &dyn Subject) {
        [&mut self.all, &mut self.flags, &mut self.counts].into_iter().for_each(Vec::clear);
        self.weight = (subject.depth() + subject.menu().1.len()) as u64;
        let mut hash = 0;
        for (id, data) in (1..).zip(subject.variables()) {
            hash = mix(hash, self.add(Some(id), &data));
        }
        for index in subject.depth().saturating_sub(FRAMES)..subject.depth() {
            let (sequence, at, locals) = subject.frame(index);
            let id = mix(3, sequence.into());
            hash = mix(mix(hash, mix(id, at.into())), self.add(Some(id), &locals));
        }
        let memory = subject.memory();
        for (sequence, &visits) in (0..).zip(&memory.visits).filter(|(_, visits)| **visits > 0) {
            let id = mix(4, sequence);
            hash = mix(mix(hash, id), self.add(Some(id), &Data::Int(visits)));
        }
        for (once, _) in (0..).zip(&memory.chosen).filter(|(_, is_chosen)| **is_chosen) {
            hash = mix(hash, mix(5, once));
        }
        for vary in &memory.varies {
            hash = mix(mix(hash, vary.position as u64), vary.deck.len() as u64);
        }
        hash = subject.menu().1.iter().fold(hash, |hash, body| mix(hash, (*body).into()));
        subject.bound(&mut |variables| hash = mix(hash, self.add(None, &variables)));
        self.weight += (memory.visits.len() + memory.varies.len()) as u64 / 4;
        self.fingerprint = (subject.depth() <= FRAMES).then_some(hash);
    }

    /// Notes `data` as the variable `id`, if it is one, and returns its hash.
    fn add(&mut self, id: Option<u64>, data: &Data) -> u64 {
        self.weight += 1;
        let (value, is_flag) = match data {
            Data::Int(number) => {
                let value = number.cast_unsigned();
                self.counts.extend(id.filter(|_| value <= COUNT).map(|id| (id, value)));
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
        self.weight += string.len() as u64 / 32;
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
pub(super) fn vocabulary(subject: &dyn Subject) -> Vocabulary {
    fn collect(data: &Data, into: &mut Vocabulary) {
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
    let mut found = Vocabulary::default();
    let frames = subject.depth().saturating_sub(FRAMES)..subject.depth();
    for data in subject.variables().into_iter().chain(frames.map(|index| subject.frame(index).2)) {
        collect(&data, &mut found);
    }
    found
}
