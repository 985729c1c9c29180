//! Saving.

use std::collections::BTreeMap;

use super::file::{File, SavedExtra, SavedFrame, SavedOffer, SavedSites, SavedVisits};
use super::links;
use super::outline::SiteTable;
use super::sections::Sections;
use super::value::{Encoder, Value};
use super::wire::{Parsed, sound};
use crate::event::Choice;
use crate::machine::{Frame, Machine, Memory, Rewind, Script, Status, line_to_data};
use crate::prompt::Answer;
use crate::reflect::{Data, Reflect};
use crate::tables::Tables;
use crate::value::{Extra, Random, Vary};

type SaveExtra<'h> = &'h mut dyn FnMut(&str, &Extra) -> Option<Vec<u8>>;

impl<S: Script> Machine<S> {
    /// The whole state, as bytes for [`load`](Self::load).
    pub fn save(&self) -> Vec<u8> {
        self.save_extras(&mut |_, _| None)
    }

    /// As [`save`](Self::save). `host` turns each value of an extra type, given with the name of
    /// that type, into bytes, if it can.
    pub fn save_with(&self, mut host: impl FnMut(&str, &Extra) -> Option<Vec<u8>>) -> Vec<u8> {
        self.save_extras(&mut host)
    }

    fn save_extras(&self, host: SaveExtra<'_>) -> Vec<u8> {
        // A save is the same in every language.
        if S::IS_TRANSLATED && self.language() != 0 {
            let mut source = self.clone();
            source.set_language(0);
            return source.save_extras(host);
        }
        let Self { globals, heap, stack, context, status, .. } = self;
        let menu = &context.menu;
        let state = State {
            globals,
            heap,
            frames: &|index| {
                stack.get(index).map(|it| Frame {
                    sequence: it.sequence,
                    at: it.at,
                    locals: &it.locals as _,
                })
            },
            labels: &|index| match &menu.options[index] {
                Choice::Text(label) => label,
                Choice::Input(input) => input,
            },
            bodies: &menu.bodies,
            bound: &|index| menu.bound.get(index).map(|it| (it.0, &it.1 as _)),
            passed: &context.passed,
            text: &context.text,
            menu: &|| menu.details(),
            held: &|| context.held.as_ref().map(line_to_data::<S>),
            turns: context.turns,
            counts: &context.counts,
            status,
            tables: context.tables,
            answer: &context.answer,
            memory: &context.memory,
            rewind: &context.rewind,
            setting_up: context.setting_up,
            declared: context.declared,
            loans: context.loans,
            random: &context.random,
        };
        state.save(host)
    }
}

/// A machine without its types, so that what follows is not compiled again for each story.
struct State<'m> {
    globals: &'m dyn Reflect,
    heap: &'m dyn Reflect,
    frames: &'m dyn Fn(usize) -> Option<Frame<&'m dyn Reflect>>,
    labels: &'m dyn Fn(usize) -> &'m dyn Reflect,
    bodies: &'m [u32],
    bound: &'m dyn Fn(usize) -> Option<(usize, &'m dyn Reflect)>,
    passed: &'m dyn Reflect,
    text: &'m dyn Reflect,
    menu: &'m dyn Fn() -> Option<Data>,
    held: &'m dyn Fn() -> Option<Data>,
    turns: i64,
    counts: &'m [i64],
    status: &'m Status,
    tables: &'static Tables,
    answer: &'m Option<Answer>,
    memory: &'m Memory,
    rewind: &'m Option<Rewind>,
    setting_up: bool,
    declared: usize,
    loans: u64,
    random: &'m Random,
}

