//! Compares two versions of a story, and follows each place at which the old one can be saved.

use std::collections::HashSet;

use fate_runtime::LoadError;
use fate_runtime::support::outline::{Kind, Outline, Point, Role, Scene};
use fate_runtime::support::saves::{Directory, Effort, ScenePair, TypeMap, estrangement, quoted};

use super::report::Report;
use super::{counts, memory, moves, values};
use crate::outline::Outlined;
use crate::program::{Id, Program, SequenceId};

pub fn compare(old: &Outlined<'_>, new: &Outlined<'_>) -> Result<Report, LoadError> {
    let (was, is) = (Outline::open(&old.bytes)?, Outline::open(&new.bytes)?);
    let mut types = TypeMap::new(was.schema.open()?, was.lambdas.open()?, &is)?;
    let mut report = Report::default();
    values::compare(&mut report, [old, new].map(|it| it.story.program), &mut types);
    let (today, mut pairs) = (Directory::new(&is)?, Vec::new());
    for (index, scene) in was.scenes.all()?.iter().enumerate() {
        let (sequence, scene) = (SequenceId::from_index(index), scene.open()?);
        let mut pair = ScenePair::new(&scene, &today, &types)?;
        if let Some(pair) = &mut pair {
            let kept = places(&mut report, (old, sequence), pair, &types)?;
            moves::compare(&mut report, [old, new], sequence, pair, &kept, &types);
        } else if count_places(&scene) > 1 {
            report.places += count_places(&scene);
            report.refuse(old.story.program.sequences[sequence].span, today.absence(&scene));
        }
        pairs.push(pair);
    }
    let kept_prose = pairs.iter().flatten().filter_map(|pair| pair.alignment.kept_prose);
    if let Some(missing) = estrangement(&types, &today, &was.landmarks.open()?, kept_prose)
        && report.kept.len() == report.places
    {
        let whole = old.story.program.sequences[Program::TOP_LEVEL].span;
        report.refuse(whole, format!("every save is refused as from another story: {missing}"));
    }
    memory::compare(&mut report, [old, new], [&was, &is], &mut pairs, &types)?;
    counts::compare(&mut report, [old, new], &mut pairs, &types);
    // Each use of shared options has a copy of them.
    let mut seen = HashSet::new();
    report.losses.retain(|loss| seen.insert((loss.source, loss.message.clone())));
    Ok(report)
}

/// A prompt counts as one place, whether or not it has been answered.
fn is_place(point: &Point) -> bool {
    !matches!(point.role, Role::Answered | Role::Passing | Role::Ready)
}

fn count_places(scene: &Scene<'_>) -> usize {
    scene.points.iter().filter(|point| is_place(point)).count()
}

/// Gives the old and the new node of each place that is found again.
fn places<'a>(
    report: &mut Report,
    (old, sequence): (&Outlined<'_>, SequenceId),
    pair: &mut ScenePair<'a>,
    types: &TypeMap<'a>,
) -> Result<Vec<(usize, usize)>, LoadError> {
    report.places += count_places(&pair.old);
    let mut kept = Vec::new();
    for (point, at) in pair.old.points.clone().iter().enumerate().filter(|it| is_place(it.1)) {
        match pair.plan(point as u32, types, &Effort::default()) {
            Ok(plan) => {
                let found = (pair.number as usize, plan.point as usize);
                report.kept.push([(sequence.index(), point), found]);
                kept.push((at.node, pair.new.points[found.1].node));
            }
            Err(LoadError::PlaceLost(change) | LoadError::ValueLost(change)) => {
                let node = &pair.alignment.sketches()[0].0[at.node];
                let when = match (at.role, node.kind) {
                    (_, Kind::Visit) if node.name.is_empty() => "during this visit".into(),
                    (_, Kind::Visit) => format!("during this visit to {}", quoted(&node.name)),
                    (Role::Chosen, _) => "as this option is chosen".into(),
                    _ => "here".into(),
                };
                let span = old.story.scenes[sequence].layout.points[point].span;
                report.refuse(span, format!("a save made {when} does not resume: {change}"));
            }
            Err(error) => return Err(error),
        }
    }
    Ok(kept)
}
