//! The diagnostics so far, and which of them are silenced.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{FileId, Span};

/// A search for what was meant can read every name, so a story gets only this many searches.
const MAX_SUGGESTIONS: usize = 400;
const MAX_SUGGESTED_LENGTH: usize = 80;

pub struct Reports {
    pub diagnostics: Vec<Diagnostic>,
    /// The warnings of `traps`, which are shown only if there is no error.
    pub traps: Vec<Diagnostic>,
    /// The latest stretch that one slip makes read wrongly.
    pub misread: Option<Span>,
    pub errors: usize,
    /// How many values and types came out as `Unknown`, with or without a new error.
    pub mistaken_values: usize,
    /// Whether a file is missing, so that an unknown name may be no mistake of its own.
    pub has_gaps: bool,
    pub has_oversized_type: bool,
    suggestions: usize,
    /// The categories of the `ignore_error` forms around the present one.
    pub silenced: Vec<&'static str>,
    /// Where each silenced stretch ends, by its category and start. They never overlap.
    pub quiet: BTreeMap<(&'static str, FileId, u32), u32>,
}

impl Reports {
    pub fn new(diagnostics: Vec<Diagnostic>, has_gaps: bool) -> Self {
        let (errors, silenced, quiet) = (diagnostics.len(), Vec::new(), BTreeMap::new());
        Self {
            diagnostics,
            traps: Vec::new(),
            misread: None,
            errors,
            mistaken_values: 0,
            has_gaps,
            has_oversized_type: false,
            suggestions: 0,
            silenced,
            quiet,
        }
    }

    /// Reports that nobody will read, so no time goes into searching for what was meant.
    pub fn discarded() -> Self {
        Self { suggestions: MAX_SUGGESTIONS, ..Self::new(Vec::new(), false) }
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

    /// Whether another search for what was meant is allowed. Each call counts as one.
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

    /// The diagnostics that are not silenced, in the order of the text and without repeats.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        let errors = self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let wrong: HashSet<Span> = errors.map(|error| error.span).collect();
        let mut seen = HashSet::new();
        self.diagnostics.retain(|Diagnostic { category, span, message, severity, .. }| {
            let file = (*category, span.file, 0);
            let before = self.quiet.range(file..=(*category, span.file, span.start)).next_back();
            let is_quiet = self.quiet.get(&file) == Some(&u32::MAX)
                || before.is_some_and(|(_, &end)| span.start < end);
            let is_error = *severity == Severity::Error;
            (is_error || !is_quiet && !wrong.contains(span))
                && seen.insert((*span, message.clone()))
        });
        self.diagnostics.sort_by_key(|diagnostic| (diagnostic.span.file, diagnostic.span.start));
        merge_misspellings(self.diagnostics)
    }
}

/// Makes one error of a name that is misspelt alike in many places: the slip is likely to be in
/// its declaration. Its fix mends them all.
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
            Some(first) => {
                if first.related.len() < MAX_RELATED {
                    first.related.push((diagnostic.span, "also here".into()));
                }
                let fixes = first.hint.iter_mut().flat_map(|hint| &mut hint.fixes);
                for (fix, more) in fixes.zip(diagnostic.fixes()) {
                    fix.edits.extend_from_slice(&more.edits);
                }
            }
            None => merged.push(diagnostic),
        }
    }
    merged
}
