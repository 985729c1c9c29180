//! The `#` lines that open a transcript: all that a replay needs besides the answers.

use std::fmt;

/// How a playthrough began. It displays as its lines.
#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    /// `# seed N`.
    pub seed: u64,
    /// `# lang CODE`, unless the language is the story's own.
    pub language: Option<String>,
    /// `# load HEX`: the save from which it went on, which has its own random generator.
    pub save: Option<Vec<u8>>,
    /// Each `# set NAME=VALUE`.
    pub settings: Vec<(String, String)>,
}

impl Header {
    /// A playthrough from the first line, with no external set.
    pub fn new(seed: u64) -> Self {
        Self { seed, language: None, save: None, settings: Vec::new() }
    }

    /// The seed is 1 unless given. Lines that set nothing are comments.
    pub(super) fn parse(lines: &str) -> Result<Self, String> {
        let mut header = Self::new(1);
        for (number, line) in (1..).zip(lines.lines()) {
            let Some(line) = line.strip_prefix('#') else { continue };
            let expected = |form: &str| format!("line {number} should read `# {form}`");
            match line.trim_start().split_once(' ') {
                Some(("seed", seed)) => {
                    header.seed = seed.trim().parse().map_err(|_| expected("seed NUMBER"))?;
                }
                // With more words, it is a comment.
                Some(("lang", code)) if code.split_whitespace().count() == 1 => {
                    header.language = Some(code.trim().to_owned());
                }
                Some(("load", digits)) => {
                    header.save =
                        Some(from_hex(digits.trim()).ok_or_else(|| expected("load HEX"))?);
                }
                Some(("set", setting)) => {
                    let setting = unescape(setting);
                    let (name, value) =
                        setting.split_once('=').ok_or_else(|| expected("set NAME=VALUE"))?;
                    header.settings.push((name.to_owned(), value.to_owned()));
                }
                _ => {}
            }
        }
        Ok(header)
    }
}

impl fmt::Display for Header {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "# seed {}", self.seed)?;
        if let Some(code) = &self.language {
            writeln!(f, "# lang {code}")?;
        }
        if let Some(save) = &self.save {
            f.write_str("# load ")?;
            save.iter().try_for_each(|byte| write!(f, "{byte:02x}"))?;
            writeln!(f)?;
        }
        for (name, value) in &self.settings {
            let setting = format!("{name}={value}").replace('\\', r"\\");
            writeln!(f, "# set {}", setting.replace('\n', r"\n").replace('\r', r"\r"))?;
        }
        Ok(())
    }
}

fn unescape(setting: &str) -> String {
    let parts = setting.split(r"\\").map(|part| part.replace(r"\n", "\n").replace(r"\r", "\r"));
    parts.collect::<Vec<_>>().join(r"\")
}

fn from_hex(digits: &str) -> Option<Vec<u8>> {
    let byte = |at| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok();
    (0..digits.len()).step_by(2).map(byte).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_header_reads_back_as_it_was_written() {
        let settings = vec![("name".into(), " a=b\\n\\\n\r ".into()), ("gold".into(), "".into())];
        let language = Some("pt-BR".into());
        let header = Header { seed: u64::MAX, language, save: Some(vec![0, 15, 255]), settings };
        assert_eq!(header.to_string().lines().count(), 5);
        assert_eq!(Header::parse(&header.to_string()), Ok(header));
    }

    #[test]
    fn comments_are_passed_over_and_mistakes_are_named() {
        assert_eq!(Header::parse("# The short way.\n# lang is not set\n\n"), Ok(Header::new(1)));
        assert_eq!(Header::parse("#\n# seed x").unwrap_err(), "line 2 should read `# seed NUMBER`");
        assert_eq!(Header::parse("# load abc").unwrap_err(), "line 1 should read `# load HEX`");
        assert_eq!(Header::parse("# load aéb").unwrap_err(), "line 1 should read `# load HEX`");
    }
}
