//! The three standard streams, or stand-ins for them.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufRead, Read, Write};

/// The longest line of input, in bytes. It keeps a stream without line ends from filling memory.
const LONGEST_LINE: u64 = 16 << 20;

pub(super) struct Console<'a> {
    pub input: &'a mut dyn BufRead,
    pub output: &'a mut dyn Write,
    pub errors: &'a mut dyn Write,
    pub output_is_terminal: bool,
}

impl Console<'_> {
    /// The next line without its end, once everything printed has been delivered.
    pub fn read_line(&mut self) -> io::Result<Option<String>> {
        self.output.flush()?;
        let mut bytes = Vec::new();
        self.input.take(LONGEST_LINE + 1).read_until(b'\n', &mut bytes)?;
        if bytes.len() as u64 > LONGEST_LINE {
            return Err(io::Error::other("a line of input is longer than 16 MiB"));
        }
        let line = String::from_utf8_lossy(&bytes);
        Ok((!line.is_empty()).then(|| line.trim_end_matches(['\n', '\r']).to_owned()))
    }

    pub fn print(&mut self, text: &str) -> io::Result<()> {
        self.output.write_all(text.as_bytes())
    }

    /// Prints `text`, with its control characters escaped if the output is a terminal.
    pub fn print_guarded(&mut self, text: &str) -> io::Result<()> {
        if self.output_is_terminal { self.print(&escape_controls(text)) } else { self.print(text) }
    }

    /// Writes to standard error, after what has been printed so far.
    pub fn report(&mut self, heading: &str, message: &dyn Display) {
        // A broken standard output shows at its next write; a broken standard error has no outlet.
        let _ = self.output.flush();
        let _ =
            self.errors.write_all(escape_controls(&format!("{heading}: {message}\n")).as_bytes());
    }
}

/// Escapes each control character but the line break and the tab.
pub(super) fn escape_controls(text: &str) -> Cow<'_, str> {
    let is_command = |character: char| character.is_control() && !matches!(character, '\n' | '\t');
    if !text.contains(is_command) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::new();
    for character in text.chars() {
        if is_command(character) {
            escaped += &format!("\\x{:02x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    Cow::Owned(escaped)
}
