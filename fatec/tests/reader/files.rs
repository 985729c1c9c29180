use std::path::Path;

use fatec::load::{Disk, Loader, MemoryFiles};
use fatec::source::Span;

/// The name of the file that `story/main.fate` reaches by `path`, or the message and its hint.
fn resolve(names: &[&str], path: &str) -> String {
    let files: MemoryFiles = names.iter().chain(&["story/main.fate"]).map(|n| (n, "")).collect();
    let mut loader = Loader::new(&files, vec!["first".into(), "second".into()]);
    let file = loader.open("story/main.fate".as_ref()).expect("the file is in memory");
    match loader.resolve(Span { file, start: 0, end: 0 }, path) {
        Ok(found) => loader.sources.file(found).name.replace('\\', "/"),
        Err(error) => {
            format!("{}; {}", error.message, error.hint.map_or_else(String::new, |hint| hint.text))
        }
    }
}

#[test]
fn the_search_goes_from_beside_to_the_include_folders_to_the_working_folder() {
    let all = ["story/a.fate", "first/a.fate", "second/a.fate", "a.fate"];
    for first in 0..all.len() {
        assert_eq!(resolve(&all[first..], "a.fate"), all[first]);
    }
}

#[test]
fn paths_from_other_systems_work() {
    assert_eq!(resolve(&["story/act 1/a.fate"], r".\act 1\a.fate"), "story/act 1/a.fate");
    let (composed, decomposed) = ("\u{E9}t\u{E9}/\u{E0}.fate", "e\u{301}te\u{301}/a\u{300}.fate");
    assert_eq!(resolve(&[composed], decomposed), composed);
    assert_eq!(resolve(&[decomposed], composed), decomposed);
}

#[test]
fn a_missing_file_gets_the_nearest_name() {
    for typed in ["Acts/My_Inn.fate", "acts/my(sp)inn", "\"acts/my inn.fate\"", "act/my in.fate"] {
        let typed = typed.replace("(sp)", " ");
        assert_eq!(
            resolve(&["story/acts/my inn.fate"], &typed),
            format!("cannot find the file `{typed}`; did you mean `acts/my(sp)inn.fate`?")
        );
    }
    insta::assert_snapshot!(resolve(&[], "nowhere.fate"), @"cannot find the file `nowhere.fate`; it was looked for in `story`, then in `first`, then in `second`, then in the working folder");
}

#[test]
fn one_file_has_one_id() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut loader = Loader::new(&Disk, Vec::new());
    let file = loader.open(&folder.join("Cargo.toml")).unwrap();
    for path in ["./Cargo.toml", "src/../Cargo.toml", r"absent\..\Cargo.toml"] {
        assert_eq!(loader.resolve(Span { file, start: 0, end: 0 }, path), Ok(file));
    }
}

#[test]
fn a_folder_is_no_story() {
    let error = Loader::new(&Disk, Vec::new()).open(env!("CARGO_MANIFEST_DIR").as_ref());
    assert_eq!(error.unwrap_err().to_string(), "it is a folder, not a file");
}

#[cfg(unix)]
#[test]
fn a_device_is_no_story() {
    let error = Loader::new(&Disk, Vec::new()).open("/dev/null".as_ref());
    assert_eq!(error.unwrap_err().to_string(), "it is a device or a pipe, not a file");
}
