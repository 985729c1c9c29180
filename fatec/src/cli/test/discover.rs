//! Finds the stories to test, and the transcripts of each.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use crate::cli::failure::{self, Failure, OrCannot, Result};
use crate::cli::output;

#[derive(Default)]
pub struct Found {
    /// A story that was named itself is here even if it has no transcript.
    pub stories: BTreeMap<PathBuf, BTreeSet<PathBuf>>,
    /// Transcripts with no story beside them.
    pub orphans: BTreeSet<PathBuf>,
}

pub fn discover(paths: &[PathBuf]) -> Result<Found> {
    let mut found = Found::default();
    for path in paths {
        let metadata = fs::metadata(path);
        let metadata = metadata.map_err(|e| Failure::Usage(failure::cannot("read", path, &e)))?;
        let path = path.strip_prefix(".").unwrap_or(path);
        if metadata.is_dir() {
            found.search(path)?;
        } else if is_transcript(path) {
            found.add(path.into());
        } else {
            let beside = entries(path.parent().unwrap_or(output::folder_of(path)))?;
            let own = beside.into_iter().filter(|file| {
                is_transcript(file) && story_of(file, Some(path)).is_some_and(|story| story == path)
            });
            found.stories.entry(path.into()).or_default().extend(own);
        }
    }
    Ok(found)
}

impl Found {
    fn search(&mut self, folder: &Path) -> Result<()> {
        for path in entries(folder)? {
            let is_hidden =
                path.file_name().is_some_and(|n| n.as_encoded_bytes().starts_with(b"."));
            if is_hidden {
                continue;
            }
            if !path.is_dir() {
                if is_transcript(&path) {
                    self.add(path);
                }
            // A link may lead in a circle, and a tagged folder is one such as cargo's `target`.
            } else if !path.is_symlink() && !path.join("CACHEDIR.TAG").exists() {
                self.search(&path)?;
            }
        }
        Ok(())
    }

    fn add(&mut self, transcript: PathBuf) {
        match story_of(&transcript, None) {
            Some(story) => self.stories.entry(story).or_default().insert(transcript),
            None => self.orphans.insert(transcript),
        };
    }
}

/// `a.b.transcript` belongs to `a.b.fate` if there is one, and else to `a.fate`. A story that was
/// `named` may have any extension.
fn story_of(transcript: &Path, named: Option<&Path>) -> Option<PathBuf> {
    let mut name = transcript.to_path_buf();
    while name.extension().is_some() {
        if named.is_some_and(|named| named.file_stem() == name.file_stem()) {
            return named.map(Path::to_path_buf);
        }
        let story = name.with_extension("fate");
        if story.is_file() {
            return Some(story);
        }
        name.set_extension("");
    }
    None
}

fn is_transcript(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "transcript") && path.is_file()
}

/// The empty path stands for the current folder, and keeps `./` out of what is shown.
fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(Path::new(".").join(folder)).or_cannot("read", folder)?;
    Ok(entries.flatten().map(|entry| folder.join(entry.file_name())).collect())
}
