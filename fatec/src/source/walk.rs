//! Finds the story files in a folder.

use std::fs;
use std::path::{Path, PathBuf};

/// The `.fate` files under `folder`, the shallowest first, after looking at `limit` names at most.
/// Hidden names, links to folders and caches such as cargo's `target` are passed over.
pub fn stories_under(folder: &Path, mut limit: usize) -> Vec<PathBuf> {
    let (mut found, mut folders) = (Vec::new(), vec![folder.to_path_buf()]);
    let mut next = 0;
    while let Some(folder) = folders.get(next) {
        let mut entries: Vec<_> =
            fs::read_dir(folder).into_iter().flatten().flatten().take(limit).collect();
        entries.sort_by_key(|entry| entry.file_name());
        (next, limit) = (next + 1, limit - entries.len());
        for entry in entries {
            let (name, path) = (entry.file_name(), entry.path());
            if name.as_encoded_bytes().starts_with(b".") || name == "node_modules" {
                continue;
            }
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.extend((!path.join("CACHEDIR.TAG").exists()).then_some(path));
            } else if path.extension().is_some_and(|ending| ending == "fate") && path.is_file() {
                found.push(path);
            }
        }
    }
    found
}
