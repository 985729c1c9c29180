//! Finds a file from a path that was typed on another system.

use std::io;
use std::path::{Component, Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::files::{Files, normalise};

/// The path that reaches the file, and the file's identity. A backslash may stand for a slash, and
/// an accent may be composed in one of the path and the file's name but not in the other.
pub(crate) fn find(files: &dyn Files, path: &Path) -> io::Result<(PathBuf, PathBuf)> {
    let identify = |path: PathBuf| files.identify(&path).map(|identity| (path, identity));
    identify(path.into()).or_else(|error| {
        let portable = normalise(Path::new(&path.to_string_lossy().replace('\\', "/")));
        let same = |typed: &str, name: &str| typed.nfc().eq(name.nfc()).then_some(0);
        identify(respell(files, &portable, same)).map_err(|_| error)
    })
}

/// `folder` and `path` joined name a file that is missing. Gives a path like `path` that exists.
pub(crate) fn similar_path(files: &dyn Files, folder: &Path, path: &str) -> Option<String> {
    let distance = |typed: &str, name: &str| {
        let (typed, name) = (typed.to_lowercase(), name.to_lowercase());
        // The extension was left out, or an editor added its own.
        let has_more = name.strip_prefix(&typed).is_some_and(|rest| rest.starts_with('.'));
        let distance = if has_more { 1 } else { strsim::damerau_levenshtein(&typed, &name) };
        (distance <= 2).then_some(distance)
    };
    let found = respell(files, &folder.join(path), distance);
    files.identify(&found).ok()?;
    Some(found.strip_prefix(folder).ok()?.to_str()?.replace('\\', "/"))
}

/// Replaces each part of `path` that does not exist by the nearest name that does, if any is near.
fn respell(files: &dyn Files, path: &Path, distance: fn(&str, &str) -> Option<usize>) -> PathBuf {
    const LONGEST_NAME: usize = 255;
    let mut result = PathBuf::new();
    for component in path.components() {
        let Component::Normal(typed) = component else {
            result.push(component);
            continue;
        };
        let typed = typed.to_string_lossy();
        let names =
            if typed.len() > 3 * LONGEST_NAME { Vec::new() } else { files.names_in(&result) };
        let ranked =
            names.iter().filter_map(|name| Some((*name != typed, distance(&typed, name)?, name)));
        match ranked.min() {
            Some((.., name)) => result.push(name),
            None => return path.into(),
        }
    }
    result
}
