//! Tells the kinds of line in a transcript apart.

use crate::prompt_kind::PromptKind;

/// One line, without blanks at its end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Line<'a> {
    /// A paragraph, an extra instruction or a failed assertion.
    Shown,
    /// An option's number and its label.
    Option(usize, &'a str),
    /// The label of an option that cannot be chosen.
    Disabled(&'a str),
    /// A tag of the line above.
    Tag,
    /// What a prompt takes, and its message.
    Prompt(PromptKind, &'a str),
    /// A line of input. This alone keeps its blanks.
    Answer(&'a str),
    /// `end` or `error`.
    Last,
    /// A line that the player never writes.
    Stray,
}

impl<'a> Line<'a> {
    /// Takes a line without its end.
    pub fn parse(line: &'a str) -> Self {
        if let Some(answer) = line.strip_prefix('>') {
            return Self::Answer(answer.strip_prefix(' ').unwrap_or(answer));
        }
        match first_word(line.trim_end()) {
            ("|", _) => Self::Shown,
            ("!", call) if !call.is_empty() => Self::Shown,
            ("assert", rest) if first_word(rest).0 == "|" => Self::Shown,
            (speaker, rest) if speaker.starts_with('@') && first_word(rest).0 == "|" => Self::Shown,
            ("-", label) => Self::Disabled(label),
            ("+", tag) if !tag.is_empty() => Self::Tag,
            ("*", rest) => {
                let (number, label) = first_word(rest);
                number.parse().map_or(Self::Stray, |number| Self::Option(number, label))
            }
            ("?", rest) => prompt(rest).unwrap_or(Self::Stray),
            ("end" | "error", "") => Self::Last,
            _ => Self::Stray,
        }
    }
}

/// Whether a prompt of this kind takes `answer`.
pub fn is_valid(answer: &str, kind: PromptKind) -> bool {
    kind.parse(answer).is_some_and(|answer| kind.accepts(&answer))
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(' ').unwrap_or((text, ""))
}

fn prompt(text: &str) -> Option<Line<'_>> {
    let (head, message) = text.split_once(" |")?;
    let (name, bounds) = first_word(head);
    let (min, max) = first_word(bounds);
    let kind = match name {
        "int" => PromptKind::Int { min: min.parse().ok()?, max: max.parse().ok()? },
        "float" => PromptKind::Float { min: min.parse().ok()?, max: max.parse().ok()? },
        "string" => PromptKind::String { min: min.parse().ok()?, max: max.parse().ok()? },
        "command" => PromptKind::Command { min: min.parse().ok()?, max: max.parse().ok()? },
        _ => return None,
    };
    Some(Line::Prompt(kind, message.trim_start()))
}
