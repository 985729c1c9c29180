//! Shows that a build is at work: one moving line on a terminal, plain lines anywhere else.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::terminal;

/// It leaves the terminal when dropped.
pub struct Progress {
    spinner: ProgressBar,
    title: String,
}

impl Progress {
    pub fn start(verb: &str, object: &str) -> Self {
        let progress = Self::on_terminal(verb, object);
        if progress.spinner.is_hidden() {
            terminal::status(verb, object);
        }
        progress
    }

    /// For work so short and frequent that a log is better without it.
    pub fn on_terminal(verb: &str, object: &str) -> Self {
        let spinner = ProgressBar::new_spinner();
        let title = terminal::status_line(verb, object);
        if !spinner.is_hidden() {
            if let Ok(style) = ProgressStyle::with_template("{msg} {spinner} {elapsed}") {
                spinner.set_style(style);
            }
            spinner.set_message(title.clone());
            spinner.enable_steady_tick(Duration::from_millis(100));
        }
        Self { spinner, title }
    }

    pub fn step(&self, verb: &str, object: &str) {
        if self.spinner.is_hidden() {
            terminal::status(verb, object);
        } else {
            self.spinner.set_message(format!("{} ({} {object})", self.title, verb.to_lowercase()));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.spinner.finish_and_clear();
    }
}
