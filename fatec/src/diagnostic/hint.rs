//! What a diagnostic advises, in words and as edits.

use super::fix::Fix;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub text: String,
    pub kind: HintKind,
    /// Alternatives, the likeliest first. There are none if the writer has something to fill in.
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HintKind {
    Advice,
    /// It only names what was probably meant.
    Suggestion,
    /// It names what may have been meant, unless the form is an aside in prose.
    SuggestionOrAside,
}

impl Hint {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), kind: HintKind::Advice, fixes: Vec::new() }
    }

    /// Says to write `text` in place of `span`.
    pub fn write(span: Span, text: &str) -> Self {
        Self::new(format!("write `{text}`")).fix(Fix::replace(span, text))
    }

    /// Asks whether one of `names` was meant.
    pub fn suggestion<S: AsRef<str>>(names: &[S]) -> Self {
        let names: Vec<_> = names.iter().map(|name| format!("`{}`", name.as_ref())).collect();
        let text = format!("did you mean {}?", names.join(" or "));
        Self { kind: HintKind::Suggestion, ..Self::new(text) }
    }

    pub fn fix(mut self, fix: impl Into<Option<Fix>>) -> Self {
        self.fixes.extend(fix.into());
        self
    }
}

impl From<String> for Hint {
    fn from(text: String) -> Self {
        Self::new(text)
    }
}

impl From<&str> for Hint {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}
