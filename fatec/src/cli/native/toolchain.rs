//! Finds cargo and rustc, and starts them out of reach of the user's folder and build settings.

use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::SystemTime;
use std::{env, fs};

use super::cache::{Cache, Key};
use super::log::Log;
use crate::cli::failure::{Failure, OrCannot, Result};
use crate::cli::output::{self, Mode};

const RECORD: &str = "record";

pub struct Toolchain {
    cargo: PathBuf,
    /// The compiler itself, not rustup's stand-in for it.
    pub rustc: PathBuf,
    /// What `rustc -vV` prints.
    version: String,
}

impl Toolchain {
    pub fn find(cache: &Cache) -> Result<Self> {
        let (cargo, stand_in) = (on_path("cargo")?, on_path("rustc")?);
        // Asking rustup again would slow every rebuild.
        if let Some(known) = Record::read(cache).filter(|known| known.stand_in == stand_in) {
            return Ok(Self { cargo, rustc: known.rustc, version: known.version });
        }
        let sysroot = ask(&stand_in, &["--print", "sysroot"])?;
        let rustc = Path::new(sysroot.trim_end()).join("bin").join(executable("rustc"));
        let rustc = if rustc.is_file() { rustc } else { stand_in.clone() };
        let version = ask(&rustc, &["-vV"])?;
        let toolchain = Self { cargo, rustc: rustc.clone(), version: version.clone() };
        toolchain.require_recent()?;
        Record { stand_in, rustc, version }.write(cache)?;
        Ok(toolchain)
    }

    pub fn key(&self) -> Key {
        Key::of(&self.version)
    }

    /// The key of the toolchain that was found last, unless it has changed since or the PATH leads
    /// to another. This starts no process, and what has been built plays with no Rust on the PATH.
    pub fn known_key(cache: &Cache) -> Option<Key> {
        let known = Record::read(cache)?;
        let is_another = on_path("rustc").is_ok_and(|rustc| rustc != known.stand_in);
        (!is_another).then(|| Key::of(&known.version))
    }

    pub fn host(&self) -> &str {
        self.field("host: ")
    }

    pub fn rustc(&self) -> Command {
        isolated(&self.rustc)
    }

    /// The configuration in cargo's home still says where crates come from. What it says about
    /// compiling is overridden here, or by `--target` and a profile of our own. rustc gets `flags`.
    pub fn cargo(&self, target_dir: &Path, flags: &[String]) -> Command {
        let mut command = isolated(&self.cargo);
        command.env("RUSTC", &self.rustc).env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
        command.env("RUSTC_WRAPPER", "").env("RUSTC_WORKSPACE_WRAPPER", "");
        command.env("CARGO_TARGET_DIR", target_dir).env("CARGO_BUILD_BUILD_DIR", target_dir);
        command.env("CARGO_INCREMENTAL", "0").env("CARGO_TERM_COLOR", "never");
        command
    }

    /// Flags that keep this machine's paths out of what rustc compiles in `folder`.
    pub fn hide_paths(&self, folder: &Path) -> Vec<String> {
        // Where Rust's own source is installed, rustc names it by its real path.
        let sysroot = self.rustc.ancestors().nth(2).unwrap_or(&self.rustc);
        let library = sysroot.join("lib").join("rustlib").join("src").join("rust");
        let mut flags = rename(&library, &format!("/rustc/{}", self.field("commit-hash: ")));
        flags.extend(rename(folder, ""));
        flags
    }

    fn field(&self, name: &str) -> &str {
        self.version.lines().find_map(|line| line.strip_prefix(name)).unwrap_or_default()
    }

    fn require_recent(&self) -> Result<()> {
        let numbers = |version: &str| -> Vec<u32> {
            version.split(['.', '-']).map_while(|number| number.parse().ok()).collect()
        };
        let (found, needed) = (self.field("release: "), env!("CARGO_PKG_RUST_VERSION"));
        if numbers(found) >= numbers(needed) {
            return Ok(());
        }
        Err(Failure::System(format!(
            "building a story needs Rust {needed} or later, and this is Rust {found}\n\
             `rustup update` installs a newer one."
        )))
    }
}

/// The compiler that was found last, as the cache remembers it.
struct Record {
    /// The `rustc` on the PATH, which is rustup's if there is one.
    stand_in: PathBuf,
    rustc: PathBuf,
    version: String,
}

impl Record {
    /// The version is part of it, so that a record that has been cut short is not believed.
    fn stamps(&self) -> String {
        Key::of(&(stamp(&self.stand_in), stamp(&self.rustc), &self.version)).to_string()
    }

