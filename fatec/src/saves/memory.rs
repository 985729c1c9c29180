//! What saves would get wrong of `once`, `vary` and `pick`.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use fate_runtime::support::outline::{Kind, Outline};
use fate_runtime::support::saves::{Alignment, Effort, Parsed, ScenePair, TypeMap, follow_sites};

use super::report::{Report, Source};
use crate::outline::{ItemSketcher, Outlined};
use crate::program::{Expr, ExprKind, Id, OnceId, VaryId, VaryMode};

/// A sequence, and a node of its sketch.
type Home = (usize, usize);

/// `scenes` has one for each old sequence, unless it is gone.
pub(super) fn compare<'a>(
    report: &mut Report,
    versions: [&Outlined<'_>; 2],
    [was, is]: [&Outline<'a>; 2],
    scenes: &mut [Option<ScenePair<'a>>],
    types: &TypeMap<'a>,
) -> Parsed<()> {
    // A save made elsewhere has no sketch of a sequence. But one that lacks the top level's never
    // comes back there.
    let mut top_level: Vec<_> = scenes.iter_mut().take(1).flatten().collect();
    let numbers =
        follow_sites(&was.onces.groups.all()?, &is.onces, &types.renames, &mut top_level)?;
    onces(report, versions, &numbers, scenes);
    let numbers = follow_sites(&was.varies.groups.all()?, &is.varies, &types.renames, &mut [])?;
    varies(report, versions, &numbers, scenes);
    Ok(())
}

pub(super) fn follow(scenes: &mut [Option<ScenePair<'_>>], (sequence, node): Home) -> Option<Home> {
    let pair = scenes[sequence].as_mut()?;
    Some((pair.number as usize, pair.alignment.follow(node, &Effort::default())?))
}

/// The numbers of the `once` entries around each option.
fn onces_by_option(version: &Outlined<'_>) -> HashMap<Home, Vec<usize>> {
    let mut all: HashMap<_, Vec<_>> = HashMap::new();
    for (sequence, nodes) in version.nodes.iter().enumerate() {
        for (once, options) in &nodes.onces {
            options
                .iter()
                .for_each(|it| all.entry((sequence, *it)).or_default().push(once.index()));
        }
    }
    all
}

fn onces(
    report: &mut Report,
    [old, new]: [&Outlined<'_>; 2],
    numbers: &HashMap<usize, usize>,
    scenes: &mut [Option<ScenePair<'_>>],
) {
    let (were, are) = (onces_by_option(old), onces_by_option(new));
    let mut unknown: BTreeSet<&usize> = BTreeSet::new();
    for (sequence, nodes) in old.nodes.iter().enumerate() {
        for (once, options) in &nodes.onces {
            let heirs = options.iter().filter_map(|option| follow(scenes, (sequence, *option)));
            let heirs: Vec<_> = heirs.filter_map(|option| are.get(&option)).flatten().collect();
            let message = match numbers.get(&once.index()) {
                None => "saves can forget whether this `once` was chosen",
                Some(number) if heirs.is_empty() || heirs.contains(&number) => continue,
                Some(_) => "saves can take this `once` for another",
            };
            report.warn(Source::Old(old.story.program.onces[*once]), message);
        }
        let Some(pair) = &scenes[sequence] else { continue };
        let sketch = pair.alignment.sketches()[0].0.iter().enumerate();
        let options = sketch.filter(|it| it.1.kind == Kind::Option).map(|it| (sequence, it.0));
        for option in options.filter(|it| !were.contains_key(it)).collect::<Vec<_>>() {
            unknown
                .extend(follow(scenes, option).and_then(|it| are.get(&it)).into_iter().flatten());
        }
    }
    let known: HashSet<_> = numbers.values().collect();
    for once in unknown.into_iter().filter(|once| !known.contains(once)) {
        let span = new.story.program.onces[OnceId::from_index(*once)];
        let message = "this `once` is new: saves that have chosen its option are offered it again";
        report.warn(Source::New(span), message);
    }
}

/// A `vary`, or a branch of a `pick`.
struct Varying<'p> {
    /// `None` for a branch.
    vary: Option<(&'p Expr, VaryMode)>,
    /// The statements that it is in: one for each use of shared options.
    homes: Vec<Home>,
}

/// Those that are evaluated, by their numbers.
fn all_varies<'p>(version: &Outlined<'p>) -> BTreeMap<usize, Varying<'p>> {
    let (program, mut all) = (version.story.program, BTreeMap::new());
    let mut note = |value: &'p Expr, home: Option<Home>| {
        let mut add = |id: VaryId, vary| {
            all.entry(id.index()).or_insert(Varying { vary, homes: Vec::new() }).homes.extend(home)
        };
        value.each(&mut |part| match &part.kind {
            ExprKind::Vary(vary, mode, _) => add(*vary, Some((part, *mode))),
            ExprKind::Pick(branches) => branches.iter().for_each(|branch| add(branch.0, None)),
            _ => {}
        });
    };
    for (id, sequence) in program.sequences.iter() {
        sequence.body.each_stmt(&mut |stmt| {
            let home = version.nodes[id.index()].of.get(&stmt.id).map(|node| (id.index(), *node));
            stmt.operands(&mut |operand| note(operand, home));
        });
    }
    program
        .lambdas
        .values()
        .chain(program.computations.values())
        .for_each(|it| note(&it.body, None));
    all
}

fn varies(
    report: &mut Report,
    [old, new]: [&Outlined<'_>; 2],
    numbers: &HashMap<usize, usize>,
    scenes: &mut [Option<ScenePair<'_>>],
) {
    let sketchers = [old, new].map(|version| ItemSketcher::new(version.story.program));
    let today = all_varies(new);
    let homes: HashSet<_> = today.values().flat_map(|it| &it.homes).collect();
    for (number, was) in all_varies(old) {
        let heirs = was.homes.iter().filter_map(|home| follow(scenes, *home));
        let heirs: Vec<_> = heirs.filter(|heir| homes.contains(heir)).collect();
        let found = numbers.get(&number).and_then(|number| today.get(number));
        let is_astray = found.is_some_and(|it| {
            !heirs.is_empty() && !heirs.iter().any(|heir| it.homes.contains(heir))
        });
        let message = match (was.vary, found.map(|it| it.vary)) {
            (None, None) => "saves forget when this branch of `pick` last ran",
            (None, _) if is_astray => "saves take this branch of `pick` for another",
            (None, _) | (Some((_, VaryMode::Random)), _) => continue,
            (_, None | Some(None)) => "saves forget how far this `vary` had got",
            _ if is_astray => "saves take this `vary` for another",
            (Some(was), Some(Some(is)))
                if (was.1 == VaryMode::Deck) != (is.1 == VaryMode::Deck) =>
            {
                "this `vary` has another order now: saves may show an item again, or skip one"
            }
            (Some(was), Some(Some(is))) => {
                let (was, is) = (sketchers[0].sketch(was.0), sketchers[1].sketch(is.0));
                let (count, mut items) = (was.0.len(), Alignment::new(was, is));
                if (1..count)
                    .all(|it| items.follow(it, &Effort::default()).is_none_or(|now| now == it))
                {
                    continue;
                }
                "the items of this `vary` have moved: saves may show one again, or skip one"
            }
        };
        report.warn(Source::Old(old.story.program.varies[VaryId::from_index(number)]), message);
    }
}
