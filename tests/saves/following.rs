//! Follows the places of one version of a story into another, as `fatec check-saves` does.

use std::collections::HashMap;

use fatec::compile::{Checked, Settings, check_file};
use fatec::lower::lower;
use fatec::lowered::{Role, Story};
use fatec::outline::outline;
use fatec::saves::compare;
use fatec::source::{Files, Span};

pub fn check(files: &dyn Files, main: &str) -> Checked {
    let checked = check_file(files, main.as_ref(), &Settings::default()).expect("it can be read");
    assert!(checked.program.is_some(), "{:?}", checked.diagnostics);
    checked
}

pub fn lowered(checked: &Checked) -> Story<'_> {
    lower(checked.program.as_ref().expect("it has no errors"), &Default::default())
}

/// The statement or option at each place of `old`, and the one at which a save made there resumes.
pub fn follow(old: &Checked, new: &Checked) -> Vec<(Span, Option<Span>)> {
    let (old, new) = (lowered(old), lowered(new));
    let report = compare(&outline(&old), &outline(&new)).expect("outlines are sound");
    let loads = !report.losses.iter().any(|it| it.message.starts_with("no save loads"));
    let kept: HashMap<_, _> = report.kept.iter().map(|[old, new]| (*old, *new)).collect();
    let layouts: Vec<_> = new.scenes.values().map(|scene| &scene.layout).collect();
    let mut places = Vec::new();
    for (sequence, scene) in old.scenes.values().enumerate() {
        for (number, point) in scene.layout.points.iter().enumerate() {
            if matches!(point.role, Role::After | Role::Open | Role::Chosen | Role::Round) {
                let found = kept.get(&(sequence, number)).filter(|_| loads);
                places.push((point.span, found.map(|it| layouts[it.0].points[it.1].span)));
            }
        }
    }
    places
}
