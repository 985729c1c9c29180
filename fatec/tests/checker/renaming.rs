//! Tests the index by renaming each symbol of whole stories at the places that it gives.
//!
//! The judge is the checker, without the index: the story must mean what it did before.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use fatec::compile::Checked;
use fatec::diagnostic::TextEdit;
use fatec::index::{Symbol, SymbolKind};
use fatec::program::{Expr, ExprKind, Program, StmtKind, TextPart};
use fatec::source::Span;

use crate::{compile, edited};

/// The root comes first.
type Story = Vec<(String, String)>;

#[test]
fn a_rename_keeps_the_meaning_and_needs_every_use() {
    let (mut renamed, mut dropped) = (0, 0);
    for story in stories() {
        let files = borrowed(&story);
        let checked = compile(&files);
        let before = meaning(&checked).unwrap_or_else(|| panic!("{:#?}", checked.diagnostics));
        let index = checked.index();
        for symbol in index.symbols().iter().filter(|it| can_be_renamed_alone(it, &checked)) {
            let name =
                if symbol.name.starts_with('_') { "_renamed" } else { "renamed_by_the_test" };
            let after = |uses: &[Span]| {
                let mut spans = [uses, &[symbol.span]].concat();
                spans.sort();
                let edits: Vec<_> = spans.iter().map(|&it| TextEdit::replace(it, name)).collect();
                let story = edited(&files, &checked.sources, &edits);
                meaning(&compile(
                    &story.iter().map(|(name, text)| (*name, &**text)).collect::<Vec<_>>(),
                ))
            };
            assert!(after(&symbol.uses).as_ref() == Some(&before), "{}: {symbol:?}", files[0].0);
            renamed += 1;
            if !symbol.uses.is_empty() {
                let mut uses = symbol.uses.clone();
                let left = uses.remove(renamed % uses.len());
                assert!(
                    after(&uses).as_ref() != Some(&before),
                    "{}: {symbol:?} {left:?}",
                    files[0].0
                );
                dropped += 1;
            }
        }
    }
    println!("{renamed} symbols renamed, {dropped} of them also with one use left out");
    assert!(dropped > 1000);
}

#[test]
fn every_name_is_found_at_its_place_and_in_its_scope() {
    for story in stories() {
        let index = compile(&borrowed(&story)).index();
        let is_rename = |used: &Span| {
            used.file.0 == 0
                && story[0].1[..used.start as usize]
                    .rsplit('(')
                    .next()
                    .is_some_and(|form| form.starts_with("declare_rename"))
        };
        for symbol in index.symbols() {
            for used in symbol.uses.iter().filter(|used| !is_rename(used)) {
                assert_eq!(
                    index.at(used.file, used.start),
                    Some((*used, symbol)),
                    "{}",
                    story[0].0
                );
                if symbol.scope.is_some() && used.file == symbol.span.file {
                    let locals = index.locals_at(used.file, used.start);
                    assert!(locals.contains(&symbol), "{}: {symbol:?} at {used:?}", story[0].0);
                }
            }
        }
    }
}

/// Misspells one word that opens a form or is a use, as a writer does while typing.
#[test]
fn one_mistake_makes_no_false_use_and_loses_few() {
    let uses = |checked: &Checked| -> HashSet<(Span, Span)> {
        let index = checked.index();
        // A misspelt path would renumber the files.
        let symbols = index.symbols().iter().filter(|it| it.kind != SymbolKind::File);
        symbols.flat_map(|it| it.uses.iter().map(|&used| (it.span, used))).collect()
    };
    let mut random = oorandom::Rand32::new(11);
    let (mut tried, mut whole) = (0, 0);
    for story in stories() {
        let mut files = borrowed(&story);
        let sound = compile(&files);
        let before = uses(&sound);
        let text = &story[0].1;
        // A misspelt declaration declares nothing, so its uses rightly go or change.
        let declares = |form: &str| {
            ["de", "type", "global", "extern", "local", "require", "include", "ignore"]
                .iter()
                .any(|head| form.starts_with(head))
        };
        let heads =
            text.match_indices('(').map(|(at, _)| at + 1).filter(|&at| !declares(&text[at..]));
        let used =
            before.iter().filter(|(_, used)| used.file.0 == 0).map(|(_, used)| used.start as usize);
        let mut places: Vec<_> =
            heads.chain(used).filter(|&at| text.as_bytes()[at].is_ascii_lowercase()).collect();
        places.sort();
        let damaged: Vec<_> = (0..places.len().min(8))
            .map(|_| places[random.rand_range(0..places.len() as u32) as usize])
            .map(|at| (at as u32, format!("{}q{}", &text[..at], &text[at + 1..])))
            .collect();
        for (at, text) in &damaged {
            files[0].1 = text;
            let checked = compile(&files);
            if checked.program.is_some() {
                continue;
            }
            let after = uses(&checked);
            // A string that is spelt like a variable has a warning. Only its form tells them apart.
            let is_name = |used: &Span| {
                before.iter().any(|(_, other)| other == used)
                    || sound
                        .diagnostics
                        .iter()
                        .any(|it| it.category == "bare_word" && it.span == *used)
            };
            let false_uses: Vec<_> = after.iter().filter(|(_, used)| !is_name(used)).collect();
            assert!(false_uses.is_empty(), "{} at {at}: {false_uses:?}", story[0].0);
            let mut lost = before.difference(&after);
            whole += usize::from(lost.all(|(_, used)| used.file.0 == 0 && used.start == *at));
            tried += 1;
        }
    }
    println!("every other use was kept in {whole} of {tried} stories");
    assert!(tried > 1000 && 100 * whole >= 90 * tried, "{whole} of {tried}");
}

