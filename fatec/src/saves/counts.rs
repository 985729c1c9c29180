//! What saves would lack or lose of `visits`, `chosen` and `turns`.

use std::collections::{BTreeMap, HashSet};

use fate_runtime::support::outline::{Kind, Space};
use fate_runtime::support::saves::{ScenePair, TypeMap, quoted};

use super::memory::follow;
use super::report::{Report, Source};
use crate::outline::Outlined;
use crate::program::{Entry, EntryId, ExprKind, Id, Program, SequenceId, StmtKind};
use crate::source::Span;

/// `scenes` has one for each old sequence, unless it is gone.
pub(super) fn compare(
    report: &mut Report,
    versions: [&Outlined<'_>; 2],
    scenes: &mut [Option<ScenePair<'_>>],
    types: &TypeMap<'_>,
) {
    let programs = versions.map(|it| it.story.program);
    visits(report, programs, types);
    entries(report, versions, scenes, types);
    turns(report, programs);
}

/// Where the story first asks each question that `subject` picks out.
fn questions<K: Ord>(program: &Program, subject: fn(&ExprKind) -> Option<K>) -> BTreeMap<K, Span> {
    let mut asked = BTreeMap::new();
    program.each_expr(&mut |value| {
        if let Some(subject) = subject(&value.kind) {
            asked.entry(subject).or_insert(value.span);
        }
    });
    asked
}

/// Visits are counted only where the story asks for them.
fn visits(report: &mut Report, [old, new]: [&Program; 2], types: &TypeMap<'_>) {
    let [counted, asked] = [old, new].map(|program| {
        questions(program, |it| if let ExprKind::Visits(id) = it { Some(id.index()) } else { None })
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

fn entries(
    report: &mut Report,
    [old, new]: [&Outlined<'_>; 2],
    scenes: &mut [Option<ScenePair<'_>>],
    types: &TypeMap<'_>,
) {
    let [were, are] = [old, new].map(|it| &it.story.program.entries);
    let today = |name: &String| types.renames.name(Space::Entry, &name.clone().into());
    let counted: HashSet<_> = were.values().map(|it| today(&it.name)).collect();
    let fresh: Vec<_> = are.values().filter(|it| !counted.contains(it.name.as_str())).collect();
    let kept: HashSet<_> = are.values().map(|it| it.name.as_str()).collect();
    for entry in were.values().filter(|it| !kept.contains(&*today(&it.name))) {
        let heir = if let [only] = fresh[..] { &only.name } else { "NEW" };
        let message = format!(
            "entry {} is gone: saves forget that it was chosen; if it has a new name, the story \
             needs `(declare_rename entry {} {heir})`",
            quoted(&entry.name),
            entry.name
        );
        report.warn(Source::Old(entry.span), message);
    }
    let chosen = |it: &ExprKind| if let ExprKind::Chosen(id) = it { Some(*id) } else { None };
    let mut asked = questions(new.story.program, chosen);
    asked.retain(|entry, _| !counted.contains(are[*entry].name.as_str()));
    if asked.is_empty() {
        return;
    }
    let offered_before = entries_of_old_options(new, scenes);
    for (entry, span) in asked.into_iter().filter(|it| offered_before.contains(&it.0)) {
        let message = format!(
            "the old version had no entry named {}: in its saves, the count starts again from 0",
            quoted(&are[entry].name)
        );
        report.warn(Source::New(span), message);
    }
}

/// The named entries of `new` that hold an option which the old version had.
fn entries_of_old_options(
    new: &Outlined<'_>,
    scenes: &mut [Option<ScenePair<'_>>],
) -> HashSet<EntryId> {
    let mut heirs = HashSet::new();
    for sequence in 0..scenes.len() {
        let nodes = scenes[sequence].iter().flat_map(|it| it.alignment.sketches()[0].0.iter());
        let options: Vec<_> =
            nodes.enumerate().filter(|it| it.1.kind == Kind::Option).map(|it| it.0).collect();
        heirs.extend(options.into_iter().filter_map(|node| follow(scenes, (sequence, node))));
    }
    let mut found = HashSet::new();
    for (index, sequence) in new.story.program.sequences.values().enumerate() {
        let mut note = |entry: &Entry| {
            let Entry::Named(id, _) = entry else { return };
            entry.each_offer(&mut |offer| {
                let node = new.nodes[index].of.get(&offer.id);
                found.extend(node.filter(|it| heirs.contains(&(index, **it))).map(|_| *id));
            });
        };
        sequence.body.each_stmt(&mut |stmt| {
            if let StmtKind::Choice(entries) = &stmt.kind {
                entries.iter().for_each(|entry| entry.each(&mut note));
            }
        });
    }
    found
}

/// Every save has them but those of format 1, which no story with the forms of dialogue wrote.
fn turns(report: &mut Report, [old, new]: [&Program; 2]) {
    let [counted, asked] = [old, new]
        .map(|program| questions(program, |it| matches!(it, ExprKind::Turns).then_some(())));
    let dialogue =
        old.speakers.len() + old.tags.len() + old.entries.len() + old.shared_options.len();
    if counted.is_empty() && old.version_2.is_empty() && dialogue == 0 {
        let message = "saves of format 1 did not count turns: in them, `turns` starts again from 0";
        asked.into_values().for_each(|span| report.warn(Source::New(span), message));
    }
}
