//! From a file or a text to a checked program, with its diagnostics as the user asked for them.

use std::collections::HashSet;
use std::convert::Infallible;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::check::{self, Analysis, Version};
use crate::diagnostic::category::{MISSING, UNUSED_SEQUENCE, UNUSED_VARIABLE};
use crate::diagnostic::{Diagnostic, Severity};
use crate::index::{Index, Occurrences};
use crate::load::{Files, Loader};
use crate::program::{Partial, Program};
use crate::source::{FileId, Sources, Span};
use crate::syntax::{Node, Tab};
use crate::translation::{self, Wanted};
use crate::worker::with_large_stack;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub include_dirs: Vec<PathBuf>,
    /// Makes warnings errors.
    pub strict: bool,
    /// Categories of warnings that stay warnings under `strict`.
    pub tolerated: Vec<String>,
    /// Categories of warnings that are not reported.
    pub silenced: Vec<String>,
    pub translations: Wanted,
    /// A file of computations that stand in for the extra ones.
    pub stubs: Option<PathBuf>,
}

#[derive(Debug)]
pub struct Checked {
    pub sources: Sources,
    /// By file, then by position.
    pub diagnostics: Vec<Diagnostic>,
    /// `None` if there is an error.
    pub program: Option<Program>,
    /// The program, if it has an error.
    refused: Program,
    occurrences: Occurrences,
    trees: Vec<Option<Arc<[Node]>>>,
}

/// Fails if the file at `path` cannot be read; trouble with any other file is a diagnostic.
pub fn check_file(files: &dyn Files, path: &Path, settings: &Settings) -> io::Result<Checked> {
    Ok(analyse_file(files, path, settings)?.judged(settings))
}

/// Checks a story that is in no file, and so needs no `(fate_version 1)`. Messages call it `name`.
pub fn check_text(files: &dyn Files, name: &str, text: &str, settings: &Settings) -> Checked {
    analyse_text(files, name, text, settings).judged(settings)
}

pub(crate) fn analyse_file(
    files: &dyn Files,
    path: &Path,
    settings: &Settings,
) -> io::Result<Checked> {
    analyse(files, settings, Version::Required, &|loader| {
        let root = loader.open(path)?;
        let stubs = settings.stubs.as_ref().map(|stubs| {
            let explain = |error| format!("its stubs, `{}`: {error}", stubs.display());
            loader.open(stubs).map_err(|error| io::Error::other(explain(error)))
        });
        loader.stubs = stubs.transpose()?;
        Ok(root)
    })
}

pub(crate) fn analyse_text(
    files: &dyn Files,
    name: &str,
    text: &str,
    settings: &Settings,
) -> Checked {
    let open = |loader: &mut Loader| Ok::<_, Infallible>(loader.open_text(name, text));
    let Ok(checked) = analyse(files, settings, Version::Optional, &open);
    checked
}

impl Checked {
    /// The story's declarations and bodies, whether or not it has errors.
    pub fn partial(&self) -> Partial<'_> {
        Partial::of(self.program.as_ref().unwrap_or(&self.refused))
    }

    /// The program, or if it has errors, its declarations without its code.
    pub fn take_interface(&mut self) -> Option<Program> {
        let program = self.program.take();
        let program = program.unwrap_or_else(|| std::mem::take(&mut self.refused).into_skeleton());
        (!program.sequences.is_empty()).then_some(program)
    }

    /// Builds the index of the story's names, whether or not it has errors.
    pub fn index(&self) -> Index {
        Index::new(&self.occurrences)
    }

    /// The words and forms of a file, with its parentheses repaired. A translation has none.
    pub fn nodes(&self, file: FileId) -> &[Node] {
        self.trees.get(file.0 as usize).and_then(Option::as_deref).unwrap_or_default()
    }

    /// Drops the warnings that are untrue when a host can read any global and start any sequence.
    pub(crate) fn with_a_host(mut self) -> Self {
        if let Some(program) = &self.program {
            let globals = program.globals.values().map(|global| global.span);
            let sequences = program.sequences.values().filter(|sequence| !sequence.is_instruction);
            let constants = program.computations.values().map(|constant| constant.span);
            let exposed: HashSet<Span> =
                globals.chain(constants).chain(sequences.map(|s| s.span)).collect();
            self.diagnostics.retain(|each| {
                !(matches!(each.category, UNUSED_SEQUENCE | UNUSED_VARIABLE)
                    && exposed.contains(&each.span))
            });
        }
        self
    }

    pub(crate) fn judged(mut self, settings: &Settings) -> Self {
        let diagnostics = self.diagnostics.into_iter();
        self.diagnostics = diagnostics.filter_map(|each| settings.judge(each)).collect();
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            self.refused = self.program.take().unwrap_or_default();
        }
        self
    }
}

