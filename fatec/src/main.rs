//! The `fatec` command.

mod cli;

use std::process::ExitCode;
use std::thread;

/// The checker and the generator recurse over the story. Only what they touch is ever allocated.
const STACK_SIZE: usize = 256 << 20;

fn main() -> ExitCode {
    match thread::Builder::new().stack_size(STACK_SIZE).spawn(cli::main) {
        Ok(worker) => worker.join().unwrap_or_else(|_| cli::after_panic()),
        // Under a tight limit on address space, the main thread still serves ordinary stories.
        Err(_) => cli::main(),
    }
}
