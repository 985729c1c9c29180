//! The Rust that `fatec emit` prints.

#![cfg(feature = "format")]

use std::path::Path;

use fatec::compile::{Settings, check_file};
use fatec::generate::{Generated, Purpose, generate};
use fatec::load::MemoryFiles;

const DIALOGUE: &str = include_str!("stories/dialogue.fate");
const DATA: &str = include_str!("stories/data.fate");

fn generated(source: &str, purpose: Purpose) -> Generated {
    let files: MemoryFiles = [("story.fate", source)].into_iter().collect();
    let checked =
        check_file(&files, Path::new("story.fate"), &Settings::default()).expect("a file");
    generate(&checked.program.expect("a good story"), &checked.sources, purpose)
}

/// Without the line of the outline, whose bytes the tests of saves look after.
fn emitted(source: &str) -> String {
    let code = generated(source, Purpose::Readable).format();
    code.lines()
        .filter(|line| !line.trim_start().starts_with("outline: b"))
        .map(|line| format!("{line}\n"))
        .collect()
}

#[test]
fn dialogue() {
    insta::assert_snapshot!(emitted(DIALOGUE));
}

#[test]
fn data() {
    insta::assert_snapshot!(emitted(DATA));
}

#[test]
fn every_run_gives_the_same_code() {
    for source in [DIALOGUE, DATA] {
        let [first, second] = [(); 2].map(|()| generated(source, Purpose::Readable).format());
        assert_eq!(first, second);
    }
}

#[test]
fn an_edit_to_prose_changes_only_the_tables() {
    let edited = DIALOGUE
        .replace("are open", "are\nall shut")
        .replace("(var trader) asks", "Old (var trader) wants");
    let [before, after] = [DIALOGUE, &edited].map(|source| generated(source, Purpose::Player));
    assert_eq!(before.tokens.to_string(), after.tokens.to_string());
    assert_ne!(before.tables, after.tables);
}

#[test]
fn prose_never_becomes_code() {
    let prose = "\"}; */ panic!{} // \\ \u{202e}note!(lp)0(rp);(n)fn";
    let code = generated(&format!("(fate_version 1) {prose}"), Purpose::Readable).format();
    let items = |code: &str| syn::parse_file(code).expect("Rust").items.len();
    assert_eq!(items(&code), items(&generated("(fate_version 1) Hi", Purpose::Readable).format()));
    assert!(code.contains(r#"// ""}; */ panic!{} // \ \u{202e}note!(0);\nfn""#), "{code}");
    assert!(!code.contains('\u{202e}'));
}
