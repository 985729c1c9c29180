//! Windows closes the window of a double-clicked program as it ends, before its last words are read.

use super::console::Console;
use crate::player::words::Words;
use crate::translation::phrases;

pub(super) struct Window {
    /// What to say before waiting, or `None` if there is to be no wait.
    parting: Option<String>,
}

impl Window {
    /// It must be called before anything is printed.
    pub fn new() -> Self {
        Self { parting: is_own().then(|| phrases::PRESS_ENTER.1.into()) }
    }

    pub fn speak(&mut self, words: &Words) {
        if let Some(parting) = &mut self.parting {
            *parting = words.say(phrases::PRESS_ENTER, &[]);
        }
    }

    pub fn let_close(&mut self) {
        self.parting = None;
    }

    pub fn wait(self, console: &mut Console) {
        if let Some(parting) = self.parting {
            // If the console has gone, there is nothing to keep open.
            let _ = console.print_guarded(&format!("\n{parting} ")).and(console.read_line());
        }
    }
}

/// A shell has printed at least its prompt, so only a new window has the cursor in its corner.
#[cfg(windows)]
fn is_own() -> bool {
    use std::io::{IsTerminal, stdin, stdout};

    let screen = crossterm_winapi::ScreenBuffer::current().and_then(|screen| screen.info());
    let is_blank = screen.map(|screen| screen.cursor_pos()).is_ok_and(|at| (at.x, at.y) == (0, 0));
    is_blank && stdin().is_terminal() && stdout().is_terminal()
}

#[cfg(not(windows))]
fn is_own() -> bool {
    false
}
