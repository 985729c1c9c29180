//! Random edits to repetitive stories. The model's ids, which no text shows, say which line is which.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use fatec::compile::{Settings, check_file};
use fatec::program::Program;
use fatec::source::FileId;
use fatec::translation::po::{self, Po};
use fatec::translation::{self, Line, ids, update};

use crate::edits::edit::{EDITS, Edit};
use crate::edits::invent::Author;
use crate::edits::model::{Id, Kind, Statement, Story};
use crate::edits::render::{MAIN_FILE, render};

type Follow = fn(&mut [Line], &Po, &Program);

/// Takes the place of the edit of its name: here the label has moved, where for a save the option
/// is relabelled.
const SWAP: Edit = Edit { name: "labels swapped between options", floor: 0, apply: swap_labels };

/// Edits that no save survives. A floor is for saves, and is not used here.
static MOVES: [Edit; 2] = [
    Edit { name: "pages moved to another sequence", floor: 0, apply: move_pages },
    Edit {
        name: "pages moved to another sequence, and all retouched",
        floor: 0,
        apply: move_and_retouch,
    },
];

fn swap_labels(author: &mut Author, story: &mut Story) -> Option<()> {
    story.each_statement(&mut |statement| {
        if let (Kind::Choice, [first, second, ..]) = (&statement.kind, &mut statement.arms[..])
            && author.one_in(3)
        {
            std::mem::swap(&mut first.label, &mut second.label);
            std::mem::swap(&mut first.id, &mut second.id);
        }
    });
    Some(())
}

fn move_and_retouch(author: &mut Author, story: &mut Story) -> Option<()> {
    move_pages(author, story)?;
    (named("all prose and labels retouched").apply)(author, story)
}

fn named(name: &str) -> &'static Edit {
    EDITS.iter().find(|edit| edit.name == name).unwrap()
}

fn move_pages(author: &mut Author, story: &mut Story) -> Option<()> {
    let is_page = |it: &[Statement]| {
        // A local would be left behind.
        let has_no_local = !format!("{it:?}").contains("Local(");
        matches!((&it[0].kind, &it[1].kind), (Kind::Say(..), Kind::Choice)) && has_no_local
    };
    let starts: Vec<_> =
        story.sequences.iter().map(|it| it.body.windows(2).position(is_page)).collect();
    let take = |(from, start): (usize, Option<usize>)| {
        Some((from, story.sequences[from].body.drain(start?..start? + 2).collect::<Vec<_>>()))
    };
    let pages: Vec<_> = starts.into_iter().enumerate().filter_map(take).collect();
    pages.first()?;
    for (from, page) in pages {
        let count = story.sequences.len();
        story.sequences[(from + 1 + author.below(count - 1)) % count].body.extend(page);
    }
    Some(())
}

/// A story's files after `fatec translate`.
#[derive(Default)]
struct Version {
    template: Po,
    french: Po,
    /// With the model's id of each.
    lines: Vec<(Line, Id)>,
}

impl Version {
    fn after(&self, story: &Story, follow: Follow) -> Self {
        let rendered = render(story);
        let checked = check_file(&rendered.files(), Path::new(MAIN_FILE), &Settings::default());
        let (checked, reread) = (checked.unwrap(), |it: Po| po::read(FileId(0), &it.write()).0);
        let (program, sources) = (checked.program.as_ref().unwrap(), &checked.sources);
        let mut lines = translation::lines(program, sources);
        lines.retain(|line| !ids::Record::of_line(line, "").is_named());
        follow(&mut lines, &self.template, program);
        let entries =
            update::entries(&lines, program, sources, &|file| sources.file(file).name.clone());
        let template = reread(update::template(&self.template, &entries));
        let french = reread(update::translation(&self.french, &entries, "fr", &template));
        let model = |line: Line| {
            let span = line.span.unwrap();
            let place = (&*sources.file(span.file).name, sources.locate(span).line);
            (line, *rendered.ids.iter().find(|it| *it.0 == place).unwrap().1)
        };
        Self { template, french, lines: lines.into_iter().map(model).collect() }
    }

    /// Each translation is its line's id in the model, so twins differ.
    fn translated(story: &Story) -> Self {
        let mut version = Self::default().after(story, ids::follow);
        for (entry, (_, model)) in version.french.entries.iter_mut().zip(&version.lines) {
            entry.translate(model.to_string());
        }
        version
    }

    fn around(&self, model: Id) -> String {
        let at = self.lines.iter().position(|it| it.1 == model).unwrap();
        let lines = self.lines.iter().zip(&self.french.entries).skip(at.saturating_sub(5)).take(11);
        let row = |((line, id), entry): (&(Line, Id), &po::Entry)| {
            format!(
                "{} {id} {:.30} {:?}\n",
                if *id == model { '>' } else { ' ' },
                line.source,
                entry.notes
            )
        };
        lines.map(row).collect()
    }

