//! The three standard streams, or stand-ins for them.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufRead, Read, Write};

/// The longest line of input, in bytes. It keeps a stream without line ends from filling memory.
const LONGEST_LINE: u64 = 16 << 20;

/// A line without its end, or why it is refused.
pub(super) type Input = Result<String, String>;

pub(super) struct Console<'a> {
    pub input: &'a mut dyn BufRead,
    pub output: &'a mut dyn Write,
    pub errors: &'a mut dyn Write,
    pub output_is_terminal: bool,
}

impl Console<'_> {
    /// The next line, once everything printed has been delivered.
    pub fn read_line(&mut self) -> io::Result<Option<Input>> {
        self.output.flush()?;
        let mut bytes = Vec::new();
        self.input.take(LONGEST_LINE + 1).read_until(b'\n', &mut bytes)?;
        if bytes.len() as u64 > LONGEST_LINE {
            return Err(io::Error::other("a line of input is longer than 16 MiB"));
        }
        // Each writer that takes its turn at the stream may start with a mark.
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
        let line = str::from_utf8(bytes).ok().map(|line| line.trim_end_matches(['\n', '\r']));
        // A line of UTF-16 may pass for UTF-8, but half of a line break is left at one of its ends.
        let line = line.filter(|line| !line.starts_with('\0') && !line.ends_with('\0'));
        let line = line.map(str::to_owned).ok_or_else(|| "the input must be UTF-8".to_owned());
        Ok((!bytes.is_empty()).then_some(line))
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
