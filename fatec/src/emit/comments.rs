//! The `;;` comment above a declaration, as its rustdoc.

use proc_macro2::TokenStream;

use super::{Emitter, Purpose};
use crate::source::{Sources, Span};

impl Emitter<'_> {
    /// `text`, after the comment above the declaration at `span`, if there is one.
    pub(super) fn declared_doc(&self, span: Span, text: &str) -> TokenStream {
        self.member_doc(span, None, text)
    }

    /// The same for a field or a variant. A comment above the line of its `owner` is the owner's.
    pub(super) fn member_doc(&self, span: Span, owner: Option<Span>, text: &str) -> TokenStream {
        if self.purpose == Purpose::Player {
            return TokenStream::new();
        }
        let line = |span| self.sources.locate(span).line;
        let mut lines = comment_above(self.sources, span);
        if owner.is_some_and(|owner| line(owner) == line(span)) {
            lines.clear();
        }
        lines.extend((!lines.is_empty()).then(String::new));
        lines.iter().map(String::as_str).chain([text]).map(|line| self.doc(line)).collect()
    }
}

/// Empty unless `span` is in the first form on its line.
fn comment_above(sources: &Sources, span: Span) -> Vec<String> {
    let (file, line) = (sources.file(span.file), sources.locate(span).line);
    let mut depth = 0;
    for byte in file.text[file.line_range(line).start..span.start as usize].bytes() {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        if byte == b')' && depth <= 0 {
            return Vec::new();
        }
    }
    file.comments_above(span.start).into_iter().map(without_code).collect()
}

/// rustdoc would take an indented or fenced block for Rust, and run it as a test.
fn without_code(line: &str) -> String {
    let words: Vec<_> = line.split_whitespace().collect();
    words.join(" ").replace("```", r"\`\`\`").replace("~~~", r"\~\~\~")
}
