//! Has rustc build the explorer against the compiled runtime, once for each runtime.

use std::fs;
use std::path::{Path, PathBuf};

use super::cache::{Cache, Claim, Key};
use super::log::Log;
use super::progress::Progress;
use super::toolchain::Toolchain;
use super::{rustc, seal};
use crate::cli::failure::{OrCannot, Result};

const LIBRARY: &str = "libfate_explorer.rlib";
/// It is compiled once and runs for long, so it gets the one codegen unit that optimises best.
const FLAGS: [&str; 7] = [
    "--edition=2024",
    "--crate-name=fate_explorer",
    "--crate-type=rlib",
    "--cap-lints=allow",
    "-Cpanic=abort",
    "-Copt-level=3",
    "-Ccodegen-units=1",
];

macro_rules! files {
    ($($name:literal,)*) => {
        &[$(($name, include_str!(concat!("../../../explorer/", $name))),)*]
    };
}

/// Every file of the folder `explorer`. The list spares the macros' users a build script.
static FILES: &[(&str, &str)] = files![
    "answers.rs",
    "checkpoint.rs",
    "corpus.rs",
    "dead_ends.rs",
    "distance.rs",
    "executor.rs",
    "feedback.rs",
    "finding.rs",
    "game.rs",
    "hang.rs",
    "hash.rs",
    "lib.rs",
    "mutation.rs",
    "plan.rs",
    "playthrough.rs",
    "probe.rs",
    "report.rs",
    "rng.rs",
    "run.rs",
    "sample.rs",
    "search.rs",
    "shrink.rs",
    "state.rs",
];

pub fn key() -> Key {
    Key::of(&(FILES, FLAGS))
}

/// The compiled explorer, built if need be. `libraries` is the folder of the compiled runtime.
pub fn library(cache: &Cache, toolchain: &Toolchain, libraries: &Path) -> Result<PathBuf> {
    // It links only with that very build of the runtime, so they share an entry and go together.
    let build = Key::of(&(key(), seal::read(libraries)));
    let folder = &libraries.with_file_name(format!("explorer-{build}"));
    let library = folder.join(LIBRARY);
    if seal::is_intact(&library) {
        return Ok(library);
    }
    fs::create_dir_all(folder).or_cannot("write", folder)?;
    let claim = Claim::on(folder)?;
    if seal::is_intact(&library) {
        return Ok(library);
    }

    let _progress = Progress::start("Preparing", "the explorer, which is done only once");
    for (name, text) in FILES {
        fs::write(folder.join(name), text).or_cannot("write", folder)?;
    }
    let draft = library.with_extension("draft");
    let mut command = toolchain.rustc();
    command.current_dir(folder).stdin(claim.share().or_cannot("lock", folder)?);
    command.arg("lib.rs").args(FLAGS).arg("-o").arg(&draft);
    rustc::link(&mut command, libraries, &["fate_runtime", "jzon"]);
    let output = command.output().or_cannot("start", &toolchain.rustc)?;
    if !output.status.success() {
        return Err(Log::of_rustc(&output).into_failure(cache));
    }
    fs::rename(draft, &library).or_cannot("write", &library)?;
    seal::put_on(&library)?;
    cache.count(folder);
    Ok(library)
}
