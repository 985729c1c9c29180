//! The one shape that every error and warning takes.

use super::category::Severity;
use crate::source::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// The word that `ignore_error` and the command line know it by.
    pub category: &'static str,
    /// One line that stands alone: the short format shows nothing else.
    pub message: String,
    pub span: Span,
    /// Shown under `span`.
    pub label: Option<String>,
    /// Other places that explain it, such as a declaration.
    pub related: Vec<(Span, String)>,
    /// The fix.
    pub hint: Option<String>,
}

impl Diagnostic {
    pub fn error(category: &'static str, span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        let severity = Severity::Error;
        Self { severity, category, message, span, label: None, related: Vec::new(), hint: None }
    }

    pub fn warning(category: &'static str, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(category, span, message) }
    }

    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    pub fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// The hint, if all it does is to name what was probably meant.
    pub(crate) fn suggestion(&self) -> Option<&str> {
        self.hint.as_deref().filter(|hint| hint.starts_with("did you mean") && hint.ends_with('?'))
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
