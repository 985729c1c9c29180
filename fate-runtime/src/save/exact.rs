//! Reads a save of this very story. Nothing is evaluated again, but everything is checked.

use std::collections::btree_map::{BTreeMap, Entry};

use super::conversations::SavedConversation;
use super::error::LoadError;
use super::file::File;
use super::opening::{declarations_passed, is_within_set_up};
use super::outline::{Outline, Point, Role, Scene, Shape, SiteTable};
use super::parts::{Conversation, Opening, Parts, random, spread};
use super::value::{Value, refused_extra};
use super::wire::{MISFIT, NO_PLACE, Parsed, require};
use crate::machine::{Frame, Memory, Rewind};
use crate::reflect::Data;

pub(super) fn parts<'a>(
    file: &File<'a>,
    outline: &Outline<'a>,
    extras: &[Data],
) -> Result<Parts, LoadError> {
    require(file.scenes.len() <= outline.scenes.len(), NO_PLACE.0)?;
    let (mut scenes, mut conversations) = (BTreeMap::new(), Vec::new());
    for saved in file.conversations()? {
        conversations.push(match saved.refuse_fault() {
            Ok(()) => conversation(&saved, file, outline, extras, &mut scenes)?,
            Err(fault) => Conversation::lost(&saved.name, fault, file)?,
        });
    }
    if let Some(name) = extras.iter().find_map(refused_extra) {
        return Err(LoadError::Extra(name.to_string()));
    }
    let visits = file.visits.iter().map(|visits| (visits.sequence, visits.count));
    let memory = Memory {
        visits: spread(visits, outline.scenes.len())?,
        chosen: spread_sites(&file.onces.states, &outline.onces)?,
        varies: spread_sites(&file.varies.states, &outline.varies)?,
    };
    let (globals, heap) = (file.globals.open(extras)?, file.heap.open(extras)?);
    let (random, links) = (random(file.random), file.open_links(extras)?);
    let declared = match &file.sections.undeclared {
        Some(ranks) => outline.declarations.len().checked_sub(ranks.len()).ok_or(NO_PLACE)?,
        None => declarations_passed(outline, &conversations[0].frames)?,
    };
    let opening = Opening::new(file, declared, Vec::new());
    Ok(Parts { globals, heap, links, conversations, random, memory, opening })
}

fn conversation<'a>(
    saved: &SavedConversation<'a>,
    file: &File<'a>,
    outline: &Outline<'a>,
    extras: &[Data],
    scenes: &mut BTreeMap<u32, Scene<'a>>,
) -> Parsed<Conversation> {
    let mut frames = Vec::new();
    for frame in &saved.frames {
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
        passed = locals(bound(here), &saved.passed, extras)?;
        require(!saved.is_stale || here.role == Role::Open, NO_PLACE.0)?;
        for offer in &saved.offers {
            let body = scene.point(offer.point)?;
            let is_offered = here.role == Role::Open && body.role == Role::Chosen;
            require(is_offered && offer.bound.is_some() == (body.bound != 0), NO_PLACE.0)?;
            let variables = offer.bound.as_ref().map(|it| locals(bound(body), it, extras));
            offers.push((offer.label.open(extras)?, offer.point, variables.transpose()?.flatten()));
        }
        if let Some((kind, message)) = &saved.prompt {
            let next = scene.point(top.at + 1)?;
            require(next.role == Role::Answered && offers.is_empty(), NO_PLACE.0)?;
            prompt = Some((*kind, message.open(extras)?));
        }
    }

    let rewind = saved.rewind.as_ref().filter(|_| saved.is_open());
    let rewind =
        rewind.map(|(state, varies)| Rewind { random: random(*state), varies: varies.clone() });
    let mut varies = rewind.iter().flat_map(|it| &it.varies);
    require(varies.all(|vary| vary.0 < outline.varies.homes.len()), NO_PLACE.0)?;
    let setting_up = saved.setting_up && (frames.is_empty() || is_within_set_up(outline, &frames)?);
    let (name, is_stale) = ((*saved.name).into(), saved.is_stale);
    Ok(Conversation {
        name,
        frames,
        passed,
        offers,
        prompt,
        rewind,
        is_stale,
        setting_up,
        lost: None,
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
