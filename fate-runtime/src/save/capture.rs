//! Saving.

use std::collections::BTreeMap;

use super::capture_place::{Plain, Typed, Values};
use super::conversations::SavedConversations;
use super::file::{File, SavedExtra, SavedSites, SavedVisits};
use super::links;
use super::outline::SiteTable;
use super::sections::Sections;
use super::value::Encoder;
use super::wire::{Parsed, sound};
use crate::machine::{Context, Machine, Memory, Parked, Script};
use crate::reflect::Reflect;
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
        let Self { globals, heap, name, stack, context, status, parked, .. } = self;
        let Context { text, menu, held, passed, answer, rewind, setting_up, .. } = context;
        let current = (
            Plain { name, status, answer, rewind, setting_up: *setting_up, bodies: &menu.bodies },
            Typed { stack, text, menu, held, passed },
        );
        let parked = parked.iter().map(|parked| {
            let Parked { name, stack, status, text, menu, held, passed, answer, rewind, .. } =
                parked;
            let (setting_up, bodies) = (parked.setting_up, &menu.bodies);
            (
                Plain { name, status, answer, rewind, setting_up, bodies },
                Typed { stack, text, menu, held, passed },
            )
        });
        let all: Vec<_> = [current].into_iter().chain(parked).collect();
        let state = State {
            globals,
            heap,
            conversations: &all.iter().map(|it| (&it.0, &it.1 as _)).collect::<Vec<_>>(),
            turns: context.turns,
            counts: &context.counts,
            tables: context.tables,
            memory: &context.memory,
            declared: context.declared,
            are_globals_set: context.are_globals_set,
            is_top_level_lent: context.is_top_level_lent,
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
    /// The current one is the first.
    conversations: &'m [(&'m Plain<'m>, &'m dyn Values)],
    turns: i64,
    counts: &'m [i64],
    tables: &'static Tables,
    memory: &'m Memory,
    declared: usize,
    are_globals_set: bool,
    is_top_level_lent: bool,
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

        let (mut numbers, mut conversations) = (Vec::new(), Vec::new());
        let mut places = BTreeMap::new();
        let mut scene = |sequence| {
            *places.entry(sequence).or_insert_with(|| {
                numbers.push(sequence);
                numbers.len() - 1
            })
        };
        for (plain, values) in self.conversations {
            conversations.push(plain.capture(*values, self.tables, &mut scene, &mut pack));
        }
        // Each matters only while there is a top level to go on with.
        let has_top_level = places.get(&0).is_some_and(|scene| {
            let running = conversations.iter().filter(|it| it.fault.is_none());
            running.flat_map(|it| &it.frames).any(|frame| frame.scene == *scene)
        });
        let are_globals_set = self.are_globals_set && has_top_level;
        let is_top_level_lent = self.is_top_level_lent && has_top_level;
        numbers.extend(numbers.is_empty().then_some(0));
        let scenes = numbers.into_iter().map(|it| Ok((it, outline.scenes.get(it as usize)?)));
        let scenes = scenes.collect::<Parsed<_>>()?;
        let current = conversations.remove(0);
        let others = SavedConversations {
            current: current.name,
            is_stale: current.is_stale,
            is_top_level_lent,
            are_globals_set,
            parked: conversations,
        };

        let memory = self.memory;
        let names = self.tables.sequence_names().iter();
        let visits = names.zip(&memory.visits).enumerate().filter(|(_, (_, count))| **count != 0);
        let visits = visits.map(|(sequence, (&name, &count))| SavedVisits {
            sequence,
            name: name.into(),
            count,
        });
        let undeclared = (self.declared..outline.declarations.len())
            .map(|index| Ok(outline.declarations.get(index)?.global));
        let counts = self.tables.entry_names().iter().zip(self.counts).filter(|it| *it.1 != 0);
        let sections = Sections {
            undeclared: Some(undeclared.collect::<Parsed<_>>()?),
            turns: self.turns,
            counts: counts.map(|(&name, &count)| (name.into(), count)).collect(),
            menu: current.menu,
            held: current.held,
            conversations: Some(others).filter(SavedConversations::is_needed),
        };
        Ok(File {
            sections,
            globals: pack(self.globals),
            heap: pack(self.heap),
            passed: current.passed,
            links: Vec::new(),
            extras: Vec::new(),
            visits: visits.collect(),
            onces: saved_sites(&memory.chosen, &outline.onces)?,
            varies: saved_sites::<Vary>(&memory.varies, &outline.varies)?,
            rewind: current.rewind,
            setting_up: current.setting_up,
            loans: self.loans,
            random: self.random.state().to_le_bytes(),
            fingerprint: outline.fingerprint,
            landmarks: outline.landmarks,
            schema: outline.schema,
            lambdas: outline.lambdas,
            scenes,
            frames: current.frames,
            offers: current.offers,
            prompt: current.prompt,
            answer: current.answer,
            fault: current.fault,
        })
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
