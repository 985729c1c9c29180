//! Pairs the paragraphs, labels, prompts and texts of two versions, the surest first.

use std::collections::{BTreeMap, HashMap};

use super::pairs::Pairs;
use super::record::Record;
use super::{sketch, twins};

/// An obsolete entry, and the id of the line that came before it in its sequence.
pub(super) type Removed<'a> = (usize, Option<&'a str>);

pub(super) fn join<'a>(pairs: &mut Pairs<'a>, [old, new]: [&[usize]; 2], removed: &[Removed<'a>]) {
    if join_if_unchanged(pairs, [old, new]) {
        return;
    }
    pairs.join_sole([old, new], Record::reading);
    pairs.join_sole([old, new], |line| line.source);
    revive_sole(pairs, [old, new], removed);
    let (was, is) = (pairs.old.by_sequence(old), pairs.new.by_sequence(new));
    let heirs = heirs(pairs, &was, &is);
    let has_moved = |&(old, new): &(usize, usize)| {
        heirs.get(pairs.old.lines[old].owner) != Some(&pairs.new.lines[new].owner)
    };
    let joined = old.iter().filter_map(|line| Some((*line, pairs.old.partners[*line]?)));
    let moves: Vec<_> = joined.filter(has_moved).collect();
    let sequences = heirs.iter().map(|(name, heir)| [&was[name][..], &is[heir][..]]);
    for sequence in sequences.clone() {
        if !join_if_unchanged(pairs, sequence) {
            sketch::align_as_trees(pairs, sequence);
        }
    }
    twins::join_beside_pairs(pairs, old);
    sequences.for_each(|sequence| sketch::align_as_lists(pairs, sequence));
    sketch::align_strays(pairs, [old, new]);
    twins::part_beside_moves(pairs, &moves);
    twins::part_unconfirmed(pairs, [old, new]);
    revive_twins(pairs, &is, removed);
}

fn join_if_unchanged(pairs: &mut Pairs<'_>, [old, new]: [&[usize]; 2]) -> bool {
    let both = || old.iter().copied().zip(new.iter().copied());
    let is_unchanged = old.len() == new.len()
        && both()
            .all(|(old, new)| pairs.old.lines[old].reading() == pairs.new.lines[new].reading());
    if is_unchanged {
        both().for_each(|(old, new)| pairs.join(old, new));
    }
    is_unchanged
}

/// What each old sequence has become: the one of its name, or else the new one that has most of
/// its lines. In the order of their names, so that the result is always the same.
fn heirs<'a>(
    pairs: &Pairs<'a>,
    was: &HashMap<&'a str, Vec<usize>>,
    is: &HashMap<&'a str, Vec<usize>>,
) -> BTreeMap<&'a str, &'a str> {
    let heir = |(&name, lines): (&&'a str, &Vec<usize>)| {
        if is.contains_key(name) {
            return Some((name, name));
        }
        let mut votes = BTreeMap::new();
        for new in lines.iter().filter_map(|line| pairs.old.partners[*line]) {
            *votes.entry(pairs.new.lines[new].owner).or_insert(0) += 1;
        }
        votes.retain(|heir, _| !was.contains_key(heir));
        Some((name, votes.into_iter().max_by_key(|(_, votes)| *votes)?.0))
    };
    was.iter().filter_map(heir).collect()
}

/// Finds the lines that have come back, if no other line has or had their words.
fn revive_sole(pairs: &mut Pairs<'_>, [old, new]: [&[usize]; 2], removed: &[Removed<'_>]) {
    if !removed.is_empty() {
        let ever: Vec<_> = old.iter().copied().chain(removed.iter().map(|it| it.0)).collect();
        pairs.join_sole([&ever, new], |line| line.source);
    }
}

/// Finds the twins that have come back to where they were.
fn revive_twins<'a>(
    pairs: &mut Pairs<'a>,
    sequences: &HashMap<&'a str, Vec<usize>>,
    removed: &[Removed<'a>],
) {
    // The first line of a sequence has only that to go by.
    let key = |line: &Record<'a>, after: Option<&'a str>| (after.ok_or(line.owner), line.reading());
    let removed = removed.iter().map(|&(old, after)| (key(&pairs.old.lines[old], after), old));
    let removed: HashMap<_, _> = removed.collect();
    for lines in sequences.values() {
        let mut after = None;
        for &new in lines {
            if let Some(&old) = removed.get(&key(&pairs.new.lines[new], after)) {
                pairs.join(old, new);
            }
            after = Some(pairs.new.partners[new].map_or("", |old| pairs.old.lines[old].id));
        }
    }
}