/// Two structures with the same fields convert to each other, so their fields go together.
fn can_be_renamed_alone(symbol: &Symbol, checked: &Checked) -> bool {
    let structures = checked.partial().structs.values();
    let shapes = structures.map(|it| {
        let mut names: Vec<_> = it.fields.iter().map(|field| &field.name).collect();
        names.sort();
        names
    });
    let shapes: Vec<_> = shapes.filter(|names| names.contains(&&symbol.name)).collect();
    let has_twin = (1..shapes.len()).any(|index| shapes[..index].contains(&shapes[index]));
    symbol.kind != SymbolKind::File && !(symbol.kind == SymbolKind::Field && has_twin)
}

/// All of a sound story that has no name in it: its prose, its strings, its types, and which
/// variable each expression reads. Also its warnings, but for those about a string that is spelt
/// like a variable.
fn meaning(checked: &Checked) -> Option<Vec<String>> {
    let program: &Program = checked.program.as_ref()?;
    let warnings = checked.diagnostics.iter().map(|each| each.category);
    let mut parts: Vec<_> = warnings.filter(|&it| it != "bare_word").map(String::from).collect();
    let prose = |text: &[TextPart]| -> String {
        text.iter()
            .map(|part| if let TextPart::Prose(words) = part { words } else { "_" })
            .collect()
    };
    program.each_expr(&mut |Expr { kind, ty, .. }| {
        let detail = match kind {
            ExprKind::String(_) | ExprKind::Global(_) | ExprKind::Local(_) => format!("{kind:?}"),
            ExprKind::Text(text) => prose(text),
            ExprKind::Field(_, index) | ExprKind::Variant(index, _) => index.to_string(),
            _ => format!("{:?}", std::mem::discriminant(kind)),
        };
        parts.push(format!("{detail} {ty:?}"));
    });
    for sequence in program.sequences.values() {
        sequence.body.each_stmt(&mut |stmt| {
            parts.push(match &stmt.kind {
                StmtKind::Paragraph(text) => prose(text),
                other => format!("{:?}", std::mem::discriminant(other)),
            });
        });
    }
    Some(parts)
}

fn borrowed(story: &Story) -> Vec<(&str, &str)> {
    story.iter().map(|(name, text)| (&**name, &**text)).collect()
}

fn stories() -> Vec<Story> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let mut stories = vec![vec![
        ("every_kind.fate".into(), include_str!("every_kind.fate").into()),
        ("empty.fate".into(), "(fate_version 1)".into()),
    ]];
    for folder in ["examples/showcase", "tests/stories/conformance", "tests/stories/language"] {
        let mut files = Story::new();
        collect(&root.join(folder), "", &mut files);
        for (name, text) in &files {
            let has_transcript = root.join(folder).join(name).with_extension("transcript").exists();
            if has_transcript || name == "main.fate" {
                let loads = text.contains("(require ") || text.contains("(include ");
                let others = files.iter().filter(|(other, _)| loads && other != name);
                stories.push(
                    [(name.clone(), text.clone())].into_iter().chain(others.cloned()).collect(),
                );
            }
        }
    }
    stories
}

fn collect(folder: &Path, prefix: &str, files: &mut Story) {
    let entries = fs::read_dir(folder).expect("the folder can be read").flatten();
    let mut names: Vec<_> =
        entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.sort();
    for name in names {
        let path = folder.join(&name);
        if path.is_dir() {
            collect(&path, &format!("{prefix}{name}/"), files);
        } else if name.ends_with(".fate")
            && let Ok(text) = fs::read_to_string(&path)
        {
            let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
            files.push((format!("{prefix}{name}"), text));
        }
    }
}
