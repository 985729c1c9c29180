//! Compiles the stories whose saves the `load` target reads.

use std::path::Path;
use std::{env, fs};

use fatec::compile::{Settings, check_file};
use fatec::generate::{Purpose, generate};
use fatec::load::Disk;
use fatec::lower::{self, lower};
use fatec::lowered::Start;
use fatec::program::{Program, Type};

const STORIES: [&str; 9] = [
    "everything.fate",
    "late_globals.fate",
    "../stories/conformance/choice_in_visits.fate",
    "../stories/conformance/ptr_across_choice.fate",
    "../stories/language/dict_everywhere.fate",
    "../stories/language/enum_everywhere.fate",
    "../stories/language/match_entry.fate",
    "../stories/language/once_entries.fate",
    "../saves/stories/fair.fate",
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
        modules += &format!("game!(story_{index}, [{}]);\n", starts(&program).join(","));
        let story = format!("story_{index}::Story");
        rows += &format!("Story {{ resume: resume::<{story}>, saves: saves::<{story}> }},");
    }
    let path = Path::new(&env::var("OUT_DIR").expect("cargo sets it")).join("stories.rs");
    fs::write(path, format!("{modules} const STORIES: &[Story] = &[{rows}];")).expect("OUT_DIR");
}

/// A call of each `start_` method.
fn starts(program: &Program) -> Vec<String> {
    let for_host = lower::Settings { for_host: true, ..Default::default() };
    let interface = lower(program, &for_host).interface.expect("it is for a host");
    let argument = |(_, ty): &(String, Type)| match ty {
        Type::String | Type::Text => "\"word\"",
        _ => "Default::default()",
    };
    let call = |start: &Start| {
        let arguments: Vec<_> = start.parameters.iter().map(argument).collect();
        format!("{}({})", start.method, arguments.join(","))
    };
    interface.starts.iter().map(call).collect()
}
