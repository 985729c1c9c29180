//! The `#` lines that open a transcript: all that a replay needs besides the answers.

use std::fmt;

use crate::player::session::Session;

/// How a playthrough began. It displays as its lines.
#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    /// `# seed N`.
    pub seed: u64,
    /// `# --lang CODE`, unless the language is the story's own.
    pub language: Option<String>,
    /// `# load HEX`: the save from which it went on, which has its own random generator.
    pub save: Option<Vec<u8>>,
    /// Each `# set NAME=VALUE`.
    pub settings: Vec<(String, String)>,
    /// Each `# --give NAME=VALUE`.
    pub given: Vec<(String, String)>,
    /// `# --start SEQUENCE`.
    pub start: Option<String>,
    /// Each `# --then SEQUENCE`.
    pub later: Vec<String>,
}

impl Header {
    /// A playthrough from the first line, with no external set.
    pub fn new(seed: u64) -> Self {
        let (settings, given, later) = Default::default();
        Self { seed, language: None, save: None, settings, given, start: None, later }
    }

    /// Does to a new or loaded session all that the header asks, but for its language.
    pub fn apply(&self, session: &mut dyn Session) -> Result<(), String> {
        self.settings.iter().try_for_each(|(name, value)| session.set(name, value))?;
        self.given.iter().for_each(|(name, value)| session.give(name, value));
        self.start.iter().try_for_each(|sequence| session.start(sequence))?;
        self.later.iter().try_for_each(|sequence| session.start_later(sequence))
    }

    /// The player's options that ask the same, each with its value. The save is not among them.
    pub fn options(&self) -> Vec<(&'static str, String)> {
        let pair = |(name, value): &(String, String)| format!("{name}={value}");
        let mut options = vec![("seed", self.seed.to_string())];
        options.extend(self.language.iter().map(|it| ("lang", it.clone())));
        options.extend(self.settings.iter().map(|it| ("set", pair(it))));
        options.extend(self.given.iter().map(|it| ("give", pair(it))));
        options.extend(self.start.iter().map(|it| ("start", it.clone())));
        options.extend(self.later.iter().map(|it| ("then", it.clone())));
        options
    }

    /// The seed is 1 unless given. Lines that set nothing are comments.
    pub(super) fn parse(lines: &str) -> Result<Self, String> {
        let mut header = Self::new(1);
        for (number, line) in (1..).zip(lines.lines()) {
            let Some(line) = line.strip_prefix('#') else { continue };
            let expected = |form: &str| format!("line {number} should read `# {form}`");
            let pair = |words: &str, form: &str| {
                let words = unescape(words);
                let pair = words.split_once('=').map(|(name, value)| (name.into(), value.into()));
                pair.ok_or_else(|| expected(form))
            };
            // `# start here` has always been a comment, so newer settings are spelt as their options.
            match line.trim_start().split_once(' ') {
                Some(("seed", seed)) => {
                    header.seed = seed.trim().parse().map_err(|_| expected("seed NUMBER"))?;
                }
                Some(("--lang", code)) => {
                    header.language = Some(code.trim().to_owned());
                }
                Some(("load", digits)) => {
                    header.save =
                        Some(from_hex(digits.trim()).ok_or_else(|| expected("load HEX"))?);
                }
                Some(("set", setting)) => header.settings.push(pair(setting, "set NAME=VALUE")?),
                Some(("--give", given)) => header.given.push(pair(given, "--give NAME=VALUE")?),
                Some(("--start", name)) => header.start = Some(unescape(name.trim())),
                Some(("--then", name)) => header.later.push(unescape(name.trim())),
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
            writeln!(f, "# --lang {code}")?;
        }
        if let Some(save) = &self.save {
            writeln!(f, "# load {}", to_hex(save))?;
        }
        for (option, value) in self.options().iter().filter(|it| !matches!(it.0, "seed" | "lang")) {
            let value = value.replace('\\', r"\\");
            let dashes = if *option == "set" { "" } else { "--" };
            writeln!(f, "# {dashes}{option} {}", value.replace('\n', r"\n").replace('\r', r"\r"))?;
        }
        Ok(())
    }
}

fn unescape(setting: &str) -> String {
    let parts = setting.split(r"\\").map(|part| part.replace(r"\n", "\n").replace(r"\r", "\r"));
    parts.collect::<Vec<_>>().join(r"\")
}

pub(super) fn to_hex(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits.map(|digit| char::from(b"0123456789abcdef"[usize::from(digit)])).collect()
}

pub(super) fn from_hex(digits: &str) -> Option<Vec<u8>> {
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
        let (save, given) = (Some(vec![0, 15, 255]), vec![("#luck".into(), "a b=".into())]);
        let (start, later) = (Some("inn".into()), vec!["gate".into(), "inn".into()]);
        let header = Header { seed: u64::MAX, language, save, settings, given, start, later };
        assert_eq!(header.to_string().lines().count(), 9);
        assert_eq!(Header::parse(&header.to_string()), Ok(header));
    }

    #[test]
    fn comments_are_passed_over_and_mistakes_are_named() {
        assert_eq!(
            Header::parse("# The short way.\n# lang fr\n# start here\n# then go\n# give him=1\n\n"),
            Ok(Header::new(1))
        );
        assert_eq!(Header::parse("#\n# seed x").unwrap_err(), "line 2 should read `# seed NUMBER`");
        assert_eq!(Header::parse("# load abc").unwrap_err(), "line 1 should read `# load HEX`");
        assert_eq!(Header::parse("# load aéb").unwrap_err(), "line 1 should read `# load HEX`");
    }
}
