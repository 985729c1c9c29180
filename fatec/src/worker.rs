//! Work on a thread whose stack is large enough for the deepest story.

use std::{panic, thread};

/// The checker recurses through nested forms and loaded files. Only what it touches is allocated.
const STACK_SIZE: usize = 256 << 20;

pub fn with_large_stack<T: Send>(work: &(dyn Fn() -> T + Sync)) -> T {
    beside(work, |wait| wait())
}

/// Runs `work` while `meanwhile` runs here. That is handed the way to wait for the result.
pub fn beside<T: Send, U>(
    work: &(dyn Fn() -> T + Sync),
    meanwhile: impl FnOnce(Box<dyn FnOnce() -> T + '_>) -> U,
) -> U {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
        meanwhile(Box::new(|| match worker {
            Ok(worker) => worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
            // Where there are no threads, ordinary stories still fit.
            Err(_) => work(),
        }))
    })
}
