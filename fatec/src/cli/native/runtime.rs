//! Has cargo build the runtime, once for each toolchain. Stories then need only rustc.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use fate_runtime::source;
use serde_json::Value;

use super::cache::{Cache, Claim, Key};
use super::log::Log;
use super::progress::Progress;
use super::toolchain::Toolchain;
use crate::cli::failure::{Failure, OrCannot, Result};

const LIBRARIES: &str = "libraries";
/// The libraries that rustc is given by name: the runtime, and the explorer's one other dependency.
const NAMED: [&str; 2] = ["fate_runtime", "jzon"];
/// Every setting is spelt out: the user's own `release` profile would fill any gap.
const MANIFEST: &str = r#"[package]
name = "fatec-dependencies"
edition = "2024"

[lib]
path = "lib.rs"

[dependencies]
fate-runtime = { path = "fate-runtime", features = ["player"] }

[workspace]
exclude = ["fate-runtime"]

[profile.fatec]
inherits = "release"
opt-level = 3
debug = false
debug-assertions = false
overflow-checks = false
lto = false
panic = "abort"
codegen-units = 16
"#;

pub fn key() -> Key {
    Key::of(&(MANIFEST, source::LOCK, source::FILES))
}

/// The folder of the compiled runtime and its dependencies, built if need be.
pub fn libraries(cache: &Cache, toolchain: &Toolchain) -> Result<PathBuf> {
    let entry = cache.entry("runtime", Key::of(&(key(), toolchain.key())))?;
    let libraries = entry.join(LIBRARIES);
    if libraries.exists() {
        return Ok(libraries);
    }
    // Shared, so that another version of the runtime does not build the dependencies again.
    let project = cache.entry("cargo", toolchain.key())?;
    let claim = Claim::on(&project)?;
    if libraries.exists() {
        return Ok(libraries);
    }

    let progress = Progress::start("Preparing", "the runtime, which is done only once");
    let cargo = Cargo { cache, toolchain, project: &project, claim };
    fetch(&cargo, &progress)?;
    let artifacts = cargo.build(&progress);
    cache.count(&project);
    collect(&artifacts?, &libraries).or_cannot("write", &libraries)?;
    cache.count(&entry);
    Ok(libraries)
}

/// Uses the network only if a crate has never been downloaded.
fn fetch(cargo: &Cargo, progress: &Progress) -> Result<()> {
    write(cargo.project).or_cannot("write", cargo.project)?;
    if cargo.succeeds(cargo.command("fetch")?.arg("--offline"))? {
        return Ok(());
    }
    progress.step("Downloading", "the crates that the runtime uses");
    if cargo.succeeds(&mut cargo.command("fetch")?)? {
        return Ok(());
    }
    Err(Failure::System(format!(
        "cargo could not download the crates that stories are built with\n\
         The first build needs the network. What cargo said is in {}",
        cargo.log().keep(cargo.cache)?.display()
    )))
}

/// cargo takes from our lock file the versions that it needs, and drops the rest.
fn write(project: &Path) -> io::Result<()> {
    fs::write(project.join("Cargo.toml"), MANIFEST)?;
    fs::write(project.join("Cargo.lock"), source::LOCK)?;
    fs::write(project.join("lib.rs"), "")?;
    let runtime = project.join("fate-runtime");
    remove_if_there(&runtime)?;
    for (name, contents) in source::FILES {
        let path = runtime.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&runtime))?;
        fs::write(path, contents)?;
    }
    Ok(())
}

struct Cargo<'a> {
    cache: &'a Cache,
    toolchain: &'a Toolchain,
    project: &'a Path,
    claim: Claim,
}

impl Cargo<'_> {
    fn command(&self, subcommand: &str) -> Result<Command> {
        let mut command = self.toolchain.cargo(&self.project.join("target"));
        command.arg(subcommand).arg("--manifest-path").arg(self.project.join("Cargo.toml"));
        command.args(["--target", self.toolchain.host()]);
        command.stdin(self.claim.share().or_cannot("lock", self.project)?).stdout(Stdio::null());
        command.stderr(File::create(self.log_path()).or_cannot("write", self.project)?);
        Ok(command)
    }

    fn succeeds(&self, command: &mut Command) -> Result<bool> {
        Ok(command.status().or_cannot("start", Path::new("cargo"))?.success())
    }

    /// The files of the libraries that it made.
    fn build(&self, progress: &Progress) -> Result<Vec<PathBuf>> {
        let mut command = self.command("build")?;
        command.args(["--offline", "--profile=fatec", "--message-format=json-render-diagnostics"]);
        let name = Path::new("cargo");
        let mut child = command.stdout(Stdio::piped()).spawn().or_cannot("start", name)?;
        let lines = child.stdout.take().into_iter().flat_map(|out| BufReader::new(out).lines());
        let mut artifacts = Vec::new();
        for line in lines.map_while(io::Result::ok) {
            let message: Value = serde_json::from_str(&line).unwrap_or_default();
            let target = &message["target"];
            let is_library = ["lib", "rlib", "proc-macro"].iter().any(|k| target["kind"][0] == *k);
            let name = target["name"].as_str().unwrap_or_default();
            if message["reason"] == "compiler-artifact"
                && is_library
                && name != "fatec_dependencies"
            {
                progress.step("Compiled", name);
                let files = message["filenames"].as_array().into_iter().flatten();
                artifacts.extend(files.filter_map(Value::as_str).map(PathBuf::from));
            }
        }
        if child.wait().or_cannot("wait for", name)?.success() {
            return Ok(artifacts);
        }
        // In case the cause lies in what an earlier build left there.
        let _ = fs::remove_dir_all(self.project.join("target"));
        Err(self.log().into_failure(self.cache))
    }

    fn log_path(&self) -> PathBuf {
        self.project.join("cargo.log")
    }

    fn log(&self) -> Log {
        Log::new(&fs::read(self.log_path()).unwrap_or_default())
    }
}

/// Copies the libraries out of cargo's folder, where the next build may change them.
fn collect(artifacts: &[PathBuf], libraries: &Path) -> io::Result<()> {
    let draft = libraries.with_extension("draft");
    remove_if_there(&draft)?;
    fs::create_dir(&draft)?;
    for artifact in artifacts {
        let name = artifact.file_name().unwrap_or_default();
        let is_named = |named: &&str| name.to_string_lossy().starts_with(&format!("lib{named}-"));
        let extension = artifact.extension().unwrap_or_default();
        let copy = match NAMED.into_iter().find(is_named) {
            Some(named) => Path::new(&format!("lib{named}")).with_extension(extension),
            None => name.into(),
        };
        fs::copy(artifact, draft.join(copy))?;
    }
    fs::rename(draft, libraries)
}

fn remove_if_there(folder: &Path) -> io::Result<()> {
    if folder.exists() { fs::remove_dir_all(folder) } else { Ok(()) }
}
