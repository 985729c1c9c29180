//! Gives a story's words and parentheses their meaning, and finds its mistakes.
//!
//! `loading` settles which files are loaded where. A first pass declares the types and the
//! parameters of sequences, a second checks everything in the order of the text, and `warnings`
//! looks over the result.
//!
//! A method that returns `None`, or a value of type `Unknown`, has reported why. `recovery` then
//! reads what it left unread, for the index of names.

mod collections;
mod common;
mod declarations;
mod explain;
mod instructions;
mod loading;
mod names;
mod prose;
mod recovery;
mod state;
mod traps;
mod types;
mod values;
mod warnings;

use self::loading::{Unit, load};
use self::state::Checker;
use crate::diagnostic::Diagnostic;
use crate::index::Occurrences;
use crate::load::Loader;
use crate::program::Program;
use crate::source::{FileId, Span};

pub use loading::loaded_by;
pub use loading::version::Version;
pub use prose::forms::vary_modes;
pub use types::written::primitive_names;

pub struct Analysis {
    /// Whole only if there is no error, here or among the loader's own diagnostics.
    pub program: Program,
    pub diagnostics: Vec<Diagnostic>,
    pub occurrences: Occurrences,
}

/// Checks the story that starts in `root`, and the loader's stubs for it.
pub fn check(loader: &mut Loader, root: FileId, version: Version) -> Analysis {
    let loaded = load(loader, root, version);
    let mut checker = Checker::new(&loader.sources, &loaded);
    checker.is_translated = loader.is_translated;
    checker.note_files(&loaded.paths);
    if let Some(root) = loaded.units.first() {
        checker.story(root, loaded.stubs.map(|unit| &loaded.units[unit]));
    }
    checker.extend_renaming_fixes();
    let Checker { program, reports, occurrences, .. } = checker;
    Analysis { program, diagnostics: reports.finish(), occurrences }
}

impl<'a> Checker<'a> {
    fn story(&mut self, root: &'a Unit, stubs: Option<&'a Unit>) {
        let span = Span { file: root.file, start: 0, end: 0 };
        self.new_sequence(String::new(), Vec::new(), span);
        self.first_pass(root);
        self.names.hide_types();
        let mut body = self.block(span, |checker| {
            checker.file(root);
            stubs.into_iter().for_each(|stubs| checker.stubs(stubs));
        });
        self.open_top_level(&mut body.stmts);
        self.program.sequences[Program::TOP_LEVEL].body = body;
        self.report_unknown_sequences();
        self.report_unknown_entries();
        self.note_renamed();
        if self.reports.is_clean() {
            self.report_stray_marks();
        }
        if self.reports.is_clean() {
            self.resolve_renames();
            self.lint();
        }
    }
}
