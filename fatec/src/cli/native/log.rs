//! What cargo or rustc said when it failed. A writer is told the cause in our words, never theirs.

use std::fs;
use std::path::PathBuf;
use std::process::Output;

use super::cache::{Cache, Key};
use crate::cli::failure::{Failure, OrCannot, Result};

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
    pub fn keep(&self, cache: &Cache) -> Result<PathBuf> {
        let entry = cache.entry("log", Key::of(&self.0))?;
        let path = entry.join("build.log");
        fs::write(&path, &self.0).or_cannot("write", &path)?;
        cache.count(&entry);
        Ok(path)
    }

    pub fn into_failure(self, cache: &Cache) -> Failure {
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
        let cause =
            if self.reports(&["SIGKILL", "SIGTERM", "memory allocation of", "out of memory"]) {
                "the Rust compiler was stopped, perhaps for lack of memory".into()
            } else if self.reports(&["error: linking with", "error: could not exec the linker"]) {
                format!("the linker does not work\n{GET_A_LINKER}")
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
