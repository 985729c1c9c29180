//! What the checker accepts, what it refuses, and how it says so.

/// One test for each story, which must give exactly one diagnostic. Its snapshot shows both.
macro_rules! one_diagnostic {
    ($($name:ident: $story:expr;)*) => {$(
        #[test]
        fn $name() {
            insta::with_settings!({ omit_expression => true }, {
                insta::assert_snapshot!(crate::report(&[("story.fate", $story)], 1));
            });
        }
    )*};
}

mod accepted;
mod built_ins;
mod declarations;
mod dialogue;
mod extensions;
mod files;
mod fixes;
mod flow;
mod hints;
mod index;
mod limits;
mod partial;
mod rejected;
mod renaming;
mod slips;
mod translations;
mod traps;
mod values;
mod warnings;

use fatec::check::{Analysis, Version, check};
use fatec::diagnostic::{CATEGORIES, Diagnostic, Format, TextEdit, render};
use fatec::load::{Loader, MemoryFiles};
use fatec::program::{Program, Type};
use fatec::source::Sources;

struct Checked {
    program: Program,
    diagnostics: Vec<Diagnostic>,
    sources: Sources,
}

impl Checked {
    fn errors(&self) -> Vec<&str> {
        let errors = self.diagnostics.iter().filter(|each| each.is_error());
        errors.map(|error| &*error.message).collect()
    }
}

/// The first file is the root.
fn check_files(files: &[(&str, &str)], version: Version) -> Checked {
    let memory: MemoryFiles = files.iter().copied().collect();
    let mut loader = Loader::new(&memory, Vec::new());
    let root = loader.open(files[0].0.as_ref()).expect("the root is in memory");
    let Analysis { program, mut diagnostics, .. } = check(&mut loader, root, version);
    diagnostics.extend(loader.take_diagnostics());
    for Diagnostic { category, severity, message, .. } in &diagnostics {
        assert!(CATEGORIES.iter().any(|row| (row.0, row.1) == (category, *severity)), "{category}");
        assert!(!message.contains('\n'), "{message}");
    }
    Checked { program, diagnostics, sources: loader.sources }
}

/// Checks a story as the command line does.
fn compile(files: &[(&str, &str)]) -> fatec::compile::Checked {
    let memory: MemoryFiles = files.iter().copied().collect();
    fatec::compile::check_text(
        &memory,
        files[0].0,
        files[0].1,
        &fatec::compile::Settings::default(),
    )
}

fn check_story(story: &str) -> Checked {
    check_files(&[("story.fate", story)], Version::Optional)
}

#[track_caller]
fn accept(story: &str) -> Program {
    let checked = check_story(story);
    assert_eq!(checked.errors(), [""; 0], "in {:.2000}", story);
    checked.program.each_expr(&mut |expr| assert_ne!(expr.ty, Type::Unknown, "in {story}"));
    checked.program
}

/// The files and what is said about them, which must be `expected` diagnostics. Their fixes
/// are tried too.
#[track_caller]
fn report(files: &[(&str, &str)], expected: usize) -> String {
    let checked = check_files(files, Version::Optional);
    fixes::assert_fixes_work(files, Version::Optional, &checked);
    let Checked { diagnostics, sources, .. } = checked;
    let files = files.iter().map(|(name, text)| format!("----- {name}\n{text}\n"));
    let messages = diagnostics.iter().map(|each| render(each, &sources, Format::Human));
    let report = files.chain(messages).collect::<Vec<_>>().join("\n");
    assert_eq!(diagnostics.len(), expected, "{report}");
    report
}

/// `files` after `edits`, which must be in order and must not overlap.
fn edited<'n>(
    files: &[(&'n str, &str)],
    sources: &Sources,
    edits: &[TextEdit],
) -> Vec<(&'n str, String)> {
    let edit = |&(name, text): &(&'n str, &str)| {
        let (mut result, mut done) = (String::new(), 0);
        for edit in
            edits.iter().filter(|edit| sources.file(edit.span.file).name.replace('\\', "/") == name)
        {
            result += &text[done..edit.span.start as usize];
            result += &edit.text;
            done = edit.span.end as usize;
        }
        (name, result + &text[done..])
    };
    files.iter().map(edit).collect()
}
