//! Every place of many more random stories, followed into edited versions. This needs no rustc, so
//! it can afford the rare cases.

use std::fs;
use std::path::{Path, PathBuf};

use fatec::compile::Checked;
use fatec::source::Span;

use crate::edits::model::{Id, Story};
use crate::edits::render::{MAIN_FILE, Rendered, render};
use crate::edits::{self, edit::EDITS};
use crate::following::{check, follow};
use crate::shares::Shares;

struct Version {
    rendered: Rendered,
    checked: Checked,
}

impl Version {
    fn of(story: &Story) -> Self {
        let rendered = render(story);
        Self { checked: check(&rendered.files(), MAIN_FILE), rendered }
    }

    /// Writes the story out, for whoever must find out what went wrong.
    fn keep(&self, name: &str, version: &str) -> PathBuf {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name).join(version);
        fs::create_dir_all(&folder).expect("cargo made its parent");
        for file in self.checked.sources.files() {
            fs::write(folder.join(&file.name), &file.text).expect("it can be written");
        }
        folder
    }

    fn lines(&self, id: Id) -> Vec<String> {
        let lines = self.rendered.ids.iter().filter(|(_, other)| **other == id);
        lines.map(|((file, line), _)| format!("{file}:{line}")).collect()
    }

    fn id(&self, span: Span) -> Id {
        let sources = &self.checked.sources;
        self.rendered.ids[&(sources.file(span.file).name.as_str(), sources.locate(span).line)]
    }
}

pub fn seeds() -> usize {
    std::env::var("FATE_EDITED_OUTLINES").map_or(8, |count| count.parse().expect("a number"))
}

#[test]
fn a_place_is_found_again_or_refused() {
    let (mut shares, mut wrong) = (Shares::default(), Vec::new());
    for seed in 1000..1000 + seeds() {
        let family = edits::family(seed, EDITS.len());
        let old = Version::of(&family.original);
        for (edit, story) in &family.edited {
            let new = Version::of(story);
            for (place, found) in follow(&old.checked, &new.checked) {
                let (id, found) = (old.id(place), found.map(|found| new.id(found)));
                let has_place = story.path(id) == family.original.path(id);
                shares.add(edit, has_place, found.is_some());
                if found.is_some_and(|found| found != id || !has_place) {
                    let name = format!("{seed} {}", edit.name);
                    let folders = [old.keep(&name, "old"), new.keep(&name, "new")];
                    wrong.push((old.lines(id), found.map(|it| new.lines(it)), folders));
                }
            }
        }
    }
    println!("{shares}");
    assert!(wrong.is_empty(), "the place, what it was taken for, and the stories: {wrong:#?}");
    for (edit, count) in shares.each() {
        assert!(count.resumed * 100 >= count.saves * edit.floor, "{}", edit.name);
    }
}
