//! Gives a story's words and parentheses their meaning, and finds its mistakes.
//!
//! `loading` settles which files are loaded where. A first pass declares the types and the
//! parameters of sequences, a second checks everything in the order of the text, and `warnings`
//! looks over the result.
//!
//! A method that returns `None`, or a value of type `Unknown`, has reported why.

mod collections;
mod common;
mod declarations;
mod explain;
mod instructions;
mod loading;
mod names;
mod prose;
mod state;
mod types;
mod values;
mod warnings;

use self::loading::{Unit, load};
use self::state::Checker;
use crate::diagnostic::Diagnostic;
use crate::load::Loader;
use crate::program::Program;
use crate::source::{FileId, Span};

pub use loading::version::Version;

/// Checks the story that starts in `root`. The program is whole only if there is no error, here
/// or among the loader's own diagnostics.
pub fn check(loader: &mut Loader, root: FileId, version: Version) -> (Program, Vec<Diagnostic>) {
    let loaded = load(loader, root, version);
    let mut checker = Checker::new(&loader.sources, &loaded);
    if let Some(root) = loaded.units.first() {
        checker.story(root);
    }
    (checker.program, checker.reports.finish())
}

impl<'a> Checker<'a> {
    fn story(&mut self, root: &'a Unit) {
        let span = Span { file: root.file, start: 0, end: 0 };
        self.new_sequence(String::new(), Vec::new(), span);
        self.first_pass(root);
        self.names.hide_types();
        let body = self.block(span, |checker| checker.file(root));
        self.program.sequences[Program::TOP_LEVEL].body = body;
        self.report_unknown_sequences();
        if self.reports.is_clean() {
            self.resolve_renames();
            self.lint();
        }
    }
}
