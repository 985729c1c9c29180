//! Reads saves, and writes them so that a failure leaves the previous one whole.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::process;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::player::target::{SAVE_MAGIC, Target, resolve};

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
    (&mut file).take(SAVE_MAGIC.len() as u64).read_to_end(&mut bytes)?;
    if bytes == SAVE_MAGIC
        && file.take(LARGEST_SAVE).read_to_end(&mut bytes)? as u64 == LARGEST_SAVE
    {
        return Err(io::Error::other("it is too large to be a save"));
    }
    Ok(bytes)
}

pub fn write_save(path: &Path, save: &[u8]) -> Result<(), String> {
    may_replace(path, Target::Save)?;
    replace(path, save).map_err(|error| failure("save to", path, &error))
}

/// A save may replace only a save, and a transcript only a transcript.
pub fn may_replace(path: &Path, kind: Target) -> Result<(), String> {
    let (action, name) =
        if kind == Target::Save { ("save to", "save") } else { ("record to", "transcript") };
    match Target::at(path) {
        Ok(found) if found == kind || found == Target::Nothing => Ok(()),
        Ok(_) => Err(format!("will not overwrite {}, which is not a {name}", path.display())),
        Err(error) => Err(failure(action, path, &error)),
    }
}

/// Whether two paths name one file, which need not exist yet. A device may go by two names.
pub fn are_one(first: &Path, second: &Path) -> bool {
    match (fs::metadata(first), fs::metadata(second)) {
        (Ok(file), _) if !file.is_file() => first == second,
        #[cfg(unix)]
        (Ok(first), Ok(second)) => {
            use std::os::unix::fs::MetadataExt;
            (first.dev(), first.ino()) == (second.dev(), second.ino())
        }
        _ => resolve(first) == resolve(second),
    }
}

/// Writes a file beside `path`, and renames it once it is whole and on the disk.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let previous = fs::metadata(path).ok();
    if previous.as_ref().is_some_and(|previous| !previous.is_file()) {
        // A device or a pipe has no previous contents to keep, and must not become a file.
        return fs::write(path, bytes);
    }
    let path = resolve(path);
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
        fs::rename(&draft, &path)?;
        sync_folder(&path)
    });
    if outcome.is_err() {
        let _ = fs::remove_file(&draft);
    }
    outcome
}

/// Until its folder is on the disk, a power cut can take a rename back.
fn sync_folder(file: &Path) -> io::Result<()> {
    // Windows opens no folder, and some file systems sync none.
    let Some(Ok(folder)) = file.parent().map(File::open) else { return Ok(()) };
    folder.sync_all().or_else(|error| match error.kind() {
        io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    })
}

/// Removes what players that were killed while writing to `path` left beside it.
pub fn remove_drafts(path: &Path) {
    let path = resolve(path);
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
