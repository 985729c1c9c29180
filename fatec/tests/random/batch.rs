//! Compiles many stories into one program, and compares what two builds of it play.

use std::path::{Path, PathBuf};
use std::process::{self, Command, Output};
use std::{env, fmt, fs};

use fatec::compile::{self, Checked, Settings};
use fatec::diagnostic::{self, Format};
use fatec::generate::{Purpose, generate};
use fatec::load::MemoryFiles;

use crate::writer;

#[derive(Default)]
pub struct Tally {
    pub stories: usize,
    pub failures: usize,
    pub plays: usize,
    pub ended: usize,
}

impl Tally {
    fn fail(&mut self, seed: u64, reason: &str) {
        self.failures += 1;
        println!("FAILED {}\n{reason}", keep(seed).display());
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { stories, failures, plays, ended } = self;
        write!(f, "{stories} stories, {failures} failed; {ended} of {plays} plays reached the end")
    }
}

fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("random")
}

/// Leaves the story where a person can look at it.
fn keep(seed: u64) -> PathBuf {
    let path = scratch().join(format!("story_{seed}.fate"));
    write(&path, writer::story(seed));
    path
}

fn write(path: &Path, contents: impl AsRef<[u8]>) {
    fs::create_dir_all(path.parent().expect("a file is in a folder")).expect("a scratch folder");
    fs::write(path, contents).expect("a scratch file");
}

fn output_of(command: &mut Command) -> Result<String, String> {
    let Output { status, stdout, stderr } = command.output().expect("the command starts");
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    if status.success() { Ok(text(&stdout)) } else { Err(text(&stderr)) }
}

pub fn check(seed: u64) -> Result<Checked, String> {
    let name = format!("story_{seed}.fate");
    let files: MemoryFiles = [(&name, writer::story(seed))].into_iter().collect();
    let checked = compile::check_file(&files, Path::new(&name), &Settings::default());
    let checked = checked.expect("the story is in memory");
    match checked.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        None => Ok(checked),
        Some(error) => {
            keep(seed);
            Err(diagnostic::render(error, &checked.sources, Format::Short))
        }
    }
}

/// The ways in which each story is compiled.
pub struct Builds(Vec<Build>);

struct Build {
    name: &'static str,
    edition: &'static str,
    /// `None` stops before machine code.
    opt_level: Option<u8>,
    /// Gives a story another [`Purpose`] in each build.
    turn: u64,
    /// Where `libfate_runtime.rlib` is.
    runtime: PathBuf,
}

impl Builds {
    pub fn checking() -> Self {
        let runtime = runtime("debug");
        Self(vec![Build { name: "check", edition: "2024", opt_level: None, turn: 2, runtime }])
    }

    pub fn playing(opt_level: u8) -> Self {
        let build = |name, edition, opt_level, turn| Build {
            name,
            edition,
            opt_level: Some(opt_level),
            turn,
            runtime: runtime(name),
        };
        Self(vec![build("debug", "2021", 0, 0), build("release", "2024", opt_level, 1)])
    }

    pub fn run(&self, seeds: &[u64], tally: &mut Tally) {
        tally.stories += seeds.len();
        let accept = |&seed: &u64| {
            check(seed)
                .map(|checked| (seed, checked))
                .map_err(|error| tally.fail(seed, &error))
                .ok()
        };
        let mut stories: Vec<_> = seeds.iter().filter_map(accept).collect();
        let programs: Vec<_> =
            self.0.iter().map(|build| build.compile(&mut stories, tally)).collect();
        if let [debug, release] = &programs[..] {
            for (seed, _) in &stories {
                match compare(debug, release, *seed) {
                    Ok(transcript) => {
                        tally.plays += transcript.lines().filter(|line| *line == "start").count();
                        tally.ended += transcript.lines().filter(|line| *line == "end").count();
                    }
                    Err(reason) => tally.fail(*seed, &reason),
                }
            }
        }
        for folder in programs.iter().filter_map(|program| program.parent()) {
            fs::remove_dir_all(folder).expect("the scratch folder is ours");
        }
    }
}

