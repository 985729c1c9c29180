//! Has cargo build the runtime, once for each toolchain and target. Stories then need only rustc.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use fate_runtime::source;
use serde_json::Value;

use super::cache::{Cache, Claim, Key};
use super::log::Log;
use super::progress::Progress;
use super::seal;
use super::target::Target;
use super::toolchain::{self, Toolchain};
use crate::cli::failure::{OrCannot, Result};

const LIBRARIES: &str = "libraries";
/// The libraries that rustc is given by name: the runtime, and the explorer's one other dependency.
const NAMED: [&str; 2] = ["fate_runtime", "jzon"];
const MANIFEST: &str = r#"[package]
name = "fatec-dependencies"
edition = "2024"

[lib]
path = "lib.rs"

[dependencies]
fate-runtime = { path = "fate-runtime", features = ["FEATURE"] }

[workspace]
exclude = ["fate-runtime"]
"#;
/// The configuration in cargo's home outranks a manifest, but not the command line.
const PROFILE: [&str; 3] = [
    "--profile=fatec",
    "--config=profile.fatec.inherits='release'",
    "--config=profile.fatec.panic='abort'",
];
/// What a profile can also set for single packages. These reach rustc last, and so they win.
const FLAGS: [&str; 4] =
    ["-Cdebuginfo=0", "-Cdebug-assertions=off", "-Coverflow-checks=off", "-Ccodegen-units=16"];

/// What differs between a page, an executable, and one that is only to be tried.
#[derive(Clone, Copy, Hash)]
pub struct Variant {
    feature: &'static str,
    optimisation: &'static str,
    lto: bool,
}

impl Variant {
    fn description(self) -> &'static str {
        match self.optimisation {
            "0" => "the runtime, which is done only once",
            _ => "the runtime with optimisations, which is done only once",
        }
    }

    pub fn of(target: &Target, is_quick: bool) -> Self {
        match target {
            Target::Web => Self { feature: "web", optimisation: "z", lto: true },
            _ if is_quick => Self { feature: "player", optimisation: "0", lto: false },
            _ => Self { feature: "player", optimisation: "3", lto: false },
        }
    }
}

pub fn key(variant: Variant) -> Key {
    Key::of(&(MANIFEST, PROFILE, FLAGS, variant, source::LOCK, source::FILES))
}

/// The folder of the compiled runtime and its dependencies, built if need be.
pub fn libraries(
    cache: &Cache,
    toolchain: &Toolchain,
    target: &Target,
    variant: Variant,
) -> Result<PathBuf> {
    let triple = target.triple(toolchain);
    let platform = Key::of(&(toolchain.key(), triple));
    let entry = cache.entry("runtime", Key::of(&(key(variant), platform)))?;
    let libraries = entry.join(LIBRARIES);
    if seal::is_intact(&libraries) {
        return Ok(libraries);
    }
    // Shared, so that another version of the runtime does not build the dependencies again.
    let project = cache.entry("cargo", platform)?;
    let claim = Claim::on(&project)?;
    if seal::is_intact(&libraries) {
        return Ok(libraries);
    }

    let progress = Progress::start("Preparing", variant.description());
    let cargo = Cargo { cache, toolchain, triple, variant, project: &project, claim };
    // cargo would take a file that has been cut short for up to date.
    let output = cargo.output();
    if !seal::is_intact(&output) {
        remove_if_there(&output).or_cannot("remove", &output)?;
    }
    fetch(&cargo, &progress)?;
    let artifacts = cargo.build(&progress);
    cache.count(&project);
    collect(&artifacts?, &libraries).or_cannot("write", &libraries)?;
    seal::put_on(&libraries)?;
    seal::put_on(&output)?;
    cache.count(&entry);
    Ok(libraries)
}