impl State<'_> {
    fn save(&self, host: SaveExtra<'_>) -> Vec<u8> {
        let mut encoder = Encoder::default();
        let (file, links) = links::collect(|| self.capture(&mut encoder));
        let file = sound(file);
        let links = links.iter().map(|link| encoder.pack(link)).collect();
        File { links, extras: saved_extras(encoder, host), ..file }.to_bytes()
    }

    /// The file without its tables of links and extras, which are filled while this runs.
    fn capture(&self, encoder: &mut Encoder) -> Parsed<File<'static>> {
        let outline = self.tables.open_outline();
        let mut pack = |value: &dyn Reflect| encoder.pack(&value.to_data());

        let mut scenes = Vec::new();
        let mut places = BTreeMap::new();
        let mut frames = Vec::new();
        for frame in (0..).map_while(self.frames) {
            let scene = *places.entry(frame.sequence).or_insert(scenes.len());
            if scene == scenes.len() {
                scenes.push((frame.sequence, outline.scenes.get(frame.sequence as usize)?));
            }
            let line = self.tables.point_position(frame.sequence, frame.at).line;
            frames.push(SavedFrame { scene, point: frame.at, line, locals: pack(frame.locals) });
        }
        if scenes.is_empty() {
            scenes.push((0, outline.scenes.get(0)?));
        }

        let (mut offers, mut prompt, mut fault) = (Vec::new(), None, None);
        match self.status {
            Status::Running | Status::Showing => {}
            Status::Choosing => offers = self.offers(&mut pack),
            Status::Asking(kind) => prompt = Some((*kind, pack(self.text))),
            Status::Faulted(cause) => fault = Some(cause.to_string().into()),
        }
        let answer = self.answer.as_ref().map(|answer| match answer {
            Answer::Int(number) => pack(number),
            Answer::Float(number) => pack(number),
            Answer::Line(line) => pack(line),
        });
        let memory = self.memory;
        let names = self.tables.sequence_names().iter();
        let visits = names.zip(&memory.visits).enumerate().filter(|(_, (_, count))| **count != 0);
        let visits = visits.map(|(sequence, (&name, &count))| SavedVisits {
            sequence,
            name: name.into(),
            count,
        });
        let rewind = self.rewind.as_ref().filter(|_| !offers.is_empty() || prompt.is_some());
        let undeclared = (self.declared..outline.declarations.len())
            .map(|index| Ok(outline.declarations.get(index)?.global));
        let counts = self.tables.entry_names().iter().zip(self.counts).filter(|it| *it.1 != 0);
        let sections = Sections {
            undeclared: Some(undeclared.collect::<Parsed<_>>()?),
            turns: self.turns,
            counts: counts.map(|(&name, &count)| (name.into(), count)).collect(),
            menu: if offers.is_empty() { None } else { (self.menu)().map(|it| pack(&it)) },
            held: (self.held)().map(|it| (pack(&it), matches!(self.status, Status::Showing))),
        };
        Ok(File {
            sections,
            globals: pack(self.globals),
            heap: pack(self.heap),
            passed: pack(self.passed),
            links: Vec::new(),
            extras: Vec::new(),
            visits: visits.collect(),
            onces: saved_sites(&memory.chosen, &outline.onces)?,
            varies: saved_sites::<Vary>(&memory.varies, &outline.varies)?,
            rewind: rewind.map(|it| (it.random.state().to_le_bytes(), it.varies.clone())),
            setting_up: self.setting_up,
            loans: self.loans,
            random: self.random.state().to_le_bytes(),
            fingerprint: outline.fingerprint,
            landmarks: outline.landmarks,
            schema: outline.schema,
            lambdas: outline.lambdas,
            scenes,
            frames,
            offers,
            prompt,
            answer,
            fault,
        })
    }

    fn offers<'a>(&self, pack: &mut dyn FnMut(&dyn Reflect) -> Value<'a>) -> Vec<SavedOffer<'a>> {
        let mut bound = (0..).map_while(self.bound).peekable();
        let mut offers = Vec::with_capacity(self.bodies.len());
        for (index, &point) in self.bodies.iter().enumerate() {
            let label = pack((self.labels)(index));
            let bound = bound.next_if(|bound| bound.0 == index).map(|bound| pack(bound.1));
            offers.push(SavedOffer { label, point, bound });
        }
        offers
    }
}

fn saved_extras<'a>(encoder: Encoder, host: SaveExtra<'_>) -> Vec<SavedExtra<'a>> {
    let mut ages: Vec<_> = encoder.extras.iter().map(|extra| extra.1.age()).collect();
    ages.sort_unstable();
    let saved = encoder.extras.iter().map(|(name, extra)| SavedExtra {
        type_name: name.to_string().into(),
        age: ages.partition_point(|age| *age < extra.age()),
        bytes: host(name, extra),
    });
    saved.collect()
}

fn saved_sites<'a, State: Clone + Default + PartialEq>(
    states: &[State],
    table: &SiteTable<'a>,
) -> Parsed<SavedSites<'a, State>> {
    let unused = State::default();
    let states = states.iter().cloned().enumerate().filter(|(_, state)| *state != unused);
    let states: Vec<_> = states.collect();
    let mut homes = states.iter().map(|it| table.homes.get(it.0)).collect::<Parsed<Vec<_>>>()?;
    homes.sort_unstable();
    homes.dedup();
    let groups = homes.into_iter().map(|home| table.groups.get(home)).collect::<Parsed<_>>()?;
    Ok(SavedSites { states, groups })
}
