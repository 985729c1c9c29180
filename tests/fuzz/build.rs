//! Compiles the stories whose saves the `load` target reads.

use std::path::Path;
use std::{env, fs};

use fatec::compile::{Settings, check_file};
use fatec::generate::{Purpose, generate};
use fatec::load::Disk;

const STORIES: [&str; 7] = [
    "everything.fate",
    "../stories/conformance/choice_in_visits.fate",
    "../stories/conformance/ptr_across_choice.fate",
    "../stories/language/dict_everywhere.fate",
    "../stories/language/enum_everywhere.fate",
    "../stories/language/match_entry.fate",
    "../stories/language/once_entries.fate",
];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_LOAD").is_none() {
        return;
    }
    let (mut modules, mut rows) = (String::new(), String::new());
    for (index, path) in STORIES.into_iter().enumerate() {
        println!("cargo::rerun-if-changed={path}");
        let checked = check_file(&Disk, Path::new(path), &Settings::default()).expect(path);
        let program = checked.program.unwrap_or_else(|| panic!("{:?}", checked.diagnostics));
        let tokens = generate(&program, &checked.sources, Purpose::Embedded).tokens;
        modules += &format!("mod story_{index} {{ {tokens} }}\n");
        rows += &format!("Story::of::<story_{index}::Story>(),");
    }
    let path = Path::new(&env::var("OUT_DIR").expect("cargo sets it")).join("stories.rs");
    fs::write(path, format!("{modules} const STORIES: &[Story] = &[{rows}];")).expect("OUT_DIR");
}
