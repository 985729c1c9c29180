//! Compiles many stories into one program.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::OnceLock;
use std::{env, fs};

use fatec::compile::{self, Checked, Settings};
use fatec::diagnostic::{self, Format};
use fatec::generate::{Purpose, generate, scene_group};
use fatec::load::MemoryFiles;

/// One way to compile a story.
pub struct Build {
    pub name: &'static str,
    pub edition: &'static str,
    pub opt_level: u8,
    /// Gives a story another [`Purpose`] in each build.
    pub turn: u64,
    /// Whether it saves and loads at every step, with a debug runtime. That is much to compile.
    pub saves: bool,
}

/// A story as Rust.
pub struct Module {
    pub seed: u64,
    code: String,
    /// The arm that plays it, unless it needs a host.
    arm: String,
    tables: Vec<u8>,
}

pub fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("random")
}

pub fn write(path: &Path, contents: impl AsRef<[u8]>) {
    fs::create_dir_all(path.parent().expect("a file is in a folder")).expect("a scratch folder");
    fs::write(path, contents).expect("a scratch file");
}

pub fn output_of(command: &mut Command) -> Result<String, String> {
    let Output { status, stdout, stderr } = command.output().expect("the command starts");
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    if status.success() { Ok(text(&stdout)) } else { Err(format!("{}{status}", text(&stderr))) }
}

pub fn check(seed: u64, source: &str) -> Result<Checked, String> {
    let name = format!("story_{seed}.fate");
    let files: MemoryFiles = [(&name, source.to_owned())].into_iter().collect();
    let checked = compile::check_file(&files, Path::new(&name), &Settings::default());
    let checked = checked.expect("the story is in memory");
    match checked.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        None => Ok(checked),
        Some(error) => Err(diagnostic::render(error, &checked.sources, Format::Short)),
    }
}

pub fn needs_host(checked: &Checked) -> bool {
    checked.program.as_ref().is_some_and(|program| !program.host_calls.is_empty())
}

/// Builds the runtime in the profile that has this folder.
fn build_runtime(profile_folder: &str) -> PathBuf {
    let target = scratch().join("runtime");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--offline", "--package", "fate-runtime", "--target-dir"]).arg(&target);
    cargo.args((profile_folder == "release").then_some("--release"));
    output_of(cargo.current_dir(env!("CARGO_MANIFEST_DIR")))
        .unwrap_or_else(|error| panic!("{error}"));
    target.join(profile_folder)
}

impl Build {
    pub fn module(&self, seed: u64, checked: &Checked) -> Module {
        let program = checked.program.as_ref().expect("the story was accepted");
        let purposes = [Purpose::Readable, Purpose::Embedded, Purpose::Player];
        let purpose = purposes[((seed + self.turn) % 3) as usize];
        let generated = generate(program, &checked.sources, purpose);
        let code = match purpose {
            Purpose::Readable => generated.format(),
            Purpose::Embedded => generated.tokens.to_string(),
            Purpose::Player => {
                generated.tokens.to_string() + &scene_group("all", "super", &generated.scenes)
            }
        };
        let name = format!("story_{seed}");
        let mut play = format!("driver::play::<{name}::Story>();");
        if purpose == Purpose::Player {
            play =
                format!("{name}::supply(include_bytes!({name:?}), &[{name}::all::SCENES]); {play}");
        }
        let arm =
            if needs_host(checked) { String::new() } else { format!("{seed} => {{ {play} }}\n") };
        Module { seed, code, arm, tables: generated.tables }
    }

    /// Gives the program, which it leaves in `folder`, and rustc's complaints about each story
    /// that is not in it.
    pub fn link(&self, mut modules: Vec<Module>, folder: &Path) -> (PathBuf, Vec<(u64, String)>) {
        let program = folder.join(format!("stories{}", env::consts::EXE_SUFFIX));
        let mut refusals = Vec::new();
        loop {
            write_crate(&modules, folder);
            let Err(errors) = output_of(self.rustc(folder).arg("-o").arg(&program)) else {
                return (program, refusals);
            };
            let count = modules.len();
            modules.retain(|Module { seed, .. }| {
                let file = format!("story_{seed}.rs:");
                let own: Vec<_> = errors.lines().filter(|line| line.starts_with(&file)).collect();
                if !own.is_empty() {
                    refusals.push((*seed, own.join("\n")));
                }
                own.is_empty()
            });
            assert!(modules.len() < count, "in {}:\n{errors}", folder.display());
        }
    }

    fn rustc(&self, folder: &Path) -> Command {
        static RUNTIMES: [OnceLock<PathBuf>; 2] = [const { OnceLock::new() }; 2];
        let profile = usize::from(self.saves);
        let runtime =
            RUNTIMES[profile].get_or_init(|| build_runtime(["release", "debug"][profile]));
        let runtime = runtime.display();
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.current_dir(folder).args(["main.rs", "--error-format=short", "-Ccodegen-units=1"]);
        rustc.args(["--edition", self.edition, &format!("-Copt-level={}", self.opt_level)]);
        rustc.arg(format!("--extern=fate_runtime={runtime}/libfate_runtime.rlib"));
        rustc.arg(format!("-Ldependency={runtime}/deps"));
        // Unwinding and the standard library's checks are a fifth of rustc's time, so one build has them.
        let quick = ["-Cpanic=abort", "-Cdebug-assertions=off", "-Cstrip=debuginfo"];
        rustc.args(if self.saves { &["--cfg=saves"][..] } else { &quick });
        rustc
    }
}

fn write_crate(modules: &[Module], folder: &Path) {
    let (mut items, mut arms) = (String::new(), String::new());
    for Module { seed, code, arm, tables } in modules {
        write(&folder.join(format!("story_{seed}.rs")), code);
        write(&folder.join(format!("story_{seed}")), tables);
        items += &format!("mod story_{seed};\n");
        arms += arm;
    }
    write(&folder.join("driver.rs"), include_str!("driver.rs"));
    write(&folder.join("log.rs"), include_str!("log.rs"));
    let root = format!(
        "#![deny(warnings)]\n#[allow(dead_code)]\nmod driver;\n#[allow(dead_code)]\nmod log;\n{items}
        fn main() {{ match driver::story_asked_for() {{ {arms} _ => {{}} }} }}"
    );
    write(&folder.join("main.rs"), root);
}
