//! Tells whether a file or a folder in the cache is still as it was made.
//!
//! A cleaner removes single files by their age, and a crash cuts them short. So a hash of the
//! contents is kept beside whatever is costly to make, and checked before it is used.

use std::fs::{self, File};
use std::hash::Hash;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use xxhash_rust::xxh3::Xxh3;

use crate::cli::failure::{OrCannot, Result};

const BUFFER_SIZE: usize = 64 << 10;

/// The caller holds the claim on `path`.
pub fn put_on(path: &Path) -> Result<()> {
    hash(path).and_then(|hash| fs::write(beside(path), hash)).or_cannot("write", path)
}

pub fn is_intact(path: &Path) -> bool {
    read(path).is_some_and(|seal| hash(path).is_ok_and(|hash| hash == seal))
}

/// It changes whenever `path` is made with other contents.
pub fn read(path: &Path) -> Option<String> {
    fs::read_to_string(beside(path)).ok()
}

fn beside(path: &Path) -> PathBuf {
    path.with_extension("seal")
}

fn hash(path: &Path) -> io::Result<String> {
    let mut hasher = Xxh3::new();
    add(path, &mut hasher)?;
    Ok(format!("{:032x}", hasher.digest128()))
}

fn add(path: &Path, hasher: &mut Xxh3) -> io::Result<()> {
    path.file_name().hash(hasher);
    if path.is_dir() {
        let entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path()));
        let mut entries = entries.collect::<io::Result<Vec<_>>>()?;
        entries.sort();
        return entries.iter().try_for_each(|entry| add(entry, hasher));
    }
    let mut file = BufReader::with_capacity(BUFFER_SIZE, File::open(path)?);
    while let length @ 1.. = file.fill_buf()?.len() {
        hasher.update(file.buffer());
        file.consume(length);
    }
    Ok(())
}
