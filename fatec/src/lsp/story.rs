//! One story as it was checked, and what the requests read from it.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

use lsp_types::{Location, Uri};

use super::documents::{Documents, identity};
use super::positions::{AsSaved, Positions};
use super::uri;
use crate::compile::{self, Checked, Settings};
use crate::diagnostic::Diagnostic;
use crate::index::{Index, Symbol};
use crate::source::{FileId, Span};
use crate::syntax::Node;

pub struct Story {
    pub checked: Checked,
    /// By file id. The first is the main file.
    pub files: Vec<File>,
    index: OnceCell<Index>,
}

pub struct File {
    /// Its identity.
    pub path: PathBuf,
    pub uri: Uri,
    saved: AsSaved,
}

impl Story {
    /// `None` if the main file cannot be read.
    pub fn check(root: &Path, documents: &Documents, settings: &Settings) -> Option<Self> {
        let checked = compile::check_file(documents, root, settings).ok()?;
        let files = checked.sources.files().iter().map(|file| {
            let path = file.path.as_deref().map(identity).unwrap_or_default();
            match documents.0.get(&path) {
                Some(open) => File { path, uri: open.uri.clone(), saved: AsSaved::of(&open.text) },
                None => File { uri: uri::from_path(&path), path, saved: AsSaved::default() },
            }
        });
        Some(Self { files: files.collect(), checked, index: OnceCell::new() })
    }

    pub fn index(&self) -> &Index {
        self.index.get_or_init(|| self.checked.index())
    }

    pub fn id(&self, path: &Path) -> Option<FileId> {
        self.files.iter().position(|file| file.path == path).map(|index| FileId(index as u32))
    }

    pub fn file(&self, id: FileId) -> &File {
        &self.files[id.0 as usize]
    }

    pub fn text(&self, span: Span) -> &str {
        self.checked.sources.text(span)
    }

    pub fn whole(&self, file: FileId) -> Span {
        Span { file, start: 0, end: self.checked.sources.file(file).text.len() as u32 }
    }

    pub fn positions(&self, file: FileId) -> Positions<'_> {
        Positions::new(self.checked.sources.file(file), &self.file(file).saved)
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(self.file(span.file).uri.clone(), self.positions(span.file).range(span))
    }

    /// What `symbol`, of another story that shares its file, is in this one.
    pub fn counterpart(&self, other: &Self, symbol: &Symbol) -> Option<&Symbol> {
        let span = Span { file: self.id(&other.file(symbol.span.file).path)?, ..symbol.span };
        self.index().symbols().iter().find(|it| it.span == span && it.kind == symbol.kind)
    }

    /// An error that the story did not have `before` some edits that moved no line.
    pub fn new_error(&self, before: &Self) -> Option<&Diagnostic> {
        let place = |story: &Self, error: &Diagnostic| {
            (error.span.file, story.checked.sources.locate(error.span).line, error.category)
        };
        let old: HashSet<_> = before.errors().map(|error| place(before, error)).collect();
        self.errors().find(|error| !old.contains(&place(self, error)))
    }

    /// How many lines its translations supply, in all languages together.
    pub fn translated_lines(&self) -> usize {
        let languages = self.checked.program.iter().flat_map(|it| &it.translations.languages);
        languages.map(|language| language.lines.len()).sum()
    }

    fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.checked.diagnostics.iter().filter(|each| each.is_error())
    }

    /// The forms that hold `span`, outermost first.
    pub fn forms_around(&self, span: Span) -> Vec<&Node> {
        let (mut forms, mut nodes) = (Vec::new(), self.checked.nodes(span.file));
        while let Some(node) = nodes.get(nodes.partition_point(|it| it.span.end <= span.start))
            && let Some(children) = node.children().filter(|_| node.span.start <= span.start)
        {
            forms.push(node);
            nodes = children;
        }
        forms
    }
}