fn compare(debug: &Path, release: &Path, seed: u64) -> Result<String, String> {
    let play = |program| output_of(Command::new(program).arg(seed.to_string()));
    let (debug, release) = (play(debug)?, play(release)?);
    if debug == release { Ok(debug) } else { Err(format!("debug:\n{debug}optimised:\n{release}")) }
}

/// Builds the runtime in the profile that has this folder.
fn runtime(profile_folder: &str) -> PathBuf {
    let target = scratch().join("runtime");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--offline", "--package", "fate-runtime", "--target-dir"]).arg(&target);
    cargo.args((profile_folder == "release").then_some("--release"));
    output_of(cargo.current_dir(env!("CARGO_MANIFEST_DIR")))
        .unwrap_or_else(|error| panic!("{error}"));
    target.join(profile_folder)
}

impl Build {
    /// Returns the program. The stories that rustc refuses are reported and dropped.
    fn compile(&self, stories: &mut Vec<(u64, Checked)>, tally: &mut Tally) -> PathBuf {
        let folder = scratch().join(format!("{}-{}", self.name, process::id()));
        let program = folder.join(format!("stories{}", env::consts::EXE_SUFFIX));
        loop {
            write(&folder.join("main.rs"), self.sources(stories, &folder));
            let Err(errors) = output_of(self.rustc(&folder).arg("-o").arg(&program)) else {
                return program;
            };
            let count = stories.len();
            stories.retain(|(seed, _)| {
                let file = format!("story_{seed}.rs:");
                let own: Vec<_> = errors.lines().filter(|line| line.starts_with(&file)).collect();
                if !own.is_empty() {
                    tally.fail(*seed, &own.join("\n"));
                }
                own.is_empty()
            });
            assert!(stories.len() < count, "in {}:\n{errors}", folder.display());
        }
    }

    /// Writes a module for each story, and returns the crate's root.
    fn sources(&self, stories: &[(u64, Checked)], folder: &Path) -> String {
        let (mut modules, mut arms) = (String::new(), String::new());
        for (seed, Checked { program, sources, .. }) in stories {
            let program = program.as_ref().expect("the story was accepted");
            let purposes = [Purpose::Readable, Purpose::Embedded, Purpose::Player];
            let purpose = purposes[((seed + self.turn) % 3) as usize];
            let (generated, name) = (generate(program, sources, purpose), format!("story_{seed}"));
            let code = match purpose {
                Purpose::Readable => generated.format(),
                _ => generated.tokens.to_string(),
            };
            write(&folder.join(format!("{name}.rs")), code);
            modules += &format!("mod {name};\n");
            if program.host_calls.is_empty() {
                arms += &format!("{seed} => {{\n");
                if purpose == Purpose::Player {
                    write(&folder.join(&name), &generated.tables);
                    arms += &format!("{name}::supply_tables(include_bytes!({name:?}));\n");
                }
                arms += &format!("driver::play::<{name}::Story>();\n}}\n");
            }
        }
        write(&folder.join("driver.rs"), include_str!("driver.rs"));
        format!(
            "#![deny(warnings)]\n#[allow(dead_code)]\nmod driver;\n{modules}
            fn main() {{ match driver::story_asked_for() {{ {arms} _ => {{}} }} }}"
        )
    }

    fn rustc(&self, folder: &Path) -> Command {
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
        let runtime = self.runtime.display();
        rustc.current_dir(folder).args([
            "main.rs",
            "--error-format=short",
            "--edition",
            self.edition,
        ]);
        rustc.arg(format!("--extern=fate_runtime={runtime}/libfate_runtime.rlib"));
        rustc.arg(format!("-Ldependency={runtime}/deps"));
        match self.opt_level {
            None => rustc.arg("--emit=metadata"),
            Some(level) => rustc.args([&format!("-Copt-level={level}"), "-Ccodegen-units=1"]),
        };
        rustc
    }
}
