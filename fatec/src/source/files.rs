//! Where a story's files come from: the only part of the compiler that reads the disk.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

pub trait Files: Sync {
    /// The contents of a file, cut off after `limit` bytes.
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>>;

    /// A path that is the same for every way of naming one file. It fails if there is no file.
    fn identify(&self, path: &Path) -> io::Result<PathBuf>;

    /// The names in a folder, or none if it cannot be read.
    fn names_in(&self, folder: &Path) -> Vec<String>;

    /// What messages call the folder at which relative paths start.
    fn describe_start(&self) -> &'static str {
        "the working folder"
    }
}

/// The file system.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(path)?.take(limit).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        let kind = fs::metadata(path)?.file_type();
        if kind.is_dir() {
            Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder, not a file"))
        } else if kind.is_file() {
            fs::canonicalize(path)
        } else {
            // Reading one may never end.
            Err(io::Error::other("it is a device or a pipe, not a file"))
        }
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
        let mut names: Vec<_> = entries.filter_map(|e| e.file_name().into_string().ok()).collect();
        names.sort();
        names
    }
}

/// Files held in memory, collected from pairs of a path and contents.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles(BTreeMap<PathBuf, Vec<u8>>);

impl<P: AsRef<Path>, B: AsRef<[u8]>> FromIterator<(P, B)> for MemoryFiles {
    fn from_iter<I: IntoIterator<Item = (P, B)>>(files: I) -> Self {
        let entry = |(path, bytes): (P, B)| (normalise(path.as_ref()), bytes.as_ref().to_vec());
        Self(files.into_iter().map(entry).collect())
    }
}

impl Files for MemoryFiles {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        let bytes = self.0.get(&normalise(path)).ok_or(io::ErrorKind::NotFound)?;
        Ok(bytes[..limit.min(bytes.len() as u64) as usize].to_vec())
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        let (path, _) = self.0.get_key_value(&normalise(path)).ok_or(io::ErrorKind::NotFound)?;
        Ok(path.clone())
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        let folder = normalise(folder);
        let name = |path: &PathBuf| {
            Some(path.strip_prefix(&folder).ok()?.iter().next()?.to_str()?.to_owned())
        };
        self.0.keys().filter_map(name).collect()
    }
}

/// Takes `.` and `folder/..` out of a path, without looking at the disk.
pub(crate) fn normalise(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if result.file_name().is_some() => drop(result.pop()),
            _ => result.push(component),
        }
    }
    result
}
