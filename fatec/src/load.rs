//! Finds, decodes and reads the files of a story, each once.

use std::collections::HashMap;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::diagnostic::category::{ENCODING, FILE, LIMIT};
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::source::{self, FileId, Sources, Span};
pub use crate::source::{Disk, Files, MemoryFiles};
use crate::syntax::{self, Node, Tab};

/// The size of the largest file, in bytes.
pub const MAX_FILE_SIZE: u64 = 16 << 20;

/// A parenthesis that the reader added or removed.
pub(crate) struct Guess {
    pub error: Diagnostic,
    /// Where the tree may not be what the writer meant.
    pub doubt: Span,
}

pub struct Loader<'a> {
    pub sources: Sources,
    pub(crate) tab: Tab,
    pub(crate) is_translated: bool,
    /// The file of stubs, which is loaded after the story.
    pub(crate) stubs: Option<FileId>,
    pub(crate) guesses: Vec<Guess>,
    files: &'a dyn Files,
    include_dirs: Vec<PathBuf>,
    ids: HashMap<PathBuf, FileId>,
    resolved: HashMap<(Span, String), Result<FileId, Diagnostic>>,
    /// By file id; `None` for a broken file.
    pub(crate) trees: Vec<Option<Arc<[Node]>>>,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Loader<'a> {
    pub fn new(files: &'a dyn Files, include_dirs: Vec<PathBuf>) -> Self {
        Self {
            sources: Sources::default(),
            tab: Tab::default(),
            is_translated: false,
            stubs: None,
            guesses: Vec::new(),
            files,
            include_dirs,
            ids: HashMap::new(),
            resolved: HashMap::new(),
            trees: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    /// Loads the file at `path`, unless it is loaded already.
    pub fn open(&mut self, path: &Path) -> io::Result<FileId> {
        let (path, identity) = source::find(self.files, path)?;
        if let Some(&id) = self.ids.get(&identity) {
            return Ok(id);
        }
        let bytes = self.files.read(&path, MAX_FILE_SIZE + 1)?;
        let id = self.add(source::normalise(&path).display().to_string(), Some(path), &bytes);
        self.ids.insert(identity, id);
        Ok(id)
    }

    /// Loads a story that is in no file.
    pub fn open_text(&mut self, name: &str, text: &str) -> FileId {
        self.add(name.into(), None, text.as_bytes())
    }

    /// Loads the file that a `require` or an `include` at `at` names.
    #[allow(clippy::result_large_err, reason = "it is called once for each directive")]
    pub fn resolve(&mut self, at: Span, path: &str) -> Result<FileId, Diagnostic> {
        let key = (at, path.to_owned());
        if let Some(outcome) = self.resolved.get(&key) {
            return outcome.clone();
        }
        let outcome = self.search(at, &path.replace('\\', "/"));
        self.resolved.insert(key, outcome.clone());
        outcome
    }

    pub fn nodes(&self, file: FileId) -> Arc<[Node]> {
        self.trees[file.0 as usize].clone().unwrap_or_default()
    }

    /// Whether the file could not be read as text. That is reported, and it has no nodes.
    pub fn is_broken(&self, file: FileId) -> bool {
        self.trees[file.0 as usize].is_none()
    }

    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.diagnostics)
    }

    pub(crate) fn declares_tab(&self) -> bool {
        self.trees.iter().flatten().any(|nodes| syntax::declares_tab(nodes))
    }

    #[allow(clippy::result_large_err, reason = "it is called once for each directive")]
    fn search(&mut self, at: Span, path: &str) -> Result<FileId, Diagnostic> {
        let current = self.sources.file(at.file).path.as_deref();
        let beside = current.and_then(Path::parent).map(Path::to_path_buf);
        let folders: Vec<_> =
            beside.into_iter().chain(self.include_dirs.clone()).chain([PathBuf::new()]).collect();
        let mut obstacle = None;
        for folder in &folders {
            match self.open(&folder.join(path)) {
                Ok(id) => return Ok(id),
                Err(error) => match error.kind() {
                    ErrorKind::NotFound | ErrorKind::NotADirectory => {}
                    ErrorKind::IsADirectory => obstacle = obstacle.or(Some(error)),
                    // Going on could load another file than the one that was meant.
                    _ => return Err(unreadable(at, path, &error)),
                },
            }
        }
        Err(match obstacle {
            Some(error) => unreadable(at, path, &error),
            None => Diagnostic::error(FILE, at, format!("cannot find the file `{path}`"))
                .hint(self.hint_for_missing(at, &folders, path)),
        })
    }

    fn hint_for_missing(&self, at: Span, folders: &[PathBuf], path: &str) -> Hint {
        let unquoted = path.trim_matches(['"', '\'', '“', '”']);
        let similar = |folder: &PathBuf| source::similar_path(self.files, folder, unquoted);
        if let Some(similar) = folders.iter().find_map(similar) {
            let hint = Hint::suggestion(&[similar.replace(' ', "(sp)")]);
            return hint.fix(Fix::replace(at, syntax::as_typed(&similar)));
        }
        let named = folders.iter().map(|folder| source::normalise(folder));
        let named = named.filter(|folder| !folder.as_os_str().is_empty());
        let named: String =
            named.map(|folder| format!("`{}`, then in ", folder.display())).collect();
        format!("it was looked for in {named}{}", self.files.describe_start()).into()
    }

    fn add(&mut self, name: String, path: Option<PathBuf>, bytes: &[u8]) -> FileId {
        let file = FileId(self.trees.len() as u32);
        let mut nodes = None;
        if bytes.len() as u64 > MAX_FILE_SIZE {
            self.sources.add(name, path, String::new());
            self.diagnostics.push(too_large(file));
        } else {
            match source::decode(bytes) {
                Ok(text) => {
                    let reading = syntax::read(file, &text, self.tab);
                    self.sources.add(name, path, text);
                    let guesses = reading.diagnostics.iter().cloned().zip(reading.doubts);
                    self.guesses.extend(guesses.map(|(error, doubt)| Guess { error, doubt }));
                    self.diagnostics.extend(reading.diagnostics);
                    nodes = reading.nodes.map(Arc::from);
                }
                Err(bad) => {
                    let end =
                        bad.text.len().min(bad.offset + char::REPLACEMENT_CHARACTER.len_utf8());
                    let span = Span { file, start: bad.offset as u32, end: end as u32 };
                    self.sources.add(name, path, bad.text);
                    let mut message = format!("this file {}", bad.problem);
                    if end > 0 {
                        let line = self.sources.locate(span).line;
                        message += &format!("; line {line} is the first that cannot be read");
                    }
                    self.diagnostics
                        .push(Diagnostic::error(ENCODING, span, message).hint(bad.hint));
                }
            }
        }
        self.trees.push(nodes);
        file
    }
}

fn unreadable(at: Span, path: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::error(FILE, at, format!("cannot read `{path}`: {error}"))
}

fn too_large(file: FileId) -> Diagnostic {
    let message = format!("this file is too large: the limit is {} MiB", MAX_FILE_SIZE >> 20);
    Diagnostic::error(LIMIT, Span { file, start: 0, end: 0 }, message)
        .hint("split it into several files, and load them with `require`")
}
