//! rust-analyzer gives a macro's tokens no positions. If the call has been saved, the package's
//! files have them.

use std::fs;
use std::path::Path;

use proc_macro2::LineColumn;

use super::atom::Atom;
use super::rust_source::Gap;

/// How many files and folders are looked at, since an editor expands a macro at every key.
const MOST_ENTRIES: usize = 5000;

/// Gives `atoms` the positions of a call with the same tokens under `folder`, if there is one.
pub(super) fn from_saved_files(atoms: &mut [Atom], folder: &Path) {
    let mut pending = vec![folder.to_owned()];
    for _ in 0..MOST_ENTRIES {
        let Some(path) = pending.pop() else { return };
        if path.extension().is_some_and(|extension| extension == "rs") {
            if fs::read_to_string(&path).is_ok_and(|source| from_source(atoms, &source)) {
                return;
            }
        } else if !path.join("CACHEDIR.TAG").exists() {
            let entries = fs::read_dir(&path).into_iter().flatten().flatten();
            let visible = entries.filter(|it| !it.file_name().as_encoded_bytes().starts_with(b"."));
            let mut paths: Vec<_> = visible.map(|entry| entry.path()).collect();
            paths.sort_by_key(|path| path.ends_with("src"));
            pending.extend(paths);
        }
    }
}

fn from_source(atoms: &mut [Atom], source: &str) -> bool {
    let mut calls = source.match_indices('!').filter_map(|(bang, _)| {
        let rest = source[bang + 1..].trim_start().strip_prefix(['{', '(', '['])?;
        offsets(atoms, source, source.len() - rest.len())
    });
    let Some(offsets) = calls.next() else { return false };
    let (mut place, mut done) = (LineColumn { line: 1, column: 0 }, 0);
    let mut advance = |offset: usize| {
        for character in source[std::mem::replace(&mut done, offset)..offset].chars() {
            place = match character {
                '\n' => LineColumn { line: place.line + 1, column: 0 },
                _ => LineColumn { column: place.column + 1, ..place },
            };
        }
        place
    };
    for (atom, offset) in atoms.iter_mut().zip(offsets) {
        (atom.start, atom.end) = (advance(offset), advance(offset + atom.typed.len()));
    }
    true
}

/// Where each atom starts, if they are all that the call from `start` holds.
fn offsets(atoms: &[Atom], source: &str, mut start: usize) -> Option<Vec<usize>> {
    let after_gap = |start: usize| start + Gap::at_start_of(&source[start..]).length;
    let mut offsets = Vec::new();
    for atom in atoms {
        start = after_gap(start);
        offsets.push(source[start..].starts_with(&atom.typed).then_some(start)?);
        start += atom.typed.len();
    }
    source[after_gap(start)..].starts_with(['}', ')', ']']).then_some(offsets)
}
