//! Any text as the translation of a line: parsed, printed, checked and compiled.

#![no_main]

use std::path::Path;
use std::sync::LazyLock;

use fatec::compile::{Checked, Settings, check_file};
use fatec::diagnostic::{Format, render};
use fatec::generate::{Purpose, generate};
use fatec::load::MemoryFiles;
use fatec::translation::po::{Entry, Po};
use fatec::translation::{self, LineKind, icu};

/// The story's first paragraph, which has values, an effect and alternatives.
static ENTRY: LazyLock<Entry> = LazyLock::new(|| {
    let checked = check("");
    let program = checked.program.as_ref().expect("the story has no errors");
    let mut lines = translation::lines(program, &checked.sources).into_iter();
    let line = lines.find(|line| line.kind == LineKind::Paragraph).expect("it has a paragraph");
    Entry { context: Some(line.id), source: line.source, ..Entry::default() }
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let printed = match icu::parse(text) {
        Ok(nodes) => icu::print(&nodes),
        Err(mistake) => return assert!(text.get(mistake.at).is_some()),
    };
    assert_eq!(icu::parse(&printed).map(|nodes| icu::print(&nodes)), Ok(printed));

    let entry = Entry { translation: text.into(), ..ENTRY.clone() };
    let checked = check(&Po { entries: vec![entry], ..Po::default() }.write());
    for diagnostic in &checked.diagnostics {
        assert!(!render(diagnostic, &checked.sources, Format::Human).is_empty());
    }
    if let Some(program) = &checked.program {
        generate(program, &checked.sources, Purpose::Player);
    }
});

fn check(translation: &str) -> Checked {
    let files = [("story.fate", include_str!("translated.fate")), ("story.fr.po", translation)];
    let checked =
        check_file(&MemoryFiles::from_iter(files), Path::new(files[0].0), &Settings::default());
    checked.expect("the story is in memory")
}
