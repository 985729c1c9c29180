//! The player's own words, in the language of the story.

use std::fmt::{self, Display};

use crate::player::session::{Session, View};
use crate::prompt::InputError;
use crate::prompt_kind::PromptKind;
use crate::translation::phrases::{self, Phrase};

/// Such a story does not say what language it is in.
const NO_CATALOGUE: &str = "this story has no translations";

/// What a phrase's `{name}`s stand for.
pub(super) type Values<'a> = &'a [(&'a str, &'a dyn Display)];

pub(super) struct Words<'a>(View<'a>);

/// Why the player did not do as it was asked.
pub(super) enum Refusal {
    /// Without a capital or a full stop, so that it can follow a heading.
    English(String),
    /// A whole sentence: only the translator knows how one starts and ends.
    Translated(String),
}

impl<'a> Words<'a> {
    pub fn of(session: &'a dyn Session) -> Self {
        Self(session.view())
    }

    pub fn say(&self, (key, english): Phrase, values: Values) -> String {
        fill(self.0.phrase(key).unwrap_or(english), values)
    }

    pub fn refuse(&self, (key, english): Phrase, values: Values) -> Refusal {
        match self.0.phrase(key) {
            Some(translation) => Refusal::Translated(fill(translation, values)),
            None => {
                let (initial, rest) = english.trim_end_matches('.').split_at(1);
                Refusal::English(fill(&(initial.to_lowercase() + rest), values))
            }
        }
    }

    /// What follows a prompt's message.
    pub fn hint(&self, kind: PromptKind) -> String {
        let (hint, _, [min, max]) = describe(&kind);
        self.say(hint, &[("min", min), ("max", max)])
    }

    pub fn refuse_input(&self, error: InputError) -> Refusal {
        let InputError::InvalidAnswer(kind) = error else { return error.to_string().into() };
        let (_, refusal, [min, max]) = describe(&kind);
        self.refuse(refusal, &[("min", min), ("max", max)])
    }

    /// The code of the language in use.
    pub fn language(&self) -> Option<&'static str> {
        self.0.languages().nth(self.0.language)
    }

    pub fn languages(&self) -> Vec<&'static str> {
        self.0.languages().collect()
    }

    pub fn is_translated(&self) -> bool {
        self.0.languages().count() > 1
    }

    pub fn list_languages(&self) -> String {
        let Some(language) = self.language() else {
            return Refusal::from(NO_CATALOGUE.to_owned()).into_sentence();
        };
        let all = self.languages().join(", ");
        self.say(phrases::LANGUAGES, &[("language", &language), ("languages", &all)])
    }

    pub fn find_language(&self, code: &str) -> Result<usize, Refusal> {
        self.0.find_language(code).ok_or_else(|| {
            let all = self.languages().join(", ");
            if all.is_empty() {
                return NO_CATALOGUE.to_owned().into();
            }
            self.refuse(phrases::NO_SUCH_LANGUAGE, &[("language", &code), ("languages", &all)])
        })
    }
}

/// The hint, the refusal and the bounds.
fn describe(kind: &PromptKind) -> (Phrase, Phrase, [&dyn Display; 2]) {
    match kind {
        PromptKind::Int { min, max } => (phrases::HINT_INT, phrases::WANTS_INT, [min, max]),
        PromptKind::Float { min, max } => (phrases::HINT_FLOAT, phrases::WANTS_FLOAT, [min, max]),
        PromptKind::String { min, max } | PromptKind::Command { min, max } => {
            (phrases::HINT_LINE, phrases::WANTS_LINE, [min, max])
        }
    }
}

/// In one pass, so that braces in a value are left alone.
fn fill(pattern: &str, values: Values) -> String {
    let mut parts = pattern.split('{');
    let mut filled = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let placeholder = part
            .split_once('}')
            .and_then(|(name, rest)| Some((values.iter().find(|value| value.0 == name)?.1, rest)));
        match placeholder {
            Some((value, rest)) => filled.extend([&value.to_string(), rest]),
            None => filled.extend(["{", part]),
        }
    }
    filled
}

impl Refusal {
    pub fn into_sentence(self) -> String {
        match self {
            Self::English(mut clause) => {
                if let Some(initial) = clause.get_mut(..1) {
                    initial.make_ascii_uppercase();
                }
                clause + "."
            }
            Self::Translated(sentence) => sentence,
        }
    }
}

impl From<String> for Refusal {
    fn from(clause: String) -> Self {
        Self::English(clause)
    }
}

impl Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::English(words) | Self::Translated(words)) = self;
        f.write_str(words)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_patterns_own_placeholders_are_filled() {
        let values: Values = &[("file", &"{reason}"), ("reason", &7)];
        assert_eq!(fill("{reason}: {{file}} {x} {", values), "7: {{reason}} {x} {");
    }
}
