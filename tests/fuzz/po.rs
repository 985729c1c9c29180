//! Any bytes as a PO file: read, written back, and taken as a story's catalogue and translation.

#![no_main]

use std::collections::HashSet;
use std::sync::LazyLock;

use fatec::compile::{Checked, Settings, check_text};
use fatec::diagnostic::{Format, render};
use fatec::load::MemoryFiles;
use fatec::source::{FileId, Sources, Span};
use fatec::translation::po::{self, Entry, Po};
use fatec::translation::{self, Line, ids, update};

static STORY: LazyLock<(Checked, Vec<Line>)> = LazyLock::new(|| {
    let text = include_str!("translated.fate");
    let checked = check_text(&MemoryFiles::default(), "story", text, &Settings::default());
    let program = checked.program.as_ref().expect("the story has no errors");
    let mut lines = translation::lines(program, &checked.sources);
    lines.retain(|line| line.span.is_some());
    (checked, lines)
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut sources = Sources::default();
    let (po, mistakes) = po::open(&mut sources, "fr.po".into(), None, bytes);
    for mistake in &mistakes {
        assert!(!render(mistake, &sources, Format::Human).is_empty());
    }
    for entry in &po.entries {
        let middle = entry.translation.len() / 2;
        sources.text(entry.span_at(&sources, middle..entry.translation.len()));
    }
    if !mistakes.is_empty() {
        return;
    }
    let text = &sources.files()[0].text;
    assert_eq!(contents(&reread(&po.write())), contents(&po));
    assert_eq!(contents(&reread(&po.write_over(&po, text))), contents(&po));

    let (Checked { program, sources, .. }, lines) = &*STORY;
    let (program, mut lines) = (program.as_ref().expect("it has been used"), lines.clone());
    ids::follow(&mut lines, &po, program);
    assert_eq!(lines.iter().map(|line| &line.id).collect::<HashSet<_>>().len(), lines.len());
    let entries = update::entries(&lines, program, sources, &|_| "story".into());
    let template = update::template(&Po::default(), &entries);
    let new = reread(&update::translation(&po, &entries, "fr", &template).write_over(&po, text));
    for old in po.entries.iter().filter(|it| !it.translation.is_empty() || !it.comments.is_empty())
    {
        let has_it = |it: &Entry| it.translation == old.translation && it.comments == old.comments;
        assert!(new.entries.iter().any(has_it), "a translator's work is lost");
    }
    assert!(update::says_the_same(&new, &update::translation(&new, &entries, "fr", &template)));
});

fn reread(text: &str) -> Po {
    let (po, mistakes) = po::read(FileId(0), text);
    assert_eq!(mistakes, []);
    po
}

fn contents(po: &Po) -> (Vec<Entry>, &[String]) {
    let unplaced =
        |it: &Entry| Entry { span: Span::default(), extent: Span::default(), ..it.clone() };
    (po.head.iter().chain(&po.entries).map(unplaced).collect(), &po.last_comments)
}