/// Uses the network only if a crate has never been downloaded.
fn fetch(cargo: &Cargo, progress: &Progress) -> Result<()> {
    write(cargo.project, cargo.variant).or_cannot("write", cargo.project)?;
    let target = ["--target", cargo.triple];
    if cargo.succeeds(cargo.command("fetch", &[])?.args(target).arg("--offline"))? {
        return Ok(());
    }
    progress.step("Downloading", "the crates that the runtime uses");
    if cargo.succeeds(cargo.command("fetch", &[])?.args(target))? {
        return Ok(());
    }
    let task = "download the crates that stories are built with, as the first build must";
    Err(cargo.log().into_cargo_failure(task, cargo.cache))
}

/// cargo takes from our lock file the versions that it needs, and drops the rest.
fn write(project: &Path, variant: Variant) -> io::Result<()> {
    fs::write(project.join("Cargo.toml"), MANIFEST.replace("FEATURE", variant.feature))?;
    fs::write(project.join("Cargo.lock"), source::LOCK)?;
    fs::write(project.join("lib.rs"), "")?;
    let runtime = project.join("fate-runtime");
    // Left as they are, the sources are not compiled again.
    let is_there = |(name, contents): &(&str, &[u8])| {
        fs::read(runtime.join(name)).is_ok_and(|there| there == *contents)
    };
    if source::FILES.iter().all(is_there) {
        return Ok(());
    }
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
    triple: &'a str,
    variant: Variant,
    project: &'a Path,
    claim: Claim,
}

impl Cargo<'_> {
    fn command(&self, subcommand: &str, flags: &[String]) -> Result<Command> {
        let mut command = self.toolchain.cargo(&self.output(), flags);
        command.arg(subcommand).arg("--manifest-path").arg(self.project.join("Cargo.toml"));
        command.stdin(self.claim.share().or_cannot("lock", self.project)?).stdout(Stdio::null());
        command.stderr(File::create(self.log_path()).or_cannot("write", self.project)?);
        Ok(command)
    }

    fn succeeds(&self, command: &mut Command) -> Result<bool> {
        Ok(command.status().or_cannot("start", Path::new("cargo"))?.success())
    }

    /// Flags that name each downloaded crate's folder by the crate alone. Where that folder is
    /// depends on cargo's home and its registry, so cargo is asked.
    fn hide_downloads(&self) -> Result<Vec<String>> {
        let mut command = self.command("metadata", &[])?;
        command.args(["--offline", "--format-version=1", "--filter-platform", self.triple]);
        let output = command.stdout(Stdio::piped()).output();
        let output = output.or_cannot("start", Path::new("cargo"))?;
        if !output.status.success() {
            return Err(self.log().into_cargo_failure("list the runtime's crates", self.cache));
        }
        let metadata: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
        let packages = metadata["packages"].as_array().into_iter().flatten();
        let flags = packages.filter(|package| !package["source"].is_null()).filter_map(|package| {
            let folder = Path::new(package["manifest_path"].as_str()?).parent()?;
            Some(toolchain::rename(folder, package["name"].as_str()?))
        });
        Ok(flags.flatten().collect())
    }

    /// The files of the libraries that it made.
    fn build(&self, progress: &Progress) -> Result<Vec<PathBuf>> {
        let Variant { optimisation, lto, .. } = self.variant;
        let mut flags = FLAGS.map(String::from).to_vec();
        flags.push(format!("-Copt-level={optimisation}"));
        flags.extend(self.toolchain.hide_paths(self.project));
        flags.extend(self.hide_downloads()?);
        let mut command = self.command("build", &flags)?;
        // Otherwise a story would need import libraries that lie among cargo's downloads.
        command.env("WINAPI_NO_BUNDLED_LIBRARIES", "1");
        command.args(["--target", self.triple]).arg(format!("--config=profile.fatec.lto={lto}"));
        command.args(PROFILE).args(["--offline", "--message-format=json-render-diagnostics"]);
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
        let _ = fs::remove_dir_all(self.output());
        Err(self.log().into_cargo_failure("build the runtime", self.cache))
    }

    fn output(&self) -> PathBuf {
        self.project.join("target")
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
    remove_if_there(libraries)?;
    fs::rename(draft, libraries)
}

fn remove_if_there(folder: &Path) -> io::Result<()> {
    if folder.exists() { fs::remove_dir_all(folder) } else { Ok(()) }
}
