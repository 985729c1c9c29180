//! A native stack on which lambdas can recurse as deep as the language allows.

use std::thread;

/// Only the pages that a story touches take memory. A system may still refuse the address space.
const SIZES: [usize; 5] = [1 << 30, 1 << 28, 1 << 26, 1 << 24, 1 << 22];
/// The limit on the caller's own stack, if no thread can be started.
const LAST_RESORT: usize = 1 << 19;

/// Runs `work` on the largest stack that the system grants, and tells it what to pass to `set_stack_limit`.
pub fn on_large_stack<T: Send>(work: &(dyn Fn(usize) -> T + Sync)) -> T {
    thread::scope(|scope| {
        for size in SIZES {
            let builder = thread::Builder::new().name("story".to_owned()).stack_size(size);
            if let Ok(thread) = builder.spawn_scoped(scope, move || work(size - size / 8)) {
                return thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
        }
        work(LAST_RESORT)
    })
}
