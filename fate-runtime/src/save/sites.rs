//! Follows each `vary` and `once` into an edited story.

use std::collections::{HashMap, HashSet};

use super::align::{Alignment, Effort, sole_pairs};
use super::outline::{Kind, Node, Renames, SiteTable, Sites, Sketch, Space};
use super::place::ScenePair;
use super::wire::{Name, Packed, Parsed};

/// Today's number for each old one in `groups` that can still be identified.
///
/// A site is known by its own words. In one of `scenes`, a `once` is known by its place too, which
/// tells it from its twins. One that has a name is followed anywhere.
pub fn follow_sites<'a>(
    groups: &[Packed<'a, Sites<'a>>],
    table: &SiteTable<'a>,
    renames: &Renames<'a>,
    scenes: &mut [&mut ScenePair<'a>],
) -> Parsed<HashMap<usize, usize>> {
    let mut numbers = HashMap::new();
    if groups.is_empty() {
        return Ok(numbers);
    }
    let by_owner = table.groups.all()?.into_iter().map(|it| Ok((it.first::<Name<'a>>()?, it)));
    let mut by_owner: HashMap<_, _> = by_owner.collect::<Parsed<_>>()?;
    let mut scenes: HashMap<_, _> = scenes.iter_mut().map(|it| (it.old.name.clone(), it)).collect();
    let (effort, mut named) = (Effort::default(), Vec::new());
    for group in groups {
        let old = group.open()?;
        named.extend(named_sites(&old));
        let Some(new) = by_owner.remove(&renames.name(Space::Sequence, &old.owner)) else {
            continue;
        };
        let new = new.open()?;
        let placed = scenes.get_mut(&old.owner);
        let placed = placed.map(|it| by_place(&old, &new, &mut it.alignment, &effort));
        let placed = placed.unwrap_or_default();
        let taken: HashSet<_> = placed.iter().map(|pair| pair.1).collect();
        numbers.extend(by_words(old, new, &effort).into_iter().filter(|it| !taken.contains(&it.1)));
        numbers.extend(placed);
    }
    if !named.is_empty() {
        let today = table.groups.all()?.into_iter().map(|group| Ok(named_sites(&group.open()?)));
        let by_name: HashMap<_, _> =
            sole_pairs(named, today.collect::<Parsed<Vec<_>>>()?.concat()).into_iter().collect();
        let taken: HashSet<_> = by_name.values().copied().collect();
        numbers.retain(|_, new| !taken.contains(new));
        numbers.extend(by_name);
    }
    Ok(numbers)
}

fn named_sites<'a>(sites: &Sites<'a>) -> Vec<(usize, Name<'a>)> {
    let nodes = sites.members.iter().filter_map(|it| Some((it.0, sites.sketch.0.get(it.1)?)));
    nodes.filter(|it| it.1.is_named_entry()).map(|(site, node)| (site, node.name.clone())).collect()
}

fn by_words<'a>(old: Sites<'a>, new: Sites<'a>, effort: &Effort) -> Vec<(usize, usize)> {
    let by_node: HashMap<_, _> = new.members.iter().map(|&(it, node)| (node, it)).collect();
    let mut alignment = Alignment::new(old.sketch, new.sketch);
    let follow = |(number, node)| Some((number, *by_node.get(&alignment.follow(node, effort)?)?));
    old.members.into_iter().filter_map(follow).collect()
}

fn by_place(
    old: &Sites<'_>,
    new: &Sites<'_>,
    scenes: &mut Alignment<'_>,
    effort: &Effort,
) -> Vec<(usize, usize)> {
    let [was, is] = scenes.sketches();
    let (was, is) = (first_options(old, was), first_options(new, is));
    let by_option: HashMap<_, _> = is.into_iter().map(|(number, node)| (node, number)).collect();
    let follow = |(number, node)| Some((number, *by_option.get(&scenes.follow(node, effort)?)?));
    was.into_iter().filter_map(follow).collect()
}

/// The node in `scene` of the first option of each `once`, unless an option outside any `once` is
/// its twin.
fn first_options(onces: &Sites<'_>, scene: &Sketch<'_>) -> Vec<(usize, usize)> {
    let head = |node: &Node<'_>| (node.text, node.logic);
    let mut twins: HashMap<_, (Vec<usize>, Vec<usize>)> = HashMap::new();
    for (number, node) in &onces.members {
        if let Some(node) = onces.sketch.0.get(*node) {
            twins.entry(head(node)).or_default().0.push(*number);
        }
    }
    for (index, node) in scene.0.iter().enumerate().filter(|it| it.1.kind == Kind::Option) {
        twins.entry(head(node)).and_modify(|twins| twins.1.push(index));
    }
    let twins = twins.into_values().filter(|(numbers, options)| numbers.len() == options.len());
    let paired = twins.flat_map(|(numbers, mut options)| {
        // A `once` is listed after those inside it.
        options.sort_by_key(|option| (scene.extent(*option).end, usize::MAX - option));
        numbers.into_iter().zip(options)
    });
    paired.collect()
}