    fn write(&self, cache: &Cache) -> Result<()> {
        let path = cache.entry("toolchain", selection())?.join(RECORD);
        let (stand_in, rustc) = (self.stand_in.display(), self.rustc.display());
        let text = format!("{stand_in}\n{rustc}\n{}\n{}", self.stamps(), self.version);
        output::replace(&path, text.as_bytes(), Mode::Text).or_cannot("write", &path)
    }

    fn read(cache: &Cache) -> Option<Self> {
        let text = fs::read_to_string(cache.find("toolchain", selection(), RECORD)?).ok()?;
        let lines: Vec<_> = text.splitn(4, '\n').collect();
        let [stand_in, rustc, stamps, version] = lines[..] else { return None };
        let known =
            Self { stand_in: stand_in.into(), rustc: rustc.into(), version: version.into() };
        (stamps == known.stamps()).then_some(known)
    }
}

/// Changes whenever rustup would pick another toolchain, or a fatec would need a newer one.
fn selection() -> Key {
    let home = env::var_os("RUSTUP_HOME").map(PathBuf::from);
    let home = home.or_else(|| Some(env::home_dir()?.join(".rustup")));
    let settings = home.and_then(|home| fs::read(home.join("settings.toml")).ok());
    Key::of(&(env::var_os("RUSTUP_TOOLCHAIN"), settings, env!("CARGO_PKG_RUST_VERSION")))
}

/// Changes whenever the file is replaced, or a link on the way leads elsewhere. Some package
/// managers give every file the same time.
fn stamp(file: &Path) -> Option<(PathBuf, u64, SystemTime)> {
    let metadata = fs::metadata(file).ok()?;
    Some((fs::canonicalize(file).ok()?, metadata.len(), metadata.modified().ok()?))
}

/// Flags that make rustc call `folder` by `name`, whether or not it has followed the links to it.
pub fn rename(folder: &Path, name: &str) -> Vec<String> {
    let real = fs::canonicalize(folder).ok().filter(|real| real != folder);
    let paths = [Some(folder), real.as_deref()].into_iter().flatten();
    paths.map(|path| format!("--remap-path-prefix={}={name}", path.display())).collect()
}

fn executable(name: &str) -> String {
    format!("{name}{}", env::consts::EXE_SUFFIX)
}

fn on_path(tool: &str) -> Result<PathBuf> {
    let folders = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&folders)
        .filter_map(|folder| path::absolute(folder.join(executable(tool))).ok())
        .find(|candidate| is_program(candidate))
        .ok_or_else(|| {
            Failure::System(format!(
                "building a story needs Rust, but `{tool}` was not found on the PATH\n\
                 Install Rust from https://rustup.rs, then open a new terminal and try again."
            ))
        })
}

fn is_program(path: &Path) -> bool {
    let Ok(metadata) = fs::metadata(path) else { return false };
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::mode(&metadata) & 0o111 == 0 {
        return false;
    }
    metadata.is_file()
}

fn ask(rustc: &Path, arguments: &[&str]) -> Result<String> {
    let output = isolated(rustc).args(arguments).output().or_cannot("start", rustc)?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
    }
    Err(Failure::System(format!(
        "building a story needs Rust, but `{}` ended with {}{}",
        rustc.display(),
        output.status,
        Log::new(&output.stderr).quote()
    )))
}

/// cargo and rustup look for settings in the current folder and all above it, so they start at
/// the root of the file system.
fn isolated(tool: &Path) -> Command {
    let mut command = Command::new(tool);
    command.current_dir(tool.ancestors().last().unwrap_or(tool)).stdin(Stdio::null());
    for (name, value) in env::vars_os() {
        match name.to_str().unwrap_or_default() {
            "CARGO_HOME" | "RUSTUP_HOME" => {
                command.env(&name, path::absolute(&value).map_or(value, Into::into));
            }
            name if alters_builds(name) => drop(command.env_remove(name)),
            _ => {}
        }
    }
    command
}

fn alters_builds(variable: &str) -> bool {
    let starts_with = |prefixes: &[&str]| prefixes.iter().any(|start| variable.starts_with(start));
    starts_with(&["CARGO", "RUSTC", "RUSTFLAGS", "RUST_MIN_STACK", "MAKEFLAGS", "MFLAGS"])
        && !starts_with(&["CARGO_HTTP_", "CARGO_NET_", "CARGO_REGISTR", "CARGO_BUILD_JOBS"])
}
