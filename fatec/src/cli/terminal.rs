//! Standard output and standard error. Either may be closed, so nothing here uses `println!`.

use std::fmt::Display;
use std::io::{self, Write};

use anstream::stream::{AsLockedWrite, RawStream};
use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};

pub const GOOD: Style = AnsiColor::Green.on_default();
pub const BAD: Style = AnsiColor::Red.on_default();

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Out,
    Err,
}

impl Stream {
    /// True on a terminal, unless the environment asks otherwise, as with `NO_COLOR`.
    pub fn has_colour(self) -> bool {
        let choice = match self {
            Self::Out => AutoStream::choice(&io::stdout()),
            Self::Err => AutoStream::choice(&io::stderr()),
        };
        choice != ColorChoice::Never
    }

    pub fn paint(self, style: Style, text: impl Display) -> String {
        if self.has_colour() { format!("{style}{text}{style:#}") } else { text.to_string() }
    }

    /// Writes a message and a line end. If it cannot be written, there is nobody left to tell.
    pub fn say(self, text: &str) {
        fn write<S: RawStream + AsLockedWrite>(mut stream: S, colour: bool, line: &[u8]) {
            let _ = if colour {
                AutoStream::always(stream).write_all(line)
            } else {
                stream.write_all(line)
            };
        }
        let line = format!("{text}\n");
        match self {
            Self::Out => write(io::stdout(), self.has_colour(), line.as_bytes()),
            Self::Err => write(io::stderr(), self.has_colour(), line.as_bytes()),
        }
    }
}

pub fn error(message: &str) {
    Stream::Err.say(&format!("{}: {message}", Stream::Err.paint(BAD.bold(), "error")));
}

pub fn warning(message: &str) {
    let heading = Stream::Err.paint(AnsiColor::Yellow.on_default().bold(), "warning");
    Stream::Err.say(&format!("{heading}: {message}"));
}

/// A line about what fatec is doing or has done, set out as cargo's are.
pub fn status(verb: &str, object: impl Display) {
    Stream::Err.say(&status_line(verb, object));
}

pub fn status_line(verb: &str, object: impl Display) -> String {
    format!("{} {object}", Stream::Err.paint(GOOD.bold(), format_args!("{verb:>12}")))
}

/// "1 story", "2 stories".
pub fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

/// The line with its control characters escaped, so that a terminal does not act on them.
pub fn visible(line: &str) -> String {
    let mut shown = String::new();
    for character in line.trim_end_matches('\n').chars() {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
