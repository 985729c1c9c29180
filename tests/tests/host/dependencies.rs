//! What a game has to build.

use std::process::Command;

fn crates(edges: &str) -> Vec<String> {
    let arguments =
        ["tree", "--locked", "--package", "example-inline", "--prefix", "none", "--edges", edges];
    let output = Command::new(env!("CARGO")).args(arguments).output().expect("cargo runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let tree = String::from_utf8_lossy(&output.stdout);
    let mut names: Vec<_> =
        tree.lines().filter_map(|line| Some(line.split_once(' ')?.0.to_owned())).collect();
    names.sort();
    names.dedup();
    names
}

#[test]
fn the_macros_bring_neither_the_command_line_nor_the_player() {
    let built = crates("normal,build");
    for heavy in ["clap", "lexopt", "console", "syn", "prettyplease"] {
        assert!(!built.iter().any(|name| name == heavy), "{heavy} is among {built:?}");
    }
}

#[test]
fn a_game_links_three_small_crates_beside_the_runtime() {
    assert_eq!(
        crates("normal,no-proc-macro"),
        ["example-inline", "fate-runtime", "libm", "oorandom", "triomphe"]
    );
}
