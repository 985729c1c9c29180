//! Every place of many more random stories, followed into edited versions as `fatec check-saves`
//! does. This needs no rustc, so it can afford the rare cases.

use std::collections::HashMap;

use fatec::compile::{Settings, check_file};
use fatec::lower::lower;
use fatec::lowered::Role;
use fatec::outline::outline;
use fatec::saves::compare;

use crate::edits::model::{Id, Story};
use crate::edits::render::{MAIN_FILE, render};
use crate::edits::{self, edit::EDITS};
use crate::shares::Shares;

struct Version {
    outline: Vec<u8>,
    /// The statement or option at each sequence and point.
    places: HashMap<(usize, usize), Id>,
}

fn compile(story: &Story) -> Version {
    let rendered = render(story);
    let checked = check_file(&rendered.files(), MAIN_FILE.as_ref(), &Settings::default());
    let checked = checked.expect("the files are in memory");
    let Some(program) = &checked.program else {
        panic!("{:?}\n{}", checked.diagnostics, rendered.texts.concat())
    };
    let lowered = lower(program, &Default::default());
    let mut places = HashMap::new();
    for (sequence, scene) in lowered.scenes.values().enumerate() {
        for (number, point) in scene.layout.points.iter().enumerate() {
            if matches!(point.role, Role::After | Role::Open | Role::Chosen | Role::Round) {
                let file = checked.sources.file(point.span.file).name.as_str();
                let line = checked.sources.locate(point.span).line;
                places.insert((sequence, number), rendered.ids[&(file, line)]);
            }
        }
    }
    Version { outline: outline(&lowered), places }
}

#[test]
fn a_place_is_found_again_or_refused() {
    let seeds =
        std::env::var("FATE_EDITED_OUTLINES").map_or(12, |it| it.parse().expect("a number"));
    let (mut shares, mut wrong) = (Shares::default(), Vec::new());
    for seed in 1000..1000 + seeds {
        let family = edits::family(seed, EDITS.len());
        let old = compile(&family.original);
        for (edit, story) in &family.edited {
            let new = compile(story);
            let report = compare(&old.outline, &new.outline).expect("outlines are sound");
            let kept: HashMap<_, _> = report.kept.iter().map(|[old, new]| (old, new)).collect();
            let loads = !report.losses.iter().any(|it| it.message.starts_with("no save loads"));
            for (point, &id) in &old.places {
                let has_place = story.path(id) == family.original.path(id);
                let found = kept.get(point).filter(|_| loads).map(|point| new.places[point]);
                shares.add(edit, has_place, found.is_some());
                if found.is_some_and(|found| found != id || !has_place) {
                    wrong.push((seed, edit.name, id, found));
                }
            }
        }
    }
    println!("{shares}");
    assert_eq!(wrong, [], "the seed, the edit, the id, and what it was taken for");
    for (edit, count) in shares.each() {
        assert!(count.resumed * 100 >= count.saves * edit.floor, "{}", edit.name);
    }
}