    fn count(&self, source: &str) -> usize {
        self.lines.iter().filter(|(line, _)| line.source == source).count()
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    /// The lines that both versions have.
    lines: usize,
    kept: usize,
    /// Those of them whose words have changed, or are another line's too.
    hard: usize,
    hard_kept: usize,
    /// Translations that are not fuzzy, and were written for another line.
    misplaced: usize,
}

impl Tally {
    fn add(&mut self, old: &Version, new: &Version) {
        let ids: HashSet<_> = new.lines.iter().map(|(line, _)| &line.id).collect();
        assert_eq!(ids.len(), new.lines.len(), "two lines have one id");
        let written: HashSet<_> = new.french.entries.iter().map(|it| &it.translation).collect();
        let mut translations = old.french.entries.iter().map(|it| &it.translation);
        assert!(translations.all(|it| it.is_empty() || written.contains(it)), "words are lost");

        let was: HashMap<_, _> = old.lines.iter().map(|(line, model)| (*model, line)).collect();
        for ((line, model), entry) in new.lines.iter().zip(&new.french.entries) {
            let is_sole = old.count(&line.source) == 1 && new.count(&line.source) == 1;
            if let Some(before) = was.get(model) {
                let (is_kept, is_hard) =
                    (before.id == line.id, !is_sole || before.source != line.source);
                self.lines += 1;
                self.kept += usize::from(is_kept);
                self.hard += usize::from(is_hard);
                self.hard_kept += usize::from(is_hard && is_kept);
            }
            if let (Ok(meant), false) = (entry.translation.parse::<Id>(), entry.is_fuzzy) {
                assert_eq!(was[&meant].source, line.source, "other words were translated");
                // Words that one line has before and one after have moved, as far as a text can say.
                if meant != *model && !is_sole {
                    self.misplaced += 1;
                    eprintln!(
                        "written for:\n{}shown at:\n{}",
                        old.around(meant),
                        new.around(*model)
                    );
                }
            }
        }
    }
}

fn stories() -> u64 {
    std::env::var("FATE_EDITED_STORIES").map_or(4, |count| count.parse().unwrap())
}

/// Each seed, and its story with every line translated.
fn originals() -> Vec<(u64, Version)> {
    (0..stories()).map(|seed| (seed, Version::translated(&Author::new(seed).story()))).collect()
}

fn tally(originals: &[(u64, Version)], edit: &Edit, follow: Follow) -> Tally {
    let mut tally = Tally::default();
    for (seed, old) in originals {
        let mut author = Author::new(*seed);
        let mut story = author.story();
        if (edit.apply)(&mut author, &mut story).is_some() {
            tally.add(old, &old.after(&story, follow));
        }
    }
    tally
}

#[test]
fn ids_outlast_edits_and_no_translation_strays() {
    println!("| Edit | Lines | Keep their id | Reworded, or twins | Keep their id | Misplaced |");
    let (originals, mut failures, mut shares) = (originals(), Vec::new(), Vec::new());
    for edit in EDITS.iter().map(|it| if it.name == SWAP.name { &SWAP } else { it }).chain(&MOVES) {
        let Tally { lines, kept, hard, hard_kept, misplaced } =
            tally(&originals, edit, ids::follow);
        let [share, hard_share] = [(kept, lines), (hard_kept, hard)]
            .map(|(part, all)| (part * 1000 / all.max(1)) as f64 / 10.0);
        println!("| {} | {lines} | {share}% | {hard} | {hard_share}% | {misplaced} |", edit.name);
        shares.push(share);
        if misplaced > 0 || share < 75.0 {
            failures.push(edit.name);
        }
    }
    assert_eq!(failures, [""; 0]);
    assert!(shares.iter().sum::<f64>() / shares.len() as f64 >= 98.0);
}

#[test]
fn undoing_an_edit_brings_back_the_ids_and_the_translations() {
    for name in ["pages removed", "paragraphs removed", "options removed"] {
        for seed in 0..stories() {
            let mut author = Author::new(seed);
            let original = author.story();
            let (old, mut story) = (Version::translated(&original), original.clone());
            (named(name).apply)(&mut author, &mut story);
            let again = old.after(&story, ids::follow).after(&original, ids::follow);
            let shown = |it: &Version| -> Vec<_> {
                let entries = it.french.entries.iter().cloned();
                entries.map(|it| (it.context, it.translation, it.is_fuzzy)).collect()
            };
            assert!(shown(&again) == shown(&old), "{name}, seed {seed}");
        }
    }
}

#[test]
fn taking_twins_in_their_order_is_caught() {
    // A fresh id is made of the sequence, the words, and the rank among twins.
    assert!(tally(&originals(), named("pages added"), |_, _, _| ()).misplaced > 0);
}
