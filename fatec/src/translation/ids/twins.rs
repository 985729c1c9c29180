//! Follows lines that have the same words as others to where their neighbours have gone.

use std::collections::HashSet;

use super::pairs::{Pairs, Side};
use crate::translation::line::LineKind;

/// How far a copy is looked for: the lines of a long page. The bound keeps the work linear.
const REACH: usize = 50;

/// The way from a line to its neighbour.
#[derive(Clone, Copy)]
enum Way {
    Next,
    Previous,
}

/// A twin goes with the line before it, wherever that has moved, or else with the line after it.
/// If the two lead to different twins, it goes with neither.
pub(super) fn join_beside_pairs(pairs: &mut Pairs<'_>, old: &[usize]) {
    let forwards = old.iter().map(|line| (*line, Way::Next, Way::Previous));
    let backwards = old.iter().rev().map(|line| (*line, Way::Previous, Way::Next));
    for (neighbour, way, back) in forwards.chain(backwards) {
        let beside = |old, new, way| beside(pairs, (old?, new?), way);
        let Some(twins) = beside(Some(neighbour), pairs.old.partners[neighbour], way) else {
            continue;
        };
        let beyond = (step(&pairs.old, twins.0, way), step(&pairs.new, twins.1, way));
        let rivals = [
            beside(beyond.0, beyond.0.and_then(|it| pairs.old.partners[it]), back),
            beside(beyond.1.and_then(|it| pairs.new.partners[it]), beyond.1, back),
        ];
        let is_free = |(old, new)| pairs.old.is_free(old) && pairs.new.is_free(new);
        if !rivals.into_iter().flatten().any(|rival| rival != twins && is_free(rival)) {
            pairs.join(twins.0, twins.1);
        }
    }
}

/// A sequence is aligned without the lines that have left it or come to it, so it cannot tell
/// whether the twins after those have come along. Where that is in doubt, they are parted.
pub(super) fn part_beside_moves(pairs: &mut Pairs<'_>, moves: &[(usize, usize)]) {
    for &start in moves {
        let mut pair = start;
        while let Some((old, new)) = beside(pairs, pair, Way::Next)
            && pairs.old.partners[old] != Some(new)
        {
            pairs.part(old, new);
            pair = (old, new);
        }
    }
}

/// Where a sequence has gained or lost a twin, the others keep their ids only if they still follow
/// the same words, or lead to them.
pub(super) fn part_unconfirmed(pairs: &mut Pairs<'_>, [old, new]: [&[usize]; 2]) {
    let [lost, gained] = [(&pairs.old, old), (&pairs.new, new)].map(|(side, lines)| {
        let free = side.free(lines).into_iter().map(|line| &side.lines[line]);
        free.map(|line| (line.owner, line.reading())).collect::<HashSet<_>>()
    });
    let mut is_sure = vec![false; pairs.old.lines.len()];
    let mut contested = Vec::new();
    for &line in old {
        let Some(partner) = pairs.old.partners[line] else { continue };
        let (was, is) = (&pairs.old.lines[line], &pairs.new.lines[partner]);
        if was.source != is.source {
            continue;
        }
        if lost.contains(&(was.owner, was.reading())) || gained.contains(&(is.owner, is.reading()))
        {
            contested.push((line, partner));
        } else {
            is_sure[line] = true;
        }
    }
    contested.retain(|&(old, new)| {
        let is_same = |was: Option<usize>, is: Option<usize>| {
            was.map_or(is.is_none(), |was| is_sure[was] && is == pairs.old.partners[was])
        };
        let follows =
            is_same(step(&pairs.old, old, Way::Previous), step(&pairs.new, new, Way::Previous))
                || is_same(lead_in(&pairs.old, old), lead_in(&pairs.new, new));
        let body: Vec<_> = inside(&pairs.new, new).collect();
        let leads = inside(&pairs.old, old).any(|it| {
            is_sure[it] && pairs.old.partners[it].is_some_and(|it| body.binary_search(&it).is_ok())
        });
        let is_in_doubt = has_copy(&pairs.old, old, &|it| is_sure[it])
            || has_copy(&pairs.new, new, &|it| {
                pairs.new.partners[it].is_some_and(|it| is_sure[it])
            });
        is_sure[old] = (follows || leads) && !is_in_doubt;
        !is_sure[old]
    });
    contested.into_iter().for_each(|(old, new)| pairs.part(old, new));
}

/// Whether only new or repeated lines lie between it and a twin that has no partner, so that either
/// may be the copy. A label belongs to the prose that leads to it, and so is never in such doubt.
fn has_copy(side: &Side<'_>, line: usize, is_sure: &dyn Fn(usize) -> bool) -> bool {
    let key = |it: usize| (side.lines[it].reading(), depth(side, it));
    let near = |way| walk(side, line, way).take(REACH).take_while(|it| !is_sure(*it));
    let mut near = near(Way::Previous).chain(near(Way::Next));
    side.lines[line].kind != LineKind::Label
        && near.any(|it| side.is_free(it) && key(it) == key(line))
}

/// How many options are around a line, not counting a label's own.
fn depth(side: &Side<'_>, line: usize) -> usize {
    let line = &side.lines[line];
    line.path
        .split_terminator('.')
        .count()
        .saturating_sub(usize::from(line.kind == LineKind::Label))
}

/// The line before this one, past the bodies of options.
fn lead_in(side: &Side<'_>, line: usize) -> Option<usize> {
    walk(side, line, Way::Previous).find(|it| depth(side, *it) <= depth(side, line))
}

/// The lines in the option that has this label.
fn inside(side: &Side<'_>, line: usize) -> impl Iterator<Item = usize> {
    walk(side, line, Way::Next).take_while(move |it| depth(side, *it) > depth(side, line))
}

fn walk(side: &Side<'_>, line: usize, way: Way) -> impl Iterator<Item = usize> {
    std::iter::successors(step(side, line, way), move |it| step(side, *it, way))
}

/// The neighbours of two lines, if they read the same.
fn beside(pairs: &Pairs<'_>, (old, new): (usize, usize), way: Way) -> Option<(usize, usize)> {
    let (old, new) = (step(&pairs.old, old, way)?, step(&pairs.new, new, way)?);
    (pairs.old.lines[old].reading() == pairs.new.lines[new].reading()).then_some((old, new))
}

/// It never leaves a sequence.
fn step(side: &Side<'_>, line: usize, way: Way) -> Option<usize> {
    let next = match way {
        Way::Next => line + 1,
        Way::Previous => line.checked_sub(1)?,
    };
    let found = side.lines.get(next)?;
    (found.owner == side.lines[line].owner && !found.is_named() && !found.is_removed)
        .then_some(next)
}
