//! How the checker reports a mistake, and quotes the story in it.

use super::Checker;
use crate::check::common::invisible;
use crate::diagnostic::{CATEGORIES, Diagnostic};
use crate::program::Type;
use crate::source::Span;

impl Checker<'_> {
    pub fn report(&mut self, mut diagnostic: Diagnostic) {
        if diagnostic.is_error() {
            self.reports.errors += 1;
            // A word that looks right and is refused: what cannot be seen in it is the real cause.
            let text = self.sources.text(diagnostic.span);
            if !text.contains([' ', '\n', '(']) {
                diagnostic =
                    invisible::explain(self.sources, diagnostic.span).unwrap_or(diagnostic);
            }
        }
        self.reports.diagnostics.push(diagnostic);
    }

    /// Reports an error, and gives up on the present form.
    pub fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.report(diagnostic);
        None
    }

    /// Drops the warnings of these categories within `span`.
    pub fn silencing<T>(
        &mut self,
        words: &[&str],
        span: Span,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.reports.silenced.len();
        for &(category, ..) in CATEGORIES {
            if words.contains(&category) && !self.reports.silenced.contains(&category) {
                self.reports.silenced.push(category);
                self.reports.quiet.insert((category, span.file, span.start), span.end);
            }
        }
        let checked = check(self);
        self.reports.silenced.truncate(outer);
        checked
    }

    pub fn show(&self, ty: &Type) -> String {
        format!("`{}`", self.program.type_name(ty))
    }

    /// The source of `span` if it is short enough for a hint, or else dots.
    pub fn quote(&self, span: Span) -> &str {
        Some(self.sources.text(span))
            .filter(|text| text.len() <= 48 && !text.contains('\n'))
            .unwrap_or("...")
    }
}
