//! Signals that would otherwise stop the player halfway through a write.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::thread;

use signal_hook::consts::{SIGINT, SIGXFSZ};
use signal_hook::iterator::Signals;

use super::{files, terminal};

static IS_INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// If this fails, a signal ends the process as it does by default. That damages no save.
pub fn watch() {
    // Once caught, passing a limit on file size is an error from `write`, as a full disk is.
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
    let _ = thread::Builder::new().spawn(|| {
        let Ok(mut signals) = Signals::new([SIGINT]) else { return };
        let _ = signal_hook::flag::register(SIGINT, Arc::clone(&IS_INTERRUPTED));
        if signals.forever().next().is_some() {
            leave();
        }
    });
}

/// Ctrl-C also ends the rest of a pipeline, so play may stop for want of input before the watcher
/// has woken.
pub fn leave_if_interrupted() {
    if IS_INTERRUPTED.load(Ordering::SeqCst) {
        leave();
    }
}

fn leave() {
    let _no_writes = files::exclude_writes();
    let mut terminal = io::stdout().is_terminal().then(|| io::stdout().lock());
    if let Some(terminal) = &mut terminal {
        // Ctrl-C discards output that the terminal has yet to show, and with it the end of a style.
        let _ = writeln!(terminal, "{}", if terminal::has_styles() { terminal::RESET } else { "" });
    }
    // A shell stops its loop or script only if the signal itself ends the process.
    let _ = signal_hook::low_level::emulate_default_handler(SIGINT);
}
