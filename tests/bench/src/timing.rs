//! Timing, and the cargo builds that the measurements need.

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::time::Instant;

use fate_bench::Outcome;

pub fn seconds<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<f64> {
    let started = Instant::now();
    std::hint::black_box(work()?);
    Ok(started.elapsed().as_secs_f64())
}

/// The least of several measurements: the one that the rest of the machine disturbed least.
pub fn best_of(runs: usize, measure: impl FnMut(usize) -> Outcome<f64>) -> Outcome<f64> {
    (0..runs).map(measure).try_fold(f64::INFINITY, |best, run| Ok(best.min(run?)))
}

pub fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) =
        units.into_iter().find(|(scale, _)| seconds >= *scale).unwrap_or((1e-9, "ns"));
    format!("{} {unit}", figure(seconds / scale))
}

/// Three significant digits.
pub fn figure(number: f64) -> String {
    let decimals = [100.0, 10.0].iter().position(|least| number >= *least).unwrap_or(2);
    format!("{number:.decimals$}")
}

pub fn run(command: &mut Command) -> Outcome<Output> {
    let output = command.stdin(Stdio::null()).output()?;
    if !output.status.success() {
        return Err(
            format!("{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr)).into()
        );
    }
    Ok(output)
}

pub fn package() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Builds a binary of the package in `folder` with optimisations, and returns its path.
pub fn built(folder: &Path, name: &str) -> Outcome<PathBuf> {
    let target = folder.join("target");
    let arguments = ["build", "--release", "--bin", name, "--target-dir"];
    run(Command::new(env!("CARGO")).current_dir(folder).args(arguments).arg(&target))?;
    Ok(target.join("release").join(format!("{name}{}", std::env::consts::EXE_SUFFIX)))
}
