//! Has rustc show a story's errors and warnings.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use crate::diagnostic::{self, Diagnostic, Format, Severity};
use crate::source::Sources;

pub(super) struct Report {
    severity: Severity,
    /// The first and the last token that it is about.
    tokens: (Span, Span),
    message: String,
}

impl Report {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, tokens: (span, span), message: message.into() }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    /// For source that rustc cannot point into: the message quotes the line itself.
    pub fn quoting(diagnostic: &Diagnostic, sources: &Sources, span: Span) -> Self {
        let rendered = diagnostic::render(diagnostic, sources, Format::Human);
        let body = rendered.split_once('\n').map_or("", |(_, body)| body);
        let message = format!("{}\n{body}", title(diagnostic));
        Self { severity: diagnostic.severity, tokens: (span, span), message }
    }

    /// For source that is Rust tokens, which rustc shows.
    pub fn pointing(diagnostic: &Diagnostic, sources: &Sources, tokens: (Span, Span)) -> Self {
        let label = diagnostic.label.iter().map(|label| format!("note: {label}"));
        let related = diagnostic.related.iter();
        let related =
            related.map(|(at, why)| format!("note: {why}: {}", diagnostic::place(*at, sources)));
        let hint = diagnostic.hint.iter().map(|hint| format!("help: {}", hint.text));
        let lines: Vec<_> =
            [title(diagnostic)].into_iter().chain(label).chain(related).chain(hint).collect();
        Self {
            severity: diagnostic.severity,
            tokens,
            message: diagnostic::printable(&lines.join("\n")),
        }
    }

    pub fn note(mut self, note: &str) -> Self {
        self.message += &format!("\nnote: {note}");
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Stable Rust cannot join spans, but it underlines a macro call from end to end.
    pub fn to_tokens(&self) -> TokenStream {
        let Self { severity, tokens: (first, last), message } = self;
        let (first, last) = (*first, *last);
        if *severity == Severity::Error {
            let name = quote_spanned!(first=> ::core::compile_error!);
            return quote_spanned!(last=> #name { #message });
        }
        // A macro cannot warn on stable Rust, but using a deprecated item does.
        let used = quote_spanned!(first=> fate_warning);
        quote::quote! {
            const _: () = {
                #[deprecated(note = #message)]
                const fn fate_warning() {}
                #used();
            };
        }
    }
}

/// A warning names its category, since that is what silences it.
fn title(diagnostic: &Diagnostic) -> String {
    let message = diagnostic::printable(&diagnostic.message);
    if diagnostic.is_error() { message } else { format!("{message} [{}]", diagnostic.category) }
}
