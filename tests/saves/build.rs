//! Compiles the stories in `stories` and `patches`, and random ones with their edited versions.

#[allow(dead_code, reason = "the tests use other parts")]
mod edits;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use fatec::compile::{Settings, check_file};
use fatec::diagnostic::{Format, render};
use fatec::generate::{Purpose, generate};
use fatec::source::{Disk, Files};

const START: &str = "fate_runtime::player::session::Start";

fn main() {
    let mut code = String::new();
    for (name, path) in entries("stories") {
        code += &module(&name, &Disk, &path);
    }

    let mut table = String::new();
    for (name, folder) in entries("patches") {
        let [old, new] = ["old", "new"].map(|version| {
            let name = format!("{name}_{version}");
            code += &module(&name, &Disk, &folder.join(version).with_extension("fate"));
            start(&name)
        });
        let _ = write!(table, "({name:?}, [{old} {new}]),");
    }
    let _ = writeln!(code, "pub static PATCHES: &[(&str, [{START}; 2])] = &[{table}];");

    let (families, edits) = edits::compiled();
    let mut table = String::new();
    for seed in 0..families {
        let family = edits::family(seed, edits);
        table += "&[";
        let edited = family.edited.iter().map(|edited| &edited.1);
        for (rank, story) in [&family.original].into_iter().chain(edited).enumerate() {
            let name = format!("random_{seed}_{rank}");
            let files = edits::render::render(story).files();
            code += &module(&name, &files, edits::render::MAIN_FILE.as_ref());
            table += &start(&name);
        }
        table += "],\n";
    }
    let _ = writeln!(code, "pub static FAMILIES: &[&[{START}]] = &[{table}];");
    let path = Path::new(&env::var_os("OUT_DIR").expect("cargo sets it")).join("saves.rs");
    fs::write(path, code).expect("OUT_DIR can be written to");
}

/// With their names, less any extension.
fn entries(folder: &str) -> Vec<(String, PathBuf)> {
    println!("cargo::rerun-if-changed={folder}");
    let paths = fs::read_dir(folder).expect("a folder").flatten().map(|entry| entry.path());
    let name = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let mut entries: Vec<_> = paths.map(|path| (name(&path), path)).collect();
    entries.sort();
    entries
}

fn start(module: &str) -> String {
    format!("fate_runtime::player::session::start::<{module}::Story>,")
}

fn module(name: &str, files: &dyn Files, path: &Path) -> String {
    let checked = check_file(files, path, &Settings::default()).expect("the story can be read");
    let Some(program) = &checked.program else {
        let errors =
            checked.diagnostics.iter().map(|it| render(it, &checked.sources, Format::Human));
        return format!("compile_error!({:?});", errors.collect::<Vec<_>>().join("\n"));
    };
    format!(
        "pub mod {name} {{ {} }}\n",
        generate(program, &checked.sources, Purpose::Embedded).tokens
    )
}
