//! What is open, and the stories that it belongs to. A story is checked when it is first needed.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, TextDocumentPositionParams, Uri};

use super::documents::{Document, Documents};
use super::roots::{self, is_translation};
use super::story::{File, Story};
use crate::compile::Settings;
use crate::diagnostic::TextEdit;
use crate::source::{FileId, Span};

#[derive(Default)]
pub struct Options {
    pub settings: Settings,
    /// Whether each rename adds its `declare_rename`.
    pub keep_saves: bool,
}

#[derive(Default)]
pub struct Workspace {
    pub options: Options,
    pub documents: Documents,
    /// Those that the editor has open.
    pub folders: Vec<PathBuf>,
    /// The renames that the server has made: the file of the declaration, and both names.
    pub renames: Vec<(PathBuf, String, String)>,
    /// What the writer is yet to be told.
    pub warnings: Vec<String>,
    /// The main files for each file that has been asked about.
    roots: HashMap<PathBuf, Vec<PathBuf>>,
    /// By main file.
    stories: HashMap<PathBuf, Rc<Story>>,
    /// Stories as they were before an edit. Freeing one takes time, so it waits for a pause.
    stale: HashMap<PathBuf, Rc<Story>>,
}

/// A place in a file of a story.
pub struct Place {
    pub story: Rc<Story>,
    pub file: FileId,
    pub offset: u32,
}

impl Workspace {
    pub fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    pub fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        self.documents.0.insert(self.documents.path(&uri), Document { uri, version, text });
        self.forget();
    }

    pub fn close(&mut self, uri: &Uri) {
        self.documents.0.remove(&self.documents.path(uri));
        self.forget();
    }

    pub fn change(&mut self, params: DidChangeTextDocumentParams) {
        let path = self.documents.path(&params.text_document.text_document_identifier.uri);
        let Some(document) = self.documents.0.get_mut(&path) else { return };
        document.version = params.text_document.version;
        params.content_changes.into_iter().for_each(|change| document.change(change));
        self.stale.extend(self.stories.extract_if(|_, story| story.id(&path).is_some()));
    }

    /// After a change on the disk, which could be anything.
    pub fn forget(&mut self) {
        self.roots.clear();
        self.stale.extend(self.stories.drain());
    }

    pub fn free_stale(&mut self) {
        self.stale.clear();
    }

    /// The stories that have an open file, each once.
    pub fn open_stories(&mut self) -> Vec<Rc<Story>> {
        let paths: Vec<_> = self.documents.0.keys().cloned().collect();
        // Checking one story can show that a file has joined it, or left it.
        paths.iter().for_each(|path| drop(self.stories_of(path)));
        let mut stories: Vec<_> = paths.iter().flat_map(|path| self.stories_of(path)).collect();
        stories.sort_by(|first, second| first.files[0].path.cmp(&second.files[0].path));
        stories.dedup_by(|first, second| Rc::ptr_eq(first, second));
        stories
    }

    /// The stories that load the file with this identity, the nearest first.
    pub fn stories_of(&mut self, path: &Path) -> Vec<Rc<Story>> {
        let Self { documents, folders, options, .. } = self;
        let find = || roots::roots(path, documents, folders, &options.settings.include_dirs);
        let roots = self.roots.entry(path.into()).or_insert_with(find).clone();
        let mut stories: Vec<_> = roots.iter().filter_map(|root| self.story(root)).collect();
        // A story with errors does not read its translations, but they are still its own.
        if !is_translation(path) {
            stories.retain(|story| story.id(path).is_some());
            if stories.is_empty() {
                stories.extend(self.story(path));
            }
        }
        stories
    }

    /// The nearest story of a file in Fate.
    pub fn story_at(&mut self, uri: &Uri) -> Option<(Rc<Story>, FileId)> {
        let path = Some(self.documents.path(uri)).filter(|path| !is_translation(path))?;
        let story = self.stories_of(&path).into_iter().next()?;
        story.id(&path).map(|file| (story, file))
    }

    pub fn place(&mut self, at: &TextDocumentPositionParams) -> Option<Place> {
        let (story, file) = self.story_at(&at.text_document.uri)?;
        let offset = story.positions(file).offset(at.position);
        Some(Place { story, file, offset })
    }

    /// What `story` would be after `edits`.
    pub fn after(&self, story: &Story, edits: &[TextEdit]) -> Option<Story> {
        let (mut documents, mut edits) = (self.documents.clone(), edits.to_vec());
        edits.sort_by_key(|edit| edit.span);
        for edits in edits.chunk_by(|edit, next| edit.span.file == next.span.file) {
            let (mut rest, mut text) = (story.whole(edits[0].span.file), String::new());
            for edit in edits {
                text.extend([story.text(Span { end: edit.span.start, ..rest }), &edit.text]);
                rest.start = edit.span.end;
            }
            text += story.text(rest);
            let File { path, uri, .. } = story.file(rest.file);
            documents.0.insert(path.clone(), Document { uri: uri.clone(), version: 0, text });
        }
        Story::check(&story.files[0].path, &documents, &self.options.settings)
    }

    fn story(&mut self, root: &Path) -> Option<Rc<Story>> {
        if let Some(story) = self.stories.get(root) {
            return Some(story.clone());
        }
        let story = Rc::new(Story::check(root, &self.documents, &self.options.settings)?);
        let has_same_files = |old: &Rc<Story>| {
            old.files.iter().map(|it| &it.path).eq(story.files.iter().map(|it| &it.path))
        };
        if !self.stale.get(root).is_none_or(has_same_files) {
            self.roots.clear();
        }
        self.stories.insert(root.into(), story.clone());
        Some(story)
    }
}
