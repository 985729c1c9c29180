//! Compiles the code of some stories against the runtime.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::cache::{Cache, Claim};
use super::code::{Code, TABLES_FILE};
use super::crates::{self, Crate, Verdict};
use super::linking::Linking;
use super::log::Log;
use super::target::Target;
use super::toolchain::Toolchain;
use crate::cli::failure::{OrCannot, Result};

/// rustc recurses over long chains of `else if` and of operators.
const STACK_SIZE: usize = 256 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    /// For the shortest wait after an edit.
    Quick,
    Optimised,
}

impl Profile {
    pub fn flags(self, target: &Target) -> Vec<&'static str> {
        let common = ["--edition=2024", "--cap-lints=allow", "-Cpanic=abort"];
        let own: &[_] = match self {
            // The runtime is bitcode there, which only a whole optimisation turns into code.
            _ if *target == Target::Web => &[
                "--crate-type=cdylib",
                "-Copt-level=z",
                "-Clink-arg=--compress-relocations",
                "-Clto=fat",
                "-Ccodegen-units=1",
                "-Cstrip=symbols",
            ],
            Self::Quick => &[
                "-Copt-level=0",
                "-Cdebug-assertions=off",
                "-Cstrip=debuginfo",
                // Incremental builds default to 256, which costs a small story a third more.
                "-Ccodegen-units=16",
            ],
            Self::Optimised => &["-Copt-level=3", "-Cstrip=symbols"],
        };
        [&common, own].concat()
    }
}

pub struct Rustc<'a> {
    pub cache: &'a Cache,
    pub toolchain: &'a Toolchain,
    pub libraries: &'a Path,
    /// The compiled explorer, if the stories call it.
    pub explorer: Option<&'a Path>,
    pub profile: Profile,
    pub target: &'a Target,
    pub linking: &'a Linking,
    /// The entry that it works in, which keeps its incremental state from one edit to the next.
    pub work: &'a Path,
    pub claim: &'a Claim,
}

impl Rustc<'_> {
    /// The executable, in `self.work`.
    pub fn compile(&self, code: &Code<'_>, embedded: &[u8]) -> Result<PathBuf> {
        fs::write(self.work.join(TABLES_FILE), embedded).or_cannot("write", self.work)?;
        let had_state = self.state().exists();
        let mut outcome = self.attempt(code)?;
        if had_state && outcome.as_ref().is_err_and(|log| !log.was_stopped()) {
            // The state may be what is wrong. Damage to it can even crash rustc.
            let _ = fs::remove_dir_all(self.state());
            let _ = fs::remove_dir_all(crates::folder(self.work));
            outcome = self.attempt(code)?;
        }
        outcome.map(|()| self.executable()).map_err(|mut log| {
            log.add(&format!("The code is in {}", self.work.display()));
            log.into_failure(self.cache)
        })
    }

    fn is_incremental(&self) -> bool {
        self.profile == Profile::Quick && *self.target != Target::Web
    }

    fn attempt(&self, code: &Code<'_>) -> Result<Verdict> {
        let root = if self.is_incremental() && crates::is_worth_dividing(code) {
            let library = |library: &Crate| {
                let mut command = self.command(library)?;
                command.args(["--crate-type=rlib", "-Cembed-bitcode=no", "--out-dir"]);
                self.run(command.arg(crates::folder(self.work)))
            };
            match crates::prepare(code, self.work, &library)? {
                Ok(root) => root,
                Err(log) => return Ok(Err(log)),
            }
        } else {
            Crate { name: crates::ROOT.to_owned(), code: code.whole(), needs: Vec::new() }
        };
        self.run(self.command(&root)?.arg("-o").arg(self.executable()))
    }

    fn command(&self, Crate { name, code, needs }: &Crate) -> Result<Command> {
        let file = format!("{name}.rs");
        fs::write(self.work.join(&file), code).or_cannot("write", self.work)?;
        let mut command = self.toolchain.rustc();
        command.current_dir(self.work).env("RUST_MIN_STACK", STACK_SIZE.to_string());
        command.stdin(self.claim.share().or_cannot("lock", self.work)?);
        command.arg(file).args(self.profile.flags(self.target));
        command.args(self.linking.flags(self.toolchain)).args(self.toolchain.hide_paths(self.work));
        link(&mut command, self.libraries, &["fate_runtime"]);
        if let Some(explorer) = self.explorer {
            command.arg("--extern").arg(joined("fate_explorer=", explorer));
            link(&mut command, explorer.parent().unwrap_or(explorer), &[]);
        }
        if self.is_incremental() {
            let needs: Vec<_> = needs.iter().map(String::as_str).collect();
            link(&mut command, &crates::folder(self.work), &needs);
            command.arg(joined("-Cincremental=", &self.state()));
        }
        Ok(command)
    }

    fn run(&self, command: &mut Command) -> Result<Verdict> {
        let output = command.output().or_cannot("start", &self.toolchain.rustc)?;
        Ok(if output.status.success() { Ok(()) } else { Err(Log::of_rustc(&output)) })
    }

    fn state(&self) -> PathBuf {
        self.work.join("incremental")
    }

    fn executable(&self) -> PathBuf {
        self.work.join(self.target.executable("story"))
    }
}

/// Lets the crate that `rustc` compiles name `crates`, which are in the folder `libraries`.
pub fn link(rustc: &mut Command, libraries: &Path, crates: &[&str]) {
    rustc.arg("-L").arg(joined("dependency=", libraries));
    for name in crates {
        let files = ["rlib", "rmeta"].map(|kind| libraries.join(format!("lib{name}.{kind}")));
        for file in files.iter().filter(|file| file.exists()) {
            rustc.arg("--extern").arg(joined(&format!("{name}="), file));
        }
    }
}

fn joined(option: &str, path: &Path) -> OsString {
    let mut argument = OsString::from(option);
    argument.push(path);
    argument
}
