//! Each story in reject/ marks its one mistake with `;; error: WORD`.

use std::fs;

use fatec::check::Version;

use crate::fixes::assert_fixes_work;

#[test]
fn each_story_has_its_marked_error_and_no_other() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/checker/reject");
    let paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let story = fs::read_to_string(&path).unwrap();
        let mark = |(index, line): (usize, &str)| {
            Some((index + 1, line.split_once(";; error: ")?.1.trim().to_owned()))
        };
        let (line, word) = story.lines().enumerate().find_map(mark).unwrap();
        let checked = crate::check_story(&story);
        let errors: Vec<_> = checked.diagnostics.iter().filter(|each| each.is_error()).collect();
        let [error] = errors[..] else { panic!("{path:?}: {errors:?}") };
        assert_eq!(checked.sources.locate(error.span).line as usize, line, "{path:?}");
        assert!(error.message.contains(&word), "{path:?}: {}", error.message);
        assert_fixes_work(&[("story.fate", &story)], Version::Optional, &checked);
    }
}

#[test]
fn each_story_still_gives_a_host_its_interface() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/checker/reject");
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path().display().to_string();
        let code = fatec::embed::include_fate(format!("{path:?}").parse().unwrap()).to_string();
        assert!(code.contains("compile_error") && code.contains("pub struct Story"), "{path}");
    }
}

#[test]
fn a_derive_must_name_a_trait_and_types_that_can_have_it() {
    for (derive, word) in [
        ("serde::fn", "not the path"),
        ("Hash int", "only a structure"),
        ("Hash #link", "holds a pointer"),
    ] {
        let story = format!("(declare_structure #link ((ptr int) to)) (declare_derive {derive})");
        let checked = crate::check_story(&story);
        assert!(matches!(checked.errors()[..], [error] if error.contains(word)), "{derive}");
    }
}
