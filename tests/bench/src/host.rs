//! What a story costs the debug build of a Rust program.

use std::fs;
use std::path::Path;
use std::process::Command;

use fate_bench::Outcome;

use crate::building::replaced;
use crate::timing::{best_of, duration, figure, package, run, seconds};

/// The dependencies alone, from clean and on one core, so that the time is that of the processor.
pub fn table() -> Outcome<()> {
    let folder = tempfile::tempdir()?;
    let peer = "bladeink = \"2.1\"\nbladeink-compiler = \"2.1\"\n";
    let mut best = [f64::INFINITY; 2];
    for round in 0..2 {
        for (side, dependencies) in [&ours(), peer].into_iter().enumerate() {
            let host = folder.path().join(format!("{round}-{side}"));
            write_package(&host, dependencies, "fn main() {}\n")?;
            run(cargo(&host).arg("fetch"))?;
            let mut build = cargo(&host);
            // A registry's crates are never incremental, and ours come by path here.
            build.env("CARGO_INCREMENTAL", "0").args(["build", "--jobs", "1"]);
            best[side] = best[side].min(seconds(|| run(&mut build))?);
        }
    }
    println!(
        "\n| A host's dependencies | fatec | bladeink | fatec over bladeink |\n|---|---|---|---|"
    );
    let cells = [duration(best[0]), duration(best[1]), figure(best[0] / best[1])].join(" | ");
    println!("| a clean debug build, on one core | {cells} |");
    Ok(())
}

/// How long a host with `include_fate!` takes to build again, after an edit to the story's prose.
pub fn rebuild(folder: &Path, story: &str) -> Outcome<f64> {
    let main = "fate_macros::include_fate!(\"story.fate\");\nfn main() { Story::new(1).advance().ok(); }\n";
    write_package(folder, &ours(), main)?;
    let build = |story: &str| {
        fs::write(folder.join("story.fate"), story)?;
        seconds(|| run(cargo(folder).arg("build")))
    };
    build(story)?;
    best_of(3, |run| build(&replaced(story, "(option (", &format!("(option (edit\n{run} "))?))
}

fn ours() -> String {
    let line = |name| format!("{name} = {{ path = {:?} }}\n", package().join("../..").join(name));
    ["fate-macros", "fate-runtime"].map(line).concat()
}

fn write_package(folder: &Path, dependencies: &str, main: &str) -> Outcome<()> {
    let manifest = "[package]\nname = \"host\"\nedition = \"2024\"\n[dependencies]\n";
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("Cargo.toml"), [manifest, dependencies].concat())?;
    Ok(fs::write(folder.join("src/main.rs"), main)?)
}

fn cargo(folder: &Path) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(folder).env("CARGO_TARGET_DIR", "target");
    cargo
}
