//! How a story is linked for a target, and what is missing if it cannot be.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::Output;

use super::cache::{Cache, Claim, Key};
use super::log::Log;
use super::target::{self, Target};
use super::toolchain::Toolchain;
use crate::cli::failure::{Failure, OrCannot, Result};
use crate::cli::terminal;

#[derive(Clone, Hash)]
pub struct Linking {
    target: Target,
    linker: Option<OsString>,
    /// Whether the C runtime goes into the executable. rustc ignores it where it cannot.
    is_static: bool,
}

impl Linking {
    pub fn new(target: &Target, is_shipped: bool) -> Self {
        let is_static = is_shipped && *target != Target::Web;
        Self { target: target.clone(), linker: target.chosen_linker(), is_static }
    }

    /// What this machine can do of it. An empty program finds that out in a moment, before the
    /// runtime and the story are compiled in vain.
    pub fn tried(self, cache: &Cache, toolchain: &Toolchain) -> Result<Self> {
        if self.target == Target::Host && !self.is_static {
            return Ok(self);
        }
        let triple = self.target.triple(toolchain);
        if triple != toolchain.host() {
            require_library(triple, toolchain)?;
        }
        let folder = &cache.entry("trial", Key::of(&(&self, toolchain.key())))?;
        let _claim = Claim::on(folder)?;
        let works = self.link_nothing(folder, toolchain)?.status.success();
        cache.count(folder);
        if works {
            return Ok(self);
        }
        let dynamic = Self { is_static: false, ..self.clone() };
        let output = dynamic.link_nothing(folder, toolchain)?;
        if !output.status.success() {
            return Err(self.explain(Log::of_rustc(&output), cache, toolchain));
        }
        terminal::warning(
            "there is no static C library here, so players will need a system as recent as this one\n\
             Install it and build again. On Fedora, the package is `glibc-static`.",
        );
        Ok(dynamic)
    }

    pub fn flags(&self, toolchain: &Toolchain) -> Vec<OsString> {
        let triple = self.target.triple(toolchain);
        let mut flags = vec![format!("--target={triple}").into()];
        if self.is_static {
            flags.push("-Ctarget-feature=+crt-static".into());
        }
        // Otherwise the header of a Windows program holds the time of the build.
        if triple.ends_with("-windows-msvc") {
            flags.push("-Clink-arg=/Brepro".into());
        } else if triple.contains("-windows-gnu") {
            flags.push("-Clink-arg=-Wl,--no-insert-timestamp".into());
        }
        let usual = || cross_linker(triple, toolchain.host()).map(OsString::from);
        if let Some(linker) = self.linker.clone().or_else(usual) {
            flags.extend(["-C".into(), [OsString::from("linker="), linker].into_iter().collect()]);
        }
        flags
    }

    fn link_nothing(&self, folder: &Path, toolchain: &Toolchain) -> Result<Output> {
        fs::write(folder.join("empty.rs"), "fn main() {}").or_cannot("write", folder)?;
        let mut command = toolchain.rustc();
        command.current_dir(folder).args(["empty.rs", "-Cpanic=abort", "-Cstrip=symbols"]);
        command.args(self.flags(toolchain)).output().or_cannot("start", &toolchain.rustc)
    }

    fn explain(&self, log: Log, cache: &Cache, toolchain: &Toolchain) -> Failure {
        let triple = self.target.triple(toolchain);
        if triple == toolchain.host() && self.linker.is_none() {
            return log.into_failure(cache);
        }
        let variable = target::linker_variable(triple);
        let advice = match self.target {
            Target::Web => "It comes with the Rust of https://rustup.rs.".into(),
            _ if self.linker.is_some() => format!("That is the linker which {variable} names."),
            _ => format!("{}\nTo use another linker, name it in {variable}.", advice(triple)),
        };
        log.into_link_failure(triple, &advice, cache)
    }
}

fn require_library(triple: &str, toolchain: &Toolchain) -> Result<()> {
    let mut command = toolchain.rustc();
    command.args(["--print", "target-libdir", "--target", triple]);
    let output = command.output().or_cannot("start", &toolchain.rustc)?;
    if !output.status.success() {
        return Err(Failure::Usage(format!(
            "Rust has no target `{triple}`\n\
             Try `web`, `x86_64-pc-windows-gnu`, or another from `rustc --print target-list`."
        )));
    }
    let files = fs::read_dir(String::from_utf8_lossy(&output.stdout).trim_end());
    let names: Vec<_> = files.into_iter().flatten().flatten().map(|it| it.file_name()).collect();
    let has = |library: &str| names.iter().any(|name| name.to_string_lossy().starts_with(library));
    if has("libstd-") {
        Ok(())
    } else if has("libcore-") {
        Err(Failure::Usage(format!("a story needs an operating system, and `{triple}` has none")))
    } else {
        Err(Failure::System(format!(
            "Rust's target `{triple}` is not installed\n\
             Install it with `rustup target add {triple}`, then try again."
        )))
    }
}

/// For a Linux of another kind, rustc would start this machine's `cc`.
fn cross_linker(triple: &str, host: &str) -> Option<String> {
    let (processor, library) = triple.split_once("-unknown-linux-")?;
    if host.starts_with(&format!("{processor}-unknown-linux-")) {
        return None;
    }
    let processor = match processor {
        "armv7" => "arm",
        "riscv64gc" => "riscv64",
        other => other,
    };
    Some(format!("{processor}-linux-{library}-gcc"))
}

fn advice(triple: &str) -> &'static str {
    if triple.ends_with("-windows-gnu") {
        "Install MinGW-w64. On Debian and in Homebrew, the package is `mingw-w64`."
    } else if triple.ends_with("-windows-msvc") {
        "It needs the Visual Studio Build Tools. From another system, use `x86_64-pc-windows-gnu`."
    } else if triple.contains("-apple-") {
        "It needs Apple's tools, so build it on a Mac."
    } else {
        "Install a C compiler for that platform, such as Debian's `gcc-aarch64-linux-gnu` for ARM."
    }
}
