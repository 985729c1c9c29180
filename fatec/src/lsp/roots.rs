//! Finds the main files of the stories that a file belongs to.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use super::documents::{Documents, identity};
use crate::check;
use crate::load::Loader;
use crate::source::{self, FileId, Files};

/// How many folders above a file are searched, whatever the editor has open.
const LEVELS_UP: usize = 3;
/// Keeps a workspace such as a home folder from holding up the server.
const MOST_NAMES: usize = 20_000;

pub fn is_translation(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending == "po" || ending == "pot")
}

/// The files that load `file`, directly or not, and that nothing loads. If there are none, `file`.
pub fn roots(
    file: &Path,
    documents: &Documents,
    folders: &[PathBuf],
    include_dirs: &[PathBuf],
) -> Vec<PathBuf> {
    if is_translation(file) {
        // `tale.pl.po`, or the template `tale.pot`.
        let is_template = file.extension().is_some_and(|ending| ending == "pot");
        let name = if is_template { file.into() } else { file.with_extension("") };
        return vec![name.with_extension("fate")];
    }
    let mut loader = Loader::new(documents, include_dirs.into());
    let Ok(start) = loader.open(file) else { return Vec::new() };
    for candidate in candidates(file, documents, folders) {
        // A file that cannot be read loads nothing.
        let _ = loader.open(&candidate);
    }
    let mut loaders: HashMap<FileId, Vec<FileId>> = HashMap::new();
    let mut next = FileId(0);
    while (next.0 as usize) < loader.sources.files().len() {
        for loaded in check::loaded_by(&mut loader, next) {
            loaders.entry(loaded).or_default().push(next);
        }
        next.0 += 1;
    }

    let (mut reached, mut pending) = (BTreeSet::from([start]), vec![start]);
    while let Some(file) = pending.pop() {
        pending.extend(loaders.get(&file).into_iter().flatten().filter(|&&it| reached.insert(it)));
    }
    let roots = reached.into_iter().filter(|file| !loaders.contains_key(file));
    let roots = roots.filter_map(|root| loader.sources.file(root).path.as_deref().map(identity));
    let roots: Vec<_> = roots.collect();
    if roots.is_empty() { vec![file.into()] } else { roots }
}

/// The nearest come first.
fn candidates(file: &Path, documents: &Documents, folders: &[PathBuf]) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for folder in file.ancestors().skip(1).take(LEVELS_UP + 1) {
        let names = documents.names_in(folder).into_iter();
        found.extend(names.filter(|name| name.ends_with(".fate")).map(|name| folder.join(name)));
    }
    found.extend(documents.0.keys().filter(|path| !is_translation(path)).cloned());
    found.extend(folders.iter().flat_map(|folder| source::stories_under(folder, MOST_NAMES)));
    found
}
