//! Finds, decodes and reads the files of a story, each once.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::diagnostic::Diagnostic;
pub use crate::source::{Disk, Files, MemoryFiles};
use crate::source::{FileId, Sources, Span, normalise};
use crate::syntax::{self, Node, Tab};

/// The size of the largest file, in bytes.
pub const MAX_FILE_SIZE: u64 = 32 << 20;

pub struct Loader<'a> {
    pub sources: Sources,
    files: &'a dyn Files,
    include_dirs: Vec<PathBuf>,
    ids: HashMap<PathBuf, FileId>,
    /// By file id; `None` for a broken file.
    trees: Vec<Option<Arc<[Node]>>>,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Loader<'a> {
    pub fn new(files: &'a dyn Files, include_dirs: Vec<PathBuf>) -> Self {
        Self {
            sources: Sources::default(),
            files,
            include_dirs,
            ids: HashMap::new(),
            trees: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    /// Loads the file at `path`, unless it is loaded already.
    pub fn open(&mut self, path: &Path) -> io::Result<FileId> {
        let identity = self.files.identify(path)?;
        if let Some(&id) = self.ids.get(&identity) {
            return Ok(id);
        }
        let bytes = self.files.read(path, MAX_FILE_SIZE + 1)?;
        let text = String::from_utf8_lossy(&bytes).into_owned();
        let id = self.add(normalise(path).display().to_string(), Some(path.into()), text);
        self.ids.insert(identity, id);
        Ok(id)
    }

    /// Loads a story that is in no file.
    pub fn open_text(&mut self, name: &str, text: &str) -> FileId {
        self.add(name.into(), None, text.into())
    }

    /// Loads the file that a `require` or an `include` at `at` names.
    pub fn resolve(&mut self, at: Span, path: &str) -> Result<FileId, Diagnostic> {
        let current = self.sources.file(at.file).path.as_deref();
        let beside = current.and_then(Path::parent).map(Path::to_path_buf);
        let folders = beside.into_iter().chain(self.include_dirs.clone()).chain([PathBuf::new()]);
        for folder in folders {
            if let Ok(id) = self.open(&folder.join(path.replace('\\', "/"))) {
                return Ok(id);
            }
        }
        Err(Diagnostic::error("file", at, format!("cannot find the file `{path}`")))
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

    fn add(&mut self, name: String, path: Option<PathBuf>, text: String) -> FileId {
        let id = self.sources.add(name, path, text);
        let reading = syntax::read(id, &self.sources.file(id).text, Tab::Character);
        self.diagnostics.extend(reading.diagnostics);
        self.trees.push(reading.nodes.map(Arc::from));
        id
    }
}
