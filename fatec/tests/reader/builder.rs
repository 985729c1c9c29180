use std::fs;
use std::path::{Path, PathBuf};

use fatec::Builder;

/// A folder of its own that holds `main.fate`, and `shared/purse.fate` for it to require.
fn project(name: &str, story: &str) -> (Builder, PathBuf) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("builder").join(name);
    let write = |path: &str, text: &str| {
        fs::write(folder.join(path), format!("(fate_version 1)\n{text}")).expect("it is writable");
    };
    fs::create_dir_all(folder.join("shared")).expect("it is writable");
    write("shared/purse.fate", "(global int gold 20)");
    write("main.fate", &format!("(require purse.fate)\n{story}"));
    let builder = Builder::new(folder.join("main.fate")).include_dir(folder.join("shared"));
    (builder.output(folder.join("out/story.rs")), folder)
}

#[test]
fn it_writes_the_story_and_what_only_a_host_uses_is_no_warning() {
    let (builder, folder) = project("plain", "(define_sequence greet () Hello.)");
    assert_eq!(builder.strict(true).compile().unwrap(), folder.join("out/story.rs"));
    assert!(fs::read_to_string(folder.join("out/story.rs")).unwrap().contains("start_greet"));
}

#[test]
fn mistakes_are_readable_when_main_returns_them() {
    let error = format!("{:?}", project("mistaken", "(set! glod 1)").0.compile().unwrap_err());
    assert!(error.contains("main.fate:3:7\n") && error.contains("3 | (set! glod 1)"), "{error}");
}

#[test]
fn warnings_fail_a_strict_build_unless_tolerated() {
    let builder = project("strict", "(end!) Never shown.").0.strict(true);
    assert!(builder.compile().is_err());
    assert!(builder.clone().tolerate("unreachable").compile().is_ok());
    assert!(builder.clone().silence("unreachable").compile().is_ok());
    let error = builder.silence("unreachabel").compile().unwrap_err().to_string();
    assert!(error.starts_with("`unreachabel` is none of the categories"), "{error}");
}

#[test]
fn it_never_overwrites_the_story() {
    let (builder, folder) = project("overwrite", "Hello.");
    let error = builder.output(folder.join("shared/purse.fate")).compile().unwrap_err();
    assert!(error.to_string().ends_with("it is a file of the story"), "{error}");
}
