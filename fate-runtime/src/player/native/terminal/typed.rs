//! Tells the player's commands from answers to the story.

use crate::translation::phrases::{self, Phrase};

/// Each command as `:help` lists it.
pub const HELP: [(&str, Phrase); 7] = [
    (":undo", phrases::HELP_UNDO),
    (":save [FILE]", phrases::HELP_SAVE),
    (":load [FILE]", phrases::HELP_LOAD),
    (":lang [CODE]", phrases::HELP_LANG),
    (":help", phrases::HELP_HELP),
    (":quit", phrases::HELP_QUIT),
    ("::text", phrases::HELP_COLON),
];

#[derive(Debug, PartialEq)]
pub enum Typed<'a> {
    Answer(&'a str),
    Undo,
    Save(Option<&'a str>),
    Load(Option<&'a str>),
    Lang(Option<&'a str>),
    Help,
    Quit,
    UnknownCommand,
}

impl<'a> Typed<'a> {
    pub fn parse(line: &'a str) -> Self {
        let Some(command) = line.strip_prefix(':') else { return Self::Answer(line) };
        if command.starts_with(':') {
            return Self::Answer(command);
        }
        let (name, file) = match command.trim().split_once(char::is_whitespace) {
            Some((name, file)) => (name, Some(file.trim())),
            None => (command.trim(), None),
        };
        match (name.to_ascii_lowercase().as_str(), file) {
            ("undo" | "u", None) => Self::Undo,
            ("save" | "s", _) => Self::Save(file),
            ("load" | "l", _) => Self::Load(file),
            ("lang" | "language", code) => Self::Lang(code),
            ("help" | "h" | "?", _) => Self::Help,
            ("quit" | "q" | "exit", None) => Self::Quit,
            _ => Self::UnknownCommand,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_string_can_be_an_answer() {
        for answer in ["", "undo", " :undo", ":undo", "::", ":", ":-)"] {
            let line = if answer.starts_with(':') { format!(":{answer}") } else { answer.into() };
            assert_eq!(Typed::parse(&line), Typed::Answer(answer));
        }
    }

    #[test]
    fn a_file_is_the_rest_of_the_line() {
        assert_eq!(Typed::parse(":Save  my game.save "), Typed::Save(Some("my game.save")));
        assert_eq!(Typed::parse(":l "), Typed::Load(None));
        assert_eq!(Typed::parse(":quit now"), Typed::UnknownCommand);
    }
}
