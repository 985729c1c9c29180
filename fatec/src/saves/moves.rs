//! What has moved past a place within its block, so that a save made there skips it or repeats it.

use std::collections::{BTreeMap, HashMap, HashSet};

use fate_runtime::support::outline::{Kind, Sketch, Space};
use fate_runtime::support::saves::{Effort, ScenePair, TypeMap, global_named};

use super::report::{Report, Source};
use crate::outline::Outlined;
use crate::program::{Id, Program, SequenceId, Stmt, StmtKind};

/// An old node and the new one that it has become.
type Pair = (usize, usize);

/// `places` are those of the sequence that are found again.
pub(super) fn compare(
    report: &mut Report,
    [old, new]: [&Outlined<'_>; 2],
    sequence: SequenceId,
    scenes: &mut ScenePair<'_>,
    places: &[Pair],
    types: &TypeMap<'_>,
) {
    let mut deeds = HashMap::new();
    old.story.program.sequences[sequence].body.each_stmt(&mut |stmt| {
        let node = old.nodes[sequence.index()].of.get(&stmt.id);
        deeds.extend(node.filter(|_| does_something(stmt)).map(|node| (*node, stmt)));
    });
    for ((was, is), places) in by_block(scenes.alignment.sketches(), places) {
        let places = Places::new(places);
        let mut reported = HashSet::new();
        for statement in statements(scenes, (was, is)) {
            let Some(stmt) = deeds.get(&statement.0) else { continue };
            let Some((place, loss)) = places.crossed_by(statement) else { continue };
            // One paragraph that moves past ten instructions is one edit.
            if reported.insert(place) {
                let noun = scenes.alignment.sketches()[0].0[statement.0].kind.noun();
                let message = format!(
                    "this {noun} has moved past a place where the story can be saved: a save made there {}",
                    if loss == Crossing::Repeats { "runs it again" } else { "skips it" }
                );
                report.warn(Source::Old(stmt.span), message);
            }
        }
        if (sequence, was) == (Program::TOP_LEVEL, 0) {
            declarations(report, [old, new], &places, types);
        }
    }
}

/// Whether it is more than prose or a declaration.
fn does_something(stmt: &Stmt) -> bool {
    let is_deed = |stmt: &Stmt| {
        use StmtKind::{Assert, Block, Branch, ForEach, Initialise, Local, Loop, Paragraph};
        let holds_others = matches!(stmt.kind, Block(_) | Branch(_) | Loop(_) | ForEach(..));
        !holds_others
            && !matches!(stmt.kind, Paragraph(_) | Assert(..) | Local(..) | Initialise(..))
    };
    let mut found = is_deed(stmt);
    stmt.blocks(&mut |block| block.each_stmt(&mut |inner| found |= is_deed(inner)));
    found
}

/// For each block, those of its statements that are or hold a place.
fn by_block(sketches: [&Sketch<'_>; 2], places: &[Pair]) -> BTreeMap<Pair, Vec<Pair>> {
    let [old_parents, new_parents] = sketches.map(|sketch| {
        let mut parents = vec![0; sketch.0.len()];
        for node in 0..sketch.0.len() {
            sketch.children(node).for_each(|child| parents[child] = node);
        }
        parents
    });
    let (mut blocks, mut seen) = (BTreeMap::<_, Vec<_>>::new(), HashSet::new());
    for mut pair in places.iter().copied() {
        while pair.0 != 0 && seen.insert(pair) {
            let parent = (old_parents[pair.0], new_parents[pair.1]);
            if !matches!(sketches[0].0[parent.0].kind, Kind::Choice | Kind::Conditional) {
                blocks.entry(parent).or_default().push(pair);
            }
            pair = parent;
        }
    }
    blocks
}

/// The statements that a block has in both versions. Loading does not follow one that has moved
/// and has no words of its own, so those are paired here, by their logic.
fn statements(scenes: &mut ScenePair<'_>, (was, is): Pair) -> Vec<Pair> {
    let children: Vec<_> = scenes.alignment.sketches()[0].children(was).collect();
    let follow = |old| (old, scenes.alignment.follow(old, &Effort::default()));
    let followed: Vec<_> = children.into_iter().map(follow).collect();
    let taken: HashSet<_> = followed.iter().filter_map(|pair| pair.1).collect();
    let [old, new] = scenes.alignment.sketches();
    let contents = |sketch: &Sketch<'_>, node| -> Vec<_> {
        let nodes = sketch.0[sketch.extent(node)].iter();
        nodes.map(|it| (it.kind, it.logic, it.text, it.name.to_string())).collect()
    };
    let mut free: HashMap<_, Vec<_>> = HashMap::new();
    for child in new.children(is).filter(|child| !taken.contains(child)) {
        free.entry(contents(new, child)).or_default().push(child);
    }
    free.values_mut().for_each(|twins| twins.reverse());
    let pair = |(was, is): (usize, Option<usize>)| {
        Some((was, is.or_else(|| free.get_mut(&contents(old, was))?.pop())?))
    };
    followed.into_iter().filter_map(pair).collect()
}

fn declarations(
    report: &mut Report,
    versions: [&Outlined<'_>; 2],
    places: &Places,
    types: &TypeMap<'_>,
) {
    let [old, new] = versions.map(|version| {
        let (program, nodes) = (version.story.program, &version.nodes[0].of);
        let declarations = program.declarations().into_iter();
        declarations.map(|it| (&program.globals[it.global], nodes[&it.stmt.id], it.kind))
    });
    let today: HashMap<_, _> = new.map(|it| (it.0.name.as_str(), it)).collect();
    for (global, was, _) in old {
        let name = types.renames.name(Space::Global, &global.name.clone().into());
        let Some(&(global, is, kind)) = today.get(&*name) else { continue };
        let loss = match (places.crossed_by((was, is)), kind.obstacle()) {
            (Some((_, Crossing::Repeats)), _) => "a save made there loses its value".to_owned(),
            (Some(_), Some(obstacle)) => {
                format!("its first value {obstacle}, so a save made there does not get it")
            }
            _ => continue,
        };
        let moved = "is now declared on the other side of a place where the story can be saved";
        report.warn(Source::New(global.span), format!("{} {moved}: {loss}", global_named(&name)));
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Crossing {
    Repeats,
    Skips,
}

/// The places of one block, in their old order.
struct Places {
    all: Vec<Pair>,
    /// For each rank, the one up to there that is last in the new order.
    latest: Vec<Pair>,
    /// For each rank, the one from there on that is first in the new order.
    earliest: Vec<Pair>,
}

impl Places {
    fn new(mut all: Vec<Pair>) -> Self {
        all.sort_unstable();
        let (mut latest, mut earliest) = (all.clone(), all.clone());
        for rank in 1..all.len() {
            latest[rank] = std::cmp::max_by_key(latest[rank - 1], latest[rank], |it| it.1);
        }
        for rank in (1..all.len()).rev() {
            earliest[rank - 1] =
                std::cmp::min_by_key(earliest[rank - 1], earliest[rank], |it| it.1);
        }
        Self { all, latest, earliest }
    }

    fn crossed_by(&self, (was, is): Pair) -> Option<(Pair, Crossing)> {
        let after = self.all.partition_point(|place| place.0 <= was);
        let before = self.all.partition_point(|place| place.0 < was);
        let repeats = self.earliest.get(after).filter(|place| place.1 < is);
        let skips = self.latest[..before].last().filter(|place| place.1 > is);
        repeats.map(|it| (*it, Crossing::Repeats)).or(skips.map(|it| (*it, Crossing::Skips)))
    }
}
