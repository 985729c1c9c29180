//! Tells when a file that the compiler read, or looked for, has changed.
//!
//! Folders are watched, not files, since many editors save by renaming a new file over the old.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{self, Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use fatec::load::{Disk, Files};
use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use crate::cli::failure::{Failure, Result};
use crate::cli::native::Key;

/// A save is several events, with the file missing or empty between them. It counts as done after
/// this much quiet, or after the longer time if something else keeps writing in the folder.
const QUIET: Duration = Duration::from_millis(60);
const LONGEST_SAVE: Duration = Duration::from_millis(500);

pub struct Changes {
    watcher: RecommendedWatcher,
    events: Receiver<()>,
    folders: BTreeSet<PathBuf>,
    /// A folder was first watched after it had been read, so a change may have been missed.
    is_in_doubt: bool,
    contents: Option<BTreeMap<PathBuf, Key>>,
}

/// The disk, with a note of what is asked of it.
#[derive(Default)]
struct Noting(Mutex<Notes>);

#[derive(Default)]
struct Notes {
    contents: BTreeMap<PathBuf, Key>,
    sought: BTreeSet<PathBuf>,
}

impl Changes {
    pub fn new() -> Result<Self> {
        let (sender, events) = mpsc::channel();
        let watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if !event.is_ok_and(|event| event.kind.is_access()) {
                let _ = sender.send(());
            }
        });
        let watcher = watcher.map_err(cannot_watch)?;
        Ok(Self { watcher, events, folders: BTreeSet::new(), is_in_doubt: false, contents: None })
    }

    /// Whether anything has happened in a watched folder, within `patience`.
    pub fn wait(&mut self, patience: Duration) -> bool {
        if self.events.recv_timeout(patience).is_err() {
            return std::mem::take(&mut self.is_in_doubt);
        }
        let started = Instant::now();
        while self.events.recv_timeout(QUIET).is_ok() && started.elapsed() < LONGEST_SAVE {}
        true
    }

    /// Runs `read`, and watches what it asks for. `None` if it read just what it did the last time.
    pub fn look<T>(&mut self, read: impl FnOnce(&dyn Files) -> T) -> Result<Option<T>> {
        let files = Noting::default();
        let outcome = read(&files);
        let Notes { contents, sought } =
            files.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        let folder = |path: &PathBuf| {
            let path = path::absolute(path).ok()?;
            path.ancestors().skip(1).find(|folder| folder.is_dir())?.canonicalize().ok()
        };
        // Each is watched again every time, since it may have been removed and made anew.
        for folder in sought.iter().filter_map(folder).collect::<BTreeSet<_>>() {
            match self.watcher.watch(&folder, RecursiveMode::NonRecursive) {
                Err(error) if folder.is_dir() => return Err(cannot_watch(error)),
                _ => self.is_in_doubt |= self.folders.insert(folder),
            }
        }
        Ok((self.contents.replace(contents) != self.contents).then_some(outcome))
    }
}

fn cannot_watch(error: notify::Error) -> Failure {
    Failure::System(format!("cannot watch the story's files: {error}"))
}

impl Noting {
    fn note(&self, write: impl FnOnce(&mut Notes)) {
        write(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner));
    }
}

impl Files for Noting {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let bytes = Disk.read(path, limit)?;
        self.note(|notes| {
            notes.sought.insert(path.into());
            notes.contents.insert(path.into(), Key::of(&bytes));
        });
        Ok(bytes)
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        let identity = Disk.identify(path);
        // Behind a link, the file is saved in another folder.
        self.note(|notes| {
            notes.sought.extend([path.into()].into_iter().chain(identity.as_ref().ok().cloned()))
        });
        identity
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        Disk.names_in(folder)
    }
}
