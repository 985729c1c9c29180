//! The one shape that every error and warning takes.

use super::category::Severity;
use super::fix::Fix;
use super::hint::{Hint, HintKind};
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
    pub hint: Option<Hint>,
    pub cause: Option<Cause>,
}

/// The mistakes that the compiler itself must tell apart. It never reads the words of a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A value stands where a variable, or a part of one, is needed.
    NotAPlace,
    /// The call would be right with its arguments in another order.
    WrongOrder,
    /// The name that is declared here should change, and so should every use of it.
    BadName,
}

impl Diagnostic {
    pub fn error(category: &'static str, span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            category,
            message: message.into(),
            span,
            label: None,
            related: Vec::new(),
            hint: None,
            cause: None,
        }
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

    pub fn cause(self, cause: Cause) -> Self {
        Self { cause: Some(cause), ..self }
    }

    pub fn hint(self, hint: impl Into<Hint>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// The hint, if all it does is to name what was probably meant.
    pub(crate) fn suggestion(&self) -> Option<&str> {
        self.hint.as_ref().filter(|hint| hint.kind == HintKind::Suggestion).map(|hint| &*hint.text)
    }

    pub fn fixes(&self) -> &[Fix] {
        self.hint.as_ref().map_or(&[], |hint| &hint.fixes)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
