//! What the benchmark shares with the small hosts that it starts.

use std::time::Instant;

use bladeink_compiler::{Compiler, CompilerOptions};

pub type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// The story of 100,000 words.
pub mod large_story {
    include!(concat!(env!("OUT_DIR"), "/large.rs"));
}

pub static LARGE_IMAGE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/large.inkb"));

/// Visit counts are off, since the stories use none.
pub fn compile_ink(source: &str) -> Outcome<String> {
    let compiler =
        Compiler::with_options(CompilerOptions { count_all_visits: false, source_filename: None });
    Ok(compiler.compile(source).map_err(|error| error.to_string())?)
}

/// Prints the seconds since `started`, then plays `rest` and prints the peak memory in KiB.
pub fn report_start(started: Instant, rest: impl FnOnce() -> Outcome<()>) -> Outcome<()> {
    let seconds = started.elapsed().as_secs_f64();
    rest()?;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    println!("{seconds} {}", peak.unwrap_or("NaN"));
    Ok(())
}
