//! The showcase, with many edits to its text at once. Where each byte went says which place is which.

use std::fs;

use fate_runtime::support::Random;
use fatec::compile::Checked;
use fatec::program::{Block, Entry, Stmt, StmtKind};
use fatec::source::{MemoryFiles, Span};

use crate::following::{check, follow};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/showcase");
const MAIN: &str = "main.fate";

/// Text to put in, at the start of a span.
type Insertion = (Span, String);

/// Of sequences and options, which take any number of statements.
fn each_open_block(story: &Checked, visit: &mut dyn FnMut(&Block)) {
    for sequence in story.program.iter().flat_map(|program| program.sequences.values()) {
        visit(&sequence.body);
        sequence.body.each_stmt(&mut |stmt| {
            let StmtKind::Choice(entries) = &stmt.kind else { return };
            for entry in entries {
                entry.each(&mut |entry| {
                    if let Entry::Offer(offer) = entry {
                        visit(&offer.body);
                    }
                });
            }
        });
    }
}

fn text(story: &Checked, span: Span) -> &str {
    &story.sources.file(span.file).text[span.start as usize..span.end as usize]
}

/// Each is made in front of a paragraph, or within it.
fn edit(
    story: &Checked,
    paragraph: &Stmt,
    block: &Block,
    random: &mut Random,
) -> Option<Insertion> {
    let (span, serial) = (paragraph.span, random.below(1_000_000));
    let lead = format!("( The line crackles, and call {serial} comes through. )");
    Some(match random.below(5) {
        0 => (span, lead),
        1 => (span, format!("{lead} (player_choice! (option (Continue) ( )))")),
        2 => {
            let earlier = block.stmts.iter().take_while(|it| it.id != paragraph.id);
            let choice = earlier.filter(|it| matches!(it.kind, StmtKind::Choice(_))).last()?;
            (span, format!("{lead} {}", text(story, choice.span)))
        }
        3 => (span, "( (set! surname surname) )".to_owned()),
        _ => {
            let words = text(story, span).split('(').next()?;
            let space = words.find(' ')? as u32;
            (Span { start: span.start + space, ..span }, " indeed".to_owned())
        }
    })
}

fn edits(story: &Checked, random: &mut Random) -> Vec<Insertion> {
    let mut all = Vec::new();
    each_open_block(story, &mut |block| {
        for stmt in &block.stmts {
            let made = match &stmt.kind {
                _ if random.below(3) > 0 => None,
                StmtKind::Paragraph(_) => edit(story, stmt, block, random),
                StmtKind::Choice(entries) => match &entries[random.below(entries.len())] {
                    Entry::Offer(it) => Some((it.span, "(option (Wait) You wait.)".to_owned())),
                    _ => None,
                },
                _ => None,
            };
            all.extend(made);
        }
    });
    all.sort_by_key(|(span, _)| (span.file.0, span.start));
    all
}

fn edited(story: &Checked, edits: &[Insertion]) -> MemoryFiles {
    let files = story.sources.files().iter().enumerate().map(|(index, file)| {
        let mut text = file.text.clone();
        for (span, new) in edits.iter().rev().filter(|edit| edit.0.file.0 as usize == index) {
            text.insert_str(span.start as usize, new);
        }
        (&file.name, text)
    });
    files.collect()
}

#[test]
fn every_place_is_found_again_or_refused_and_few_are_refused() {
    let files = fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap());
    let files = files.filter_map(|it| Some((it.file_name(), fs::read(it.path()).ok()?)));
    let old = check(&files.collect::<MemoryFiles>(), MAIN);
    let (mut places, mut resumed, mut made) = (0, 0, 0);
    for seed in 0..crate::places::seeds() {
        let edits = edits(&old, &mut Random::new(seed as u64));
        made += edits.len();
        for (was, found) in follow(&old, &check(&edited(&old, &edits), MAIN)) {
            let before =
                edits.iter().filter(|(at, _)| at.file == was.file && at.start <= was.start);
            let start = was.start + before.map(|(_, new)| new.len() as u32).sum::<u32>();
            let is_right = |found: Span| (found.file, found.start) == (was.file, start);
            assert!(found.is_none_or(is_right), "seed {seed}: {}", text(&old, was));
            places += 1;
            resumed += usize::from(found.is_some());
        }
    }
    println!("The showcase: {resumed} of {places} places resume, through {made} edits.");
    assert!(made > places / 10 && resumed * 100 >= places * 98);
}
