//! Finds the catalogues beside a story, checks them, and keeps what can be shown.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::icu::{self, Mistake, Node};
use super::line::LineKind;
use super::pattern::Target;
use super::po::{self, Entry, Po};
use super::source::{Source, sources_of};
use super::{ids, pseudo};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::{FILE, PLACEHOLDER, TRANSLATION};
use crate::lower::{Settings, lower};
use crate::program::{Language, Program, Translations};
use crate::source::{FileId, Files, Sources, Span, normalise};

pub const PSEUDO: &str = "pseudo";
const DEFAULT_SOURCE: &str = "en";
/// How many missing lines of one language are named.
const NAMED: usize = 5;

/// What is asked of a story's translations.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wanted {
    pub pseudo: bool,
    /// Whether a missing or fuzzy line is an error.
    pub complete: bool,
    /// Whether only the ids are followed, and no translation is read.
    pub only_ids: bool,
}

/// A language tag as it is usually written, such as `pt-BR` for `pt_br`. `None` if it is no tag.
pub fn language_code(code: &str) -> Option<String> {
    let subtag = |(rank, subtag): (usize, &str)| {
        let is_word =
            subtag.bytes().all(|it| it.is_ascii_alphabetic() || rank > 0 && it.is_ascii_digit());
        Some(match (rank, subtag.len()) {
            _ if !is_word => return None,
            (0, 2..=3) | (1.., 1 | 3 | 5..=8) => subtag.to_ascii_lowercase(),
            (1.., 2) => subtag.to_ascii_uppercase(),
            (1.., 4) => subtag[..1].to_ascii_uppercase() + &subtag[1..].to_ascii_lowercase(),
            _ => return None,
        })
    };
    Some(code.split(['-', '_']).enumerate().map(subtag).collect::<Option<Vec<_>>>()?.join("-"))
}

/// Each `NAME.LANGUAGE.po` beside the story, in the order of their codes.
pub fn files_of(files: &dyn Files, story: &Path) -> Vec<(String, PathBuf)> {
    let (folder, stem) =
        (story.parent().unwrap_or(story), story.file_stem().and_then(|it| it.to_str()));
    let found = |name: String| {
        let code = name.strip_prefix(stem?)?.strip_prefix('.')?.strip_suffix(".po")?;
        Some((language_code(code)?, folder.join(&name)))
    };
    let mut all: Vec<_> = files.names_in(folder).into_iter().filter_map(found).collect();
    all.sort();
    all
}

/// `found` is what [`files_of`] gave for the story at `path`, which has no errors.
pub fn load(
    files: &dyn Files,
    sources: &mut Sources,
    program: &mut Program,
    path: Option<&Path>,
    found: &[(String, PathBuf)],
    wanted: Wanted,
) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let template = path.map(|it| it.with_extension("pot")).filter(|it| files.identify(it).is_ok());
    if template.is_none() && found.is_empty() && !wanted.pseudo {
        return diagnostics;
    }
    let mut read = |path: &Path, reports: bool| {
        let (file, name) =
            (FileId(sources.files().len() as u32), normalise(path).display().to_string());
        let bytes = files.identify(path).and_then(|_| files.read(path, po::MAX_SIZE + 1));
        let (po, mut problems) =
            po::open(sources, name, Some(path.into()), bytes.as_deref().unwrap_or_default());
        if let Err(error) = bytes {
            problems = vec![Diagnostic::error(
                FILE,
                start(file),
                format!("cannot read this file: {error}"),
            )];
        }
        diagnostics.extend(problems.into_iter().filter(|_| reports));
        (file, po)
    };
    let template = template.map(|path| read(&path, true).1);
    let needed = if wanted.only_ids { usize::from(template.is_none()) } else { found.len() };
    let catalogues: Vec<_> =
        found.iter().take(needed).map(|it| (&it.0, read(&it.1, !wanted.only_ids))).collect();

    let (story, sources) = (lower(program, &Settings::default()), &*sources);
    let mut all = sources_of(&story, sources);
    all.retain(Source::is_listed);
    let mut lines: Vec<_> = all.iter().map(|source| source.line.clone()).collect();
    let known = template.as_ref().or(catalogues.first().map(|it| &it.1.1));
    known.into_iter().for_each(|known| ids::follow(&mut lines, known, program));
    all.iter_mut().zip(&lines).for_each(|(source, line)| source.line.id.clone_from(&line.id));

    let mut selectors = HashSet::new();
    let mut languages: Vec<Language> = Vec::new();
    for (code, (file, po)) in catalogues.iter().filter(|_| !wanted.only_ids) {
        if languages.last().is_some_and(|last| last.code == **code) {
            let message = format!("the story has two translations into `{code}`");
            diagnostics
                .push(Diagnostic::error(TRANSLATION, start(*file), message).hint("keep one file"));
            continue;
        }
        let mut target = Target::new(program, code);
        let mut lines = usable(&mut target, &all, po, sources, &mut diagnostics);
        selectors.extend(target.selectors);
        // The codes are sorted, so `pt` comes before `pt-BR`.
        if let Some(parent) =
            languages.iter().rfind(|it| code.starts_with(&format!("{}-", it.code)))
        {
            parent.lines.iter().for_each(|(id, words)| {
                _ = lines.entry(id.clone()).or_insert_with(|| words.clone())
            });
        }
        diagnostics
            .extend(wanted.complete.then(|| incomplete(code, *file, &all, &lines)).flatten());
        languages.push(Language { code: (*code).clone(), lines });
    }
    if wanted.pseudo {
        let lines =
            lines.iter().filter_map(|it| Some((it.id.clone(), pseudo::translate(&it.source)?)));
        languages.push(Language { code: PSEUDO.to_owned(), lines: lines.collect() });
    }
    let source = known.and_then(|known| language_code(known.header("X-Source-Language")?.trim()));
    let source = source.unwrap_or_else(|| DEFAULT_SOURCE.to_owned());
    drop(all);
    program.translations = Translations {
        source,
        ids: lines.into_iter().map(|it| it.id).collect(),
        languages,
        selectors,
    };
    diagnostics
}

