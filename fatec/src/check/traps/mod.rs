//! Stories that are correct, but show something else than their writer meant. One kind a file.
//!
//! What is found is held back until the story has no error. A trap that cannot be told from sound
//! writing gets no warning.

mod changes;
mod cut_sentences;
mod dead_ends;
mod early_visits;
mod fixed_tests;
mod foreign;
mod keywords;
mod labels;
mod merged;
mod outcomes;
mod page;
mod punctuation;
mod unseen;
mod untested;
mod versions;

use crate::check::state::Checker;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Node;

pub use cut_sentences::Piece;

impl Checker<'_> {
    pub fn traps_in_paragraph(&mut self, items: &[Node]) {
        self.stray_else(items);
        self.unseen_paragraph(items);
        self.unstored_changes(items);
        if !self.foreign_lines(items) {
            self.merged_paragraphs(items);
        }
    }

    /// In a paragraph, a label, a speaker's line or a text.
    pub fn traps_in_prose(&mut self, items: &[Node]) {
        self.lost_punctuation(items);
        self.foreign_words(items);
    }

    pub fn traps_in_story(&mut self, warnings: &mut Vec<Diagnostic>) {
        warnings.append(&mut self.reports.traps);
        early_visits::early_visits(&self.program, self.sources, warnings);
        dead_ends::dead_ends(&self.program, warnings);
        self.fixed_tests(warnings);
        self.unknown_versions(warnings);
    }

    fn trap(&mut self, warning: Diagnostic) {
        if !self.reports.misread.is_some_and(|misread| lies_in(warning.span, misread)) {
            self.reports.traps.push(warning);
        }
    }

    /// For a slip that makes all of `whole` read wrongly, so that no more is said about that.
    fn trap_over(&mut self, whole: Span, warning: Diagnostic) {
        self.trap(warning);
        if !self.reports.misread.is_some_and(|misread| lies_in(whole, misread)) {
            self.reports.misread = Some(whole);
        }
    }
}

fn lies_in(part: Span, whole: Span) -> bool {
    part.file == whole.file && whole.start <= part.start && part.end <= whole.end
}
