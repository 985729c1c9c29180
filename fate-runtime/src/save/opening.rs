//! How far the top level of a saved story had got through its declarations and its set-up.

use std::collections::HashSet;

use super::conversations::SavedConversation;
use super::file::File;
use super::outline::{Kind, Outline, Role, Sketch};
use super::wire::{Parsed, sound};
use crate::machine::Frame;
use crate::tables::Tables;

pub(crate) fn takes_arguments(tables: &Tables, sequence: u32) -> bool {
    let scene = sound(tables.open_outline().scenes.get(sequence as usize));
    !sound(scene.open()).slots(1).is_empty()
}

/// The first node of the top level that has not been begun, if it is among `frames`.
fn next_node<Locals>(outline: &Outline<'_>, frames: &[Frame<Locals>]) -> Parsed<Option<usize>> {
    let Some(frame) = frames.iter().find(|frame| frame.sequence == 0) else { return Ok(None) };
    Ok(Some(outline.scenes.get(0)?.open()?.point(frame.at)?.node + 1))
}

/// How many declarations lie behind a story with these frames.
pub(super) fn declarations_passed<Locals>(
    outline: &Outline<'_>,
    frames: &[Frame<Locals>],
) -> Parsed<usize> {
    let next = next_node(outline, frames)?.unwrap_or(usize::MAX);
    let passed = outline.declarations.all()?.partition_point(|it| it.node < next);
    Ok(passed.max(outline.early))
}

/// Whether the top level runs above a sequence that waits for it, and has yet to end its set-up.
pub(super) fn is_within_set_up<Locals>(
    outline: &Outline<'_>,
    frames: &[Frame<Locals>],
) -> Parsed<bool> {
    let is_waited_for = frames.get(1).is_some_and(|frame| frame.sequence == 0);
    Ok(is_waited_for && next_node(outline, frames)?.is_some_and(|it| it <= outline.set_up_end))
}

/// Whether nothing had run yet.
pub(super) fn is_unbegun(file: &File<'_>) -> Parsed<bool> {
    let is_ahead = |it: &SavedConversation<'_>| match it.frames.last() {
        Some(frame) => frame.point == 0 && file.scenes.get(frame.scene).is_some_and(|it| it.0 == 0),
        None => it.setting_up,
    };
    Ok(!file.are_globals_set() && file.conversations()?.iter().any(is_ahead))
}

/// The ranks of the saved globals whose declarations had not run. `old_ranks` has the saved rank
/// of each of today's globals, and `count` is how many the save has.
pub(super) fn undeclared(
    file: &File<'_>,
    outline: &Outline<'_>,
    old_ranks: &[Option<usize>],
    count: usize,
) -> Parsed<HashSet<usize>> {
    if let Some(ranks) = &file.sections.undeclared {
        return Ok(ranks.iter().copied().collect());
    }
    // Format 1 does not say, but its sketch of the top level shows what came after the place.
    let mut frames = file.frames.iter().filter_map(|it| Some((file.scenes.get(it.scene)?, it)));
    let Some(((_, scene), frame)) = frames.find(|(scene, _)| scene.0 == 0) else {
        return Ok(HashSet::new());
    };
    let scene = scene.open()?;
    let place = scene.point(frame.point)?;
    if place.role == Role::Start {
        return Ok((0..count).collect());
    }
    let (old, new) = (scene.sketch.open()?, outline.scenes.get(0)?.open()?.sketch.open()?);
    let key = |sketch: &Sketch<'_>, node: usize| sketch.0.get(node).map(|it| (it.logic, it.text));
    let instructions = old.children(0).filter(|node| old.0[*node].kind == Kind::Other);
    let (before, after): (Vec<_>, Vec<_>) = instructions.partition(|node| *node < place.node);
    let [before, after] = [before, after]
        .map(|nodes| nodes.into_iter().map(|node| key(&old, node)).collect::<HashSet<_>>());

    // Globals are declared in the order of their ranks, so the unchanged ones bound the others.
    let (mut declared, mut undeclared) = (0, count);
    for declaration in outline.declarations.all()? {
        match (old_ranks[declaration.global], key(&new, declaration.node)) {
            (Some(rank), key) if before.contains(&key) => declared = declared.max(rank + 1),
            (Some(rank), key) if after.contains(&key) => undeclared = undeclared.min(rank),
            _ => {}
        }
    }
    let today: HashSet<_> = new.children(0).map(|node| key(&new, node)).collect();
    let is_changed_only_after = before.is_subset(&today) && !after.is_subset(&today);
    Ok((if is_changed_only_after { declared.min(undeclared) } else { undeclared }..count).collect())
}
