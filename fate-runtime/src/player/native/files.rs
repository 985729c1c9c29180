//! Reads saves, and writes them so that a failure leaves the previous one whole.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::process;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// How a save of any format starts.
const MAGIC: &[u8] = b"FATESAVE";
/// Keeps a file that is endless, or plainly something else, from filling memory.
const LARGEST_SAVE: u64 = 1 << 30;

static WRITING: Mutex<()> = Mutex::new(());

/// Held during each write to a file, so that Ctrl-C waits for its end.
pub fn exclude_writes() -> MutexGuard<'static, ()> {
    WRITING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The bytes of a save. Of a file that does not start as one, only enough to refuse it.
pub fn read_save(path: &Path) -> io::Result<Vec<u8>> {
    let mut file = File::open(path)?;
    let mut bytes = Vec::new();
    (&mut file).take(MAGIC.len() as u64).read_to_end(&mut bytes)?;
    if bytes == MAGIC && file.take(LARGEST_SAVE).read_to_end(&mut bytes)? as u64 == LARGEST_SAVE {
        return Err(io::Error::other("it is too large to be a save"));
    }
    Ok(bytes)
}

/// Whether `path` is a file with something in it other than a save.
pub fn holds_something_else(path: &Path) -> bool {
    let mut start = Vec::new();
    path.is_file()
        && File::open(path)
            .and_then(|file| file.take(MAGIC.len() as u64).read_to_end(&mut start))
            .is_ok()
        && !MAGIC.starts_with(&start)
}

/// Writes a file beside `path`, and renames it once it is whole and on the disk.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let previous = fs::metadata(path).ok();
    if previous.as_ref().is_some_and(|previous| !previous.is_file()) {
        // A device or a pipe has no previous contents to keep, and must not become a file.
        return fs::write(path, bytes);
    }
    let path = fs::canonicalize(path).unwrap_or(path.to_owned());
    let mut name = draft_prefix(&path);
    name.push(process::id().to_string());
    let draft = path.with_file_name(name);

    let _writing = exclude_writes();
    let _ = fs::remove_file(&draft);
    let outcome = File::create_new(&draft).and_then(|mut file| {
        if let Some(previous) = previous {
            // Some file systems have no permissions to keep.
            let _ = file.set_permissions(previous.permissions());
        }
        file.write_all(bytes)?;
        file.sync_all()?;
        drop(file);
        fs::rename(&draft, &path)
    });
    if outcome.is_err() {
        let _ = fs::remove_file(&draft);
    }
    outcome
}

/// Removes what players that were killed while writing to `path` left beside it.
pub fn remove_drafts(path: &Path) {
    let Ok(path) = fs::canonicalize(path).or_else(|_| std::path::absolute(path)) else { return };
    let Some(Ok(siblings)) = path.parent().map(fs::read_dir) else { return };
    let prefix = draft_prefix(&path);
    for sibling in siblings.flatten() {
        let name = sibling.file_name();
        let process = name.as_encoded_bytes().strip_prefix(prefix.as_encoded_bytes());
        if process.is_some_and(|process| process.iter().all(u8::is_ascii_digit)) {
            let _ = fs::remove_file(sibling.path());
        }
    }
}

fn draft_prefix(path: &Path) -> OsString {
    let mut prefix = OsString::from(".");
    prefix.push(path.file_name().unwrap_or_default());
    prefix.push(".draft-");
    prefix
}

/// The message for an I/O error, without the system's error number.
pub fn failure(action: &str, path: &Path, error: &io::Error) -> String {
    let message = error.to_string();
    let reason = message.split(" (os error").next().unwrap_or_default().to_lowercase();
    format!("cannot {action} {}: {reason}", path.display())
}
