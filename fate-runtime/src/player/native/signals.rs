//! Signals that would otherwise stop the player halfway through a write.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::{process, thread};

use signal_hook::consts::{SIGINT, SIGXFSZ};
use signal_hook::iterator::Signals;

use super::{files, terminal};

/// The status that shells give to a command ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

/// If this fails, a signal ends the process as it does by default. That damages no save.
pub fn watch() {
    // Once caught, passing a limit on file size is an error from `write`, as a full disk is.
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
    let _ = thread::Builder::new().spawn(|| {
        if Signals::new([SIGINT]).is_ok_and(|mut signals| signals.forever().next().is_some()) {
            leave();
        }
    });
}

fn leave() {
    let _no_writes = files::exclude_writes();
    let mut terminal = io::stdout().is_terminal().then(|| io::stdout().lock());
    if let Some(terminal) = &mut terminal {
        // Ctrl-C discards output that the terminal has yet to show, and with it the end of a style.
        let _ = writeln!(terminal, "{}", if terminal::has_styles() { terminal::RESET } else { "" });
    }
    process::exit(INTERRUPTED);
}
