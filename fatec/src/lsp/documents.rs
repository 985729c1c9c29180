//! The texts that the editor has open, laid over the disk.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use lsp_types::{TextDocumentContentChangeEvent as Change, Uri};

use super::{positions, uri};
use crate::source::{Disk, Files, normalise};

#[derive(Clone)]
pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub text: String,
}

/// By identity.
#[derive(Clone, Default)]
pub struct Documents(pub BTreeMap<PathBuf, Document>);

/// One path for every way of naming a file, which need not have been saved yet.
pub fn identity(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| {
        let path = normalise(path);
        let folder = path.parent().and_then(|folder| fs::canonicalize(folder).ok());
        folder.zip(path.file_name()).map(|(folder, name)| folder.join(name)).unwrap_or(path)
    })
}

impl Document {
    pub fn change(&mut self, change: Change) {
        match change {
            Change::TextDocumentContentChangeWholeDocument(whole) => self.text = whole.text,
            Change::TextDocumentContentChangePartial(part) => {
                let start = positions::offset_in(&self.text, part.range.start);
                let end = positions::offset_in(&self.text, part.range.end);
                self.text.replace_range(start.min(end)..end.max(start), &part.text);
            }
        }
    }
}

impl Documents {
    /// The identity of the file at `uri`. An open one keeps its own, whatever the disk does.
    pub fn path(&self, uri: &Uri) -> PathBuf {
        let open = self.0.iter().find(|(_, document)| document.uri == *uri);
        open.map_or_else(|| identity(&uri::to_path(uri)), |(path, _)| path.clone())
    }
}

impl Files for Documents {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        match self.0.get(&identity(path)).map(|document| document.text.as_bytes()) {
            Some(bytes) => Ok(bytes[..limit.min(bytes.len() as u64) as usize].to_vec()),
            None => Disk.read(path, limit),
        }
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        let identity = identity(path);
        if self.0.contains_key(&identity) { Ok(identity) } else { Disk.identify(path) }
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let mut names = Disk.names_in(folder);
        let folder = identity(&Path::new(".").join(folder));
        let open = self.0.keys().filter(|path| path.parent() == Some(&folder));
        names.extend(open.filter_map(|path| Some(path.file_name()?.to_str()?.to_owned())));
        names.sort();
        names.dedup();
        names
    }
}
