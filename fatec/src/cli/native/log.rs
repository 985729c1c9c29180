//! What rustup, cargo or rustc said when it failed. A writer is shown the cause, unless it is about
//! generated code.

use std::fs;
use std::path::PathBuf;
use std::process::Output;

use super::cache::{Cache, Key};
use crate::cli::failure::{Failure, OrCannot, Result};
use crate::cli::terminal::visible;

const MOST_QUOTED_LINES: usize = 12;
const GET_A_LINKER: &str = if cfg!(windows) {
    "Install the Visual Studio Build Tools with \"Desktop development with C++\"."
} else if cfg!(target_os = "macos") {
    "Install one with `xcode-select --install`."
} else {
    "Install your system's C compiler, such as the package `build-essential` or `gcc`."
};

pub struct Log(String);

impl Log {
    pub fn new(output: &[u8]) -> Self {
        Self(String::from_utf8_lossy(output).into_owned())
    }

    pub fn of_rustc(output: &Output) -> Self {
        let mut log = Self::new(&output.stderr);
        log.add(&format!("rustc ended with {}", output.status));
        log.add(&format!("fatec {}", env!("CARGO_PKG_VERSION")));
        log
    }

    pub fn add(&mut self, text: &str) {
        self.0.extend(["\n", text, "\n"]);
    }

    /// Writes it where it outlasts the next build.
    fn keep(&self, cache: &Cache) -> Result<PathBuf> {
        let entry = cache.entry("log", Key::of(&self.0))?;
        let path = entry.join("build.log");
        fs::write(&path, &self.0).or_cannot("write", &path)?;
        cache.count(&entry);
        Ok(path)
    }

    /// The lines from the first error on, set in to stand under a message of ours.
    pub fn quote(&self) -> String {
        let lines = self.0.lines().take_while(|line| *line != "Stack backtrace:");
        let lines: Vec<_> = lines.filter(|line| !line.trim().is_empty()).collect();
        let first = lines.iter().position(|line| line.starts_with("error"));
        let first = first.unwrap_or(lines.len().saturating_sub(MOST_QUOTED_LINES));
        let quoted = lines[first..].iter().take(MOST_QUOTED_LINES);
        quoted.map(|line| format!("\n    {}", visible(line))).collect()
    }

    /// For cargo, which never sees a story. `task` completes "cargo could not".
    pub fn into_cargo_failure(self, task: &str, cache: &Cache) -> Failure {
        let cause = format!("cargo could not {task}{}", self.quote());
        self.explain(Some(cause), cache)
    }

    /// For rustc, whose words may be about generated code.
    pub fn into_failure(self, cache: &Cache) -> Failure {
        self.explain(None, cache)
    }

    /// For a program that does nothing, which fails only for want of a linker for `triple`.
    pub fn into_link_failure(self, triple: &str, advice: &str, cache: &Cache) -> Failure {
        let start = format!("building for `{triple}` needs a linker");
        if let Some(linker) = self.missing_linker() {
            return Failure::System(format!("{start}, but `{linker}` was not found\n{advice}"));
        }
        match self.keep(cache) {
            Ok(log) => Failure::System(format!(
                "{start}, and the one here cannot do it\n{advice}\nThe details are in {}",
                log.display()
            )),
            Err(failure) => failure,
        }
    }

    pub fn was_stopped(&self) -> bool {
        self.reports(&["SIGKILL", "SIGTERM", "memory allocation of", "out of memory"])
    }

    /// Names a fault of the machine if there is one, and else gives `otherwise` as the cause.
    fn explain(self, otherwise: Option<String>, cache: &Cache) -> Failure {
        if let Some(linker) = self.missing_linker() {
            return Failure::System(format!(
                "building a story needs a linker, but `{linker}` was not found\n{GET_A_LINKER}"
            ));
        }
        if self.reports(&["No space left on device", "not enough space on the disk"]) {
            let cache = cache.root().display();
            return Failure::System(format!("the disk that holds the cache, `{cache}`, is full"));
        }
        let log = match self.keep(cache) {
            Ok(log) => log,
            Err(failure) => return failure,
        };
        let cause = if self.was_stopped() {
            "the Rust compiler was stopped, perhaps for lack of memory".into()
        } else if self.reports(&["error: linking with", "error: could not exec the linker"]) {
            format!("the linker does not work\n{GET_A_LINKER}")
        } else if let Some(cause) = otherwise {
            cause
        } else if self.reports(&["can't find crate for `std`", "while loading shared libraries"]) {
            "a part of Rust itself is missing\nInstall Rust again.".into()
        } else {
            return Failure::Bug { log };
        };
        Failure::System(format!("{cause}\nThe details are in {}", log.display()))
    }

    fn missing_linker(&self) -> Option<&str> {
        self.0.lines().find_map(|line| {
            line.strip_prefix("error: linker `")?.trim_end().strip_suffix("` not found")
        })
    }

    fn reports(&self, phrases: &[&str]) -> bool {
        phrases.iter().any(|phrase| self.0.contains(phrase))
    }
}
