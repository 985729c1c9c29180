//! Reads a save of this very story. Nothing is evaluated again, but everything is checked.

use std::collections::btree_map::{BTreeMap, Entry};

use super::file::File;
use super::load::{MISFIT, Parts};
use super::outline::{Outline, Point, Role, Scene, Shape, SiteTable};
use super::value::Value;
use super::wire::{Malformed, Parsed, require};
use crate::machine::{Frame, Memory, Rewind};
use crate::reflect::Data;
use crate::support::Random;

pub(super) const NO_PLACE: Malformed = Malformed("it names a place that its story does not have");

pub(super) fn parts<'a>(file: &File<'a>, outline: &Outline<'a>, extras: &[Data]) -> Parsed<Parts> {
    require(file.scenes.len() <= outline.scenes.len(), NO_PLACE.0)?;
    let mut scenes = BTreeMap::new();
    let mut frames = Vec::new();
    for frame in &file.frames {
        let sequence = file.scenes.get(frame.scene).ok_or(NO_PLACE)?.0;
        let scene: &Scene<'_> = match scenes.entry(sequence) {
            Entry::Occupied(scene) => scene.into_mut(),
            Entry::Vacant(place) => place.insert(outline.scenes.get(sequence as usize)?.open()?),
        };
        let shape = point(scene, frame.point)?.shape();
        let locals = locals(scene.shapes.get(shape), &frame.locals, extras)?;
        frames.push(Frame { sequence, at: frame.point, locals });
    }

    let (mut passed, mut offers, mut prompt) = (None, Vec::new(), None);
    if let Some(top) = frames.last() {
        let scene = &scenes[&top.sequence];
        let here = point(scene, top.at)?;
        let bound = |point: Point| scene.shapes.get(point.bound).filter(|_| point.bound != 0);
        passed = locals(bound(here), &file.passed, extras)?;
        for offer in &file.offers {
            let body = point(scene, offer.point)?;
            let is_offered = here.role == Role::Open && body.role == Role::Chosen;
            require(is_offered && offer.bound.is_some() == (body.bound != 0), NO_PLACE.0)?;
            let variables = offer.bound.as_ref().map(|it| locals(bound(body), it, extras));
            offers.push((offer.label.open(extras)?, offer.point, variables.transpose()?.flatten()));
        }
        if let Some((kind, message)) = &file.prompt {
            let next = point(scene, top.at + 1)?;
            require(next.role == Role::Answered && offers.is_empty(), NO_PLACE.0)?;
            prompt = Some((*kind, message.open(extras)?));
        }
    }

    let visits = file.visits.iter().map(|visits| (visits.sequence, visits.count));
    let memory = Memory {
        visits: spread(visits, outline.scenes.len())?,
        chosen: spread_sites(&file.onces.states, &outline.onces)?,
        varies: spread_sites(&file.varies.states, &outline.varies)?,
    };
    let rewind = file.rewind.as_ref().filter(|_| !offers.is_empty() || prompt.is_some());
    let rewind =
        rewind.map(|(state, varies)| Rewind { random: random(*state), varies: varies.clone() });
    let (globals, heap) = (file.globals.open(extras)?, file.heap.open(extras)?);
    let (random, links) = (random(file.random), file.open_links(extras)?);
    Ok(Parts { globals, heap, links, frames, passed, offers, prompt, random, memory, rewind })
}

pub(super) fn random(state: [u8; 16]) -> Random {
    Random::from_state(u128::from_le_bytes(state))
}

pub(super) fn point(scene: &Scene<'_>, point: u32) -> Parsed<Point> {
    let point = scene.points.get(point as usize).copied();
    point.filter(|point| point.role != Role::Passing).ok_or(NO_PLACE)
}

fn locals(shape: Option<&Shape<'_>>, value: &Value<'_>, extras: &[Data]) -> Parsed<Option<Data>> {
    let Some(shape) = shape.filter(|shape| !shape.slots.is_empty()) else { return Ok(None) };
    let data = value.open(extras)?;
    let fits = matches!(&data, Data::Variant(name, _) if *name == *shape.variant);
    if fits { Ok(Some(data)) } else { Err(MISFIT) }
}

/// A list with each state at its index, of which there are at most `count`.
pub(super) fn spread<State: Default>(
    states: impl IntoIterator<Item = (usize, State)>,
    count: usize,
) -> Parsed<Vec<State>> {
    let mut all = Vec::new();
    for (index, state) in states {
        require(index < count, "it remembers something that its story does not have")?;
        if all.len() <= index {
            all.resize_with(index + 1, State::default);
        }
        all[index] = state;
    }
    Ok(all)
}

fn spread_sites<State: Clone + Default>(
    states: &[(usize, State)],
    table: &SiteTable<'_>,
) -> Parsed<Vec<State>> {
    spread(states.iter().cloned(), table.homes.len())
}
