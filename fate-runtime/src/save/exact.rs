//! Reads a save of this very story. Nothing is evaluated again, but everything is checked.

use std::collections::btree_map::{BTreeMap, Entry};

use super::file::File;
use super::opening::{declarations_passed, is_within_set_up};
use super::outline::{Outline, Point, Role, Scene, Shape, SiteTable};
use super::parts::{Opening, Parts, random, spread};
use super::value::Value;
use super::wire::{MISFIT, NO_PLACE, Parsed, require};
use crate::machine::{Frame, Memory, Rewind};
use crate::reflect::Data;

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
        let shape = scene.point(frame.point)?.shape();
        let locals = locals(scene.shapes.get(shape), &frame.locals, extras)?;
        frames.push(Frame { sequence, at: frame.point, locals });
    }

    let (mut passed, mut offers, mut prompt) = (None, Vec::new(), None);
    if let Some(top) = frames.last() {
        let scene = &scenes[&top.sequence];
        let here = scene.point(top.at)?;
        let bound = |point: Point| scene.shapes.get(point.bound).filter(|_| point.bound != 0);
        passed = locals(bound(here), &file.passed, extras)?;
        for offer in &file.offers {
            let body = scene.point(offer.point)?;
            let is_offered = here.role == Role::Open && body.role == Role::Chosen;
            require(is_offered && offer.bound.is_some() == (body.bound != 0), NO_PLACE.0)?;
            let variables = offer.bound.as_ref().map(|it| locals(bound(body), it, extras));
            offers.push((offer.label.open(extras)?, offer.point, variables.transpose()?.flatten()));
        }
        if let Some((kind, message)) = &file.prompt {
            let next = scene.point(top.at + 1)?;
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
    let declared = match &file.sections.undeclared {
        Some(ranks) => outline.declarations.len().checked_sub(ranks.len()).ok_or(NO_PLACE)?,
        None => declarations_passed(outline, &frames)?,
    };
    let setting_up =
        file.is_setting_up() && (frames.is_empty() || is_within_set_up(outline, &frames)?);
    let opening = Opening { setting_up, declared, skipped: Vec::new() };
    Ok(Parts {
        globals,
        heap,
        links,
        frames,
        passed,
        offers,
        prompt,
        random,
        memory,
        rewind,
        opening,
    })
}

fn locals(shape: Option<&Shape<'_>>, value: &Value<'_>, extras: &[Data]) -> Parsed<Option<Data>> {
    let Some(shape) = shape.filter(|shape| !shape.slots.is_empty()) else { return Ok(None) };
    let data = value.open(extras)?;
    let fits = matches!(&data, Data::Variant(name, _) if *name == *shape.variant);
    if fits { Ok(Some(data)) } else { Err(MISFIT) }
}

fn spread_sites<State: Clone + Default>(
    states: &[(usize, State)],
    table: &SiteTable<'_>,
) -> Parsed<Vec<State>> {
    spread(states.iter().cloned(), table.homes.len())
}
