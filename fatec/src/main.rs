//! The `fatec` command.

mod cli;

use std::process::ExitCode;
use std::thread;

/// The checker and the generator recurse over the story. Only what they touch is ever allocated.
const STACK_SIZE: usize = 256 << 20;

/// A third of the time went to glibc's allocator, which grows a thread's heap a page at a time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    match thread::Builder::new().stack_size(STACK_SIZE).spawn(cli::main) {
        Ok(worker) => worker.join().unwrap_or_else(|_| cli::after_panic()),
        // Under a tight limit on address space, the main thread still serves ordinary stories.
        Err(_) => cli::main(),
    }
}
