//! What saves would get wrong of `once`, `vary` and `visits`.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use fate_runtime::support::outline::{Kind, Outline, Space};
use fate_runtime::support::saves::{
    Alignment, Effort, Parsed, ScenePair, TypeMap, follow_sites, quoted,
};

use super::report::{Report, Source};
use crate::outline::{ItemSketcher, Outlined};
use crate::program::{Expr, ExprKind, Id, OnceId, Program, SequenceId, VaryId, VaryMode};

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
    visits(report, versions.map(|it| it.story.program), types);
    Ok(())
}

fn follow(scenes: &mut [Option<ScenePair<'_>>], (sequence, node): Home) -> Option<Home> {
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

/// Each `vary` that is evaluated, and the statement that it is in, if any.
fn all_varies<'p>(version: &Outlined<'p>) -> BTreeMap<usize, (&'p Expr, VaryMode, Option<Home>)> {
    let (program, mut all) = (version.story.program, BTreeMap::new());
    let mut note = |value: &'p Expr, home| {
        value.each(&mut |part| {
            if let ExprKind::Vary(vary, mode, _) = part.kind {
                all.insert(vary.index(), (part, mode, home));
            }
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
    let homes: HashSet<_> = today.values().filter_map(|vary| vary.2).collect();
    for (number, (vary, mode, home)) in all_varies(old) {
        let heir = home.and_then(|home| follow(scenes, home)).filter(|it| homes.contains(it));
        let message = match numbers.get(&number).and_then(|number| today.get(number)) {
            _ if mode == VaryMode::Random => continue,
            None => "saves forget how far this `vary` had got",
            Some(found) if heir.is_some_and(|heir| found.2 != Some(heir)) => {
                "saves take this `vary` for another"
            }
            Some(found) if (mode == VaryMode::Deck) != (found.1 == VaryMode::Deck) => {
                "this `vary` has another order now: saves may show an item again, or skip one"
            }
            Some(found) => {
                let (was, is) = (sketchers[0].sketch(vary), sketchers[1].sketch(found.0));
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

/// Visits are counted only where the story asks for them.
fn visits(report: &mut Report, [old, new]: [&Program; 2], types: &TypeMap<'_>) {
    let [counted, asked] = [old, new].map(|program| {
        let mut asked = BTreeMap::new();
        program.each_expr(&mut |value| {
            if let ExprKind::Visits(sequence) = value.kind {
                asked.entry(sequence.index()).or_insert(value.span);
            }
        });
        asked
    });
    let uncounted = old.sequences.iter().filter(|(id, _)| !counted.contains_key(&id.index()));
    let today = |name: &String| types.renames.name(Space::Sequence, &name.clone().into());
    let uncounted: HashSet<_> = uncounted.map(|(_, sequence)| today(&sequence.name)).collect();
    for (sequence, span) in asked {
        let name = &new.sequences[SequenceId::from_index(sequence)].name;
        if uncounted.contains(name.as_str()) {
            let message = format!(
                "the old version did not count visits to {}: in its saves, they start again from 0",
                quoted(name)
            );
            report.warn(Source::New(span), message);
        }
    }
}
