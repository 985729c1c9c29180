//! Collects diagnostics, and words the parts that many of them share.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{CATEGORIES, Checker, invisible};
use crate::diagnostic::Diagnostic;
use crate::program::Type;
use crate::source::{FileId, Span};

/// A search for what was meant may read every name, so it is not worth its time after this many.
const MAX_SUGGESTIONS: usize = 400;
const MAX_SUGGESTED_LENGTH: usize = 80;

pub(super) struct Reports {
    pub diagnostics: Vec<Diagnostic>,
    pub errors: usize,
    /// Counts those whose error was reported elsewhere too.
    pub mistaken_values: usize,
    /// Whether a file is missing, so that an unknown name may be no mistake of its own.
    pub has_gaps: bool,
    pub has_oversized_type: bool,
    suggestions: usize,
    /// The categories of the `ignore_error` forms around the present one.
    silenced: Vec<&'static str>,
    /// Where each silenced stretch ends, by its category and start. They never overlap.
    quiet: BTreeMap<(&'static str, FileId, u32), u32>,
}

impl Reports {
    pub fn new(diagnostics: Vec<Diagnostic>, has_gaps: bool) -> Self {
        let (errors, silenced, quiet) = (diagnostics.len(), Vec::new(), BTreeMap::new());
        Self {
            diagnostics,
            errors,
            mistaken_values: 0,
            has_gaps,
            has_oversized_type: false,
            suggestions: 0,
            silenced,
            quiet,
        }
    }

    pub fn is_clean(&self) -> bool {
        self.errors == 0 && !self.has_gaps
    }

    /// Extends the silence around a `require` or an `include` to the file that it loads.
    pub fn enter_file(&mut self, file: FileId) {
        for &category in &self.silenced {
            self.quiet.insert((category, file, 0), u32::MAX);
        }
    }

    pub fn first_error_from(&self, start: usize) -> Option<usize> {
        Some(start + self.diagnostics[start..].iter().position(Diagnostic::is_error)?)
    }

    /// Counts one search for what was meant.
    pub fn may_search(&mut self) -> bool {
        self.suggestions += 1;
        self.suggestions <= MAX_SUGGESTIONS
    }

    /// The candidate that `name` is most likely a misspelling of.
    pub fn nearest<S: AsRef<str>>(
        &mut self,
        name: &str,
        candidates: impl IntoIterator<Item = S>,
    ) -> Option<String> {
        if !self.may_search() || name.len() > MAX_SUGGESTED_LENGTH {
            return None;
        }
        let fold = |name: &str| name.trim_start_matches('#').to_lowercase().replace('-', "_");
        let folded = fold(name);
        let length = folded.chars().count();
        let allowed = (length / 3).min(3);
        let scored = candidates.into_iter().filter_map(|candidate| {
            let candidate = candidate.as_ref();
            if candidate == name || candidate.chars().count().abs_diff(length) > allowed + 1 {
                return None;
            }
            let other = fold(candidate);
            let distance = strsim::osa_distance(&folded, &other);
            let is_swapped = length == 2 && folded.chars().eq(other.chars().rev());
            (distance <= allowed || is_swapped).then(|| (distance, candidate.to_owned()))
        });
        scored.min().map(|(_, candidate)| candidate)
    }

    /// In the order of the text, each once.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        let errors = self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let wrong: HashSet<Span> = errors.map(|error| error.span).collect();
        let mut seen = HashSet::new();
        self.diagnostics.retain(|Diagnostic { category, span, message, severity, .. }| {
            let file = (*category, span.file, 0);
            let before = self.quiet.range(file..=(*category, span.file, span.start)).next_back();
            let is_quiet = self.quiet.get(&file) == Some(&u32::MAX)
                || before.is_some_and(|(_, &end)| span.start < end);
            let is_error = *severity == crate::diagnostic::Severity::Error;
            (is_error || !is_quiet && !wrong.contains(span))
                && seen.insert((*span, message.clone()))
        });
        self.diagnostics.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
        merge_misspellings(self.diagnostics)
    }
}

/// Makes one error of a name that is misspelt alike in many places: the slip is likely to be in
/// its declaration.
fn merge_misspellings(diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    const MAX_RELATED: usize = 4;
    let mut merged = Vec::<Diagnostic>::new();
    let mut firsts = HashMap::new();
    for diagnostic in diagnostics {
        let first = diagnostic.suggestion().map_or(merged.len(), |suggestion| {
            let key = (diagnostic.message.clone(), suggestion.to_owned());
            *firsts.entry(key).or_insert(merged.len())
        });
        match merged.get_mut(first) {
            Some(first) if first.related.len() < MAX_RELATED => {
                first.related.push((diagnostic.span, "also here".into()));
            }
            Some(_) => {}
            None => merged.push(diagnostic),
        }
    }
    merged
}

impl Checker<'_> {
    pub(super) fn report(&mut self, mut diagnostic: Diagnostic) {
        if diagnostic.is_error() {
            self.reports.errors += 1;
            // A word that looks right and is refused: what cannot be seen in it is the real cause.
            let text = self.sources.text(diagnostic.span);
            if !text.contains([' ', '\n', '(']) {
                diagnostic = invisible::explain(text, diagnostic.span).unwrap_or(diagnostic);
            }
        }
        self.reports.diagnostics.push(diagnostic);
    }

    /// Reports an error, and gives up on the present form.
    pub(super) fn fail<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.report(diagnostic);
        None
    }

    /// Drops the warnings of these categories within `span`.
    pub(super) fn silencing<T>(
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

    pub(super) fn show(&self, ty: &Type) -> String {
        format!("`{}`", self.program.type_name(ty))
    }

    /// The source of `span` if it is short enough for a hint, or else dots.
    pub(super) fn quote(&self, span: Span) -> &str {
        Some(self.sources.text(span))
            .filter(|text| text.len() <= 48 && !text.contains('\n'))
            .unwrap_or("...")
    }
}

pub(super) fn did_you_mean(name: &str) -> String {
    format!("did you mean `{name}`?")
}

/// "1 argument", "2 arguments", "no arguments".
pub(super) fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// The first few names, each in backticks.
pub(super) fn enumerate<'n>(names: impl IntoIterator<Item = &'n str>) -> String {
    const SHOWN: usize = 12;
    let mut names: Vec<_> =
        names.into_iter().take(SHOWN + 1).map(|name| format!("`{name}`")).collect();
    if let Some(excess) = names.get_mut(SHOWN) {
        *excess = "more".into();
    }
    match names.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => names.concat(),
    }
}