impl Settings {
    fn judge(&self, mut diagnostic: Diagnostic) -> Option<Diagnostic> {
        let category = diagnostic.category;
        let is_tolerated = self.tolerated.iter().any(|name| name == category);
        let is_silenced = self.silenced.iter().any(|name| name == category);
        match diagnostic.severity {
            Severity::Error if is_tolerated || is_silenced => {
                let asked = if is_tolerated { "tolerated" } else { "silenced" };
                diagnostic.message += &format!(" (a real error, which cannot be {asked})");
            }
            Severity::Warning if is_silenced => return None,
            Severity::Warning if self.strict && !is_tolerated => {
                diagnostic.severity = Severity::Error
            }
            _ => {}
        }
        Some(diagnostic)
    }
}

fn analyse<E: Send>(
    files: &dyn Files,
    settings: &Settings,
    version: Version,
    open: &(dyn Fn(&mut Loader) -> Result<FileId, E> + Sync),
) -> Result<Checked, E> {
    let attempt = |tab| {
        let mut loader = Loader::new(files, settings.include_dirs.clone());
        loader.tab = tab;
        let root = open(&mut loader)?;
        let path = loader.sources.file(root).path.clone();
        let found =
            path.as_deref().map(|path| translation::files_of(files, path)).unwrap_or_default();
        loader.is_translated =
            (!found.is_empty() || settings.translations.pseudo) && !settings.translations.only_ids;
        let outcome = check::check(&mut loader, root, version);
        Ok((loader, outcome, path, found))
    };
    with_large_stack(&|| {
        let (mut loader, mut outcome, path, found) = attempt(Tab::Character)?;
        // The file that declares `tab` may have been loaded by one that was read before it.
        if loader.declares_tab() {
            (loader, outcome, ..) = attempt(Tab::Call)?;
        }
        let Analysis { mut program, mut diagnostics, occurrences } = outcome;
        diagnostics.extend(loader.take_diagnostics());
        drop_follow_ons(&mut diagnostics, &loader);
        if !diagnostics.iter().any(Diagnostic::is_error) {
            diagnostics.extend(translation::load(
                files,
                &mut loader.sources,
                &mut program,
                path.as_deref(),
                &found,
                settings.translations,
            ));
        }
        // A global may be there only for its translations, as one for gender is.
        let selectors = program.translations.selectors.iter().map(|id| program.globals[*id].span);
        let selectors: HashSet<_> = selectors.collect();
        diagnostics
            .retain(|each| each.category != UNUSED_VARIABLE || !selectors.contains(&each.span));
        let mut seen = HashSet::new();
        diagnostics.retain(|each| seen.insert((each.span, each.message.clone())));
        diagnostics.sort_by_key(|each| (each.span.file, each.span.start));
        Ok(Checked {
            trees: std::mem::take(&mut loader.trees),
            sources: loader.sources,
            diagnostics,
            program: Some(program),
            refused: Program::default(),
            occurrences,
        })
    })
}

/// Drops what may stem only from a wrong guess at where a parenthesis belongs: errors on or about
/// the lines in doubt, unknown names that those lines may have declared, and warnings.
fn drop_follow_ons(diagnostics: &mut Vec<Diagnostic>, loader: &Loader) {
    let Loader { guesses, sources, .. } = loader;
    if guesses.is_empty() {
        return;
    }
    let words = |span| sources.text(span).split([' ', '\t', '\n', '(', ')', '（', '）', '.']);
    let doubtful_words: HashSet<&str> = guesses
        .iter()
        .flat_map(|guess| words(guess.doubt))
        .filter(|word| !word.is_empty())
        .collect();
    diagnostics.retain(|each| {
        let touches = |doubt: Span| {
            let mut spans = each.related.iter().map(|(span, _)| span).chain([&each.span]);
            spans.any(|span| {
                doubt.file == span.file && doubt.start <= span.end && span.start <= doubt.end
            })
        };
        let is_doubtful = !each.is_error()
            || guesses.iter().any(|guess| touches(guess.doubt))
            || each.category == MISSING
                && words(each.span).any(|word| doubtful_words.contains(word));
        !is_doubtful || guesses.iter().any(|guess| guess.error == *each)
    });
}
