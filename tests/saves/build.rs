//! Compiles the stories in `stories`, and random ones with their edited versions.

#[allow(dead_code, reason = "the tests use other parts")]
mod edits;

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use fatec::compile::{Settings, check_file};
use fatec::diagnostic::{Format, render};
use fatec::generate::{Purpose, generate};
use fatec::source::{Disk, Files};

const STORIES: &str = "stories";

fn main() {
    println!("cargo::rerun-if-changed={STORIES}");
    let mut code = String::new();
    let mut paths: Vec<_> =
        fs::read_dir(STORIES).into_iter().flatten().flatten().map(|it| it.path()).collect();
    paths.sort();
    for path in paths {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        code += &module(&name, &Disk, &path);
    }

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
            let _ = write!(table, "fate_runtime::player::session::start::<{name}::Story>,");
        }
        table += "],\n";
    }
    let _ = writeln!(
        code,
        "pub static FAMILIES: &[&[fate_runtime::player::session::Start]] = &[{table}];"
    );
    let path = Path::new(&env::var_os("OUT_DIR").expect("cargo sets it")).join("saves.rs");
    fs::write(path, code).expect("OUT_DIR can be written to");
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