fn start(file: FileId) -> Span {
    Span { file, start: 0, end: 0 }
}

/// The translations of today's words that are sound and not fuzzy, by id.
fn usable(
    target: &mut Target<'_>,
    all: &[Source<'_>],
    po: &Po,
    sources: &Sources,
    diagnostics: &mut Vec<Diagnostic>,
) -> HashMap<String, String> {
    let is_ready = |it: &&Entry| !it.is_fuzzy && !it.is_obsolete && !it.translation.is_empty();
    let entries =
        po.entries.iter().filter(is_ready).filter_map(|it| Some((it.context.as_deref()?, it)));
    let (entries, mut lines) = (entries.collect::<HashMap<_, _>>(), HashMap::new());
    for source in all {
        let Some(entry) =
            entries.get(&*source.line.id).filter(|it| it.source == source.line.source)
        else {
            continue;
        };
        match icu::parse(&entry.translation).and_then(|nodes| check(target, source, &nodes)) {
            Ok(missing) => {
                lines.insert(source.line.id.clone(), entry.translation.clone());
                diagnostics.extend(missing.into_iter().map(|name| {
                    let message = format!("this translation leaves out `{{{name}}}`");
                    Diagnostic::warning(PLACEHOLDER, entry.span, message)
                        .hint("put it where the language needs it")
                }));
            }
            Err(Mistake { at, message, hint }) => {
                diagnostics.push(
                    Diagnostic::error(TRANSLATION, entry.span_at(sources, at), message).hint(hint),
                );
            }
        }
    }
    lines
}

/// Gives the placeholders that it leaves out.
fn check(
    target: &mut Target<'_>,
    source: &Source<'_>,
    nodes: &[Node],
) -> Result<Vec<String>, Mistake> {
    if source.line.kind != LineKind::Phrase {
        return target.compile(source, nodes).map(|compiled| compiled.1);
    }
    let is_known = |name: &str| source.line.source.contains(&format!("{{{name}}}"));
    let stray = nodes.iter().find_map(|node| match node {
        Node::Value(name) if is_known(&name.text) => None,
        Node::Value(name) | Node::Effect(name, _) | Node::Select(name, ..) => Some(name),
        Node::Words(_) | Node::Number(_) => None,
    });
    stray.map_or(Ok(Vec::new()), |name| {
        let hint = "the player's own words take only the plain placeholders of their source";
        Err(Mistake::new(name.at.clone(), format!("`{}` cannot stand here", name.text), hint))
    })
}

fn incomplete(
    code: &str,
    file: FileId,
    all: &[Source<'_>],
    lines: &HashMap<String, String>,
) -> Option<Diagnostic> {
    let missing = all.iter().filter(|it| !lines.contains_key(&it.line.id));
    let missing: Vec<_> = missing.filter_map(|it| it.line.span).collect();
    let message = match missing.len() {
        0 => return None,
        1 => format!("1 line has no translation into `{code}`, or a fuzzy one"),
        count => format!("{count} lines have no translation into `{code}`, or a fuzzy one"),
    };
    let error = Diagnostic::error(TRANSLATION, start(file), message);
    let error = missing
        .into_iter()
        .take(NAMED)
        .fold(error, |error, span| error.related(span, "such as this"));
    Some(error.hint("`fatec translate` brings the file up to date, for its translator to finish"))
}
