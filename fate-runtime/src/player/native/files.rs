//! Reads saves, and writes them so that a failure leaves the previous one whole.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::process;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::player::target::{SAVE_MAGIC, Target, resolve};
use crate::player::words::{Refusal, Words};
use crate::translation::phrases;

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

pub fn write_save(path: &Path, save: &[u8], words: &Words) -> Result<(), Refusal> {
    may_replace(path, Target::Save, words)?;
    replace(path, save).map_err(|error| cannot_save(path, &error, words))
}

/// A save may replace only a save, and a transcript only a transcript.
pub fn may_replace(path: &Path, kind: Target, words: &Words) -> Result<(), Refusal> {
    let file = path.display();
    Err(match (Target::at(path), kind) {
        (Ok(found), _) if found == kind || found == Target::Nothing => return Ok(()),
        (Ok(_), Target::Save) => words.refuse(phrases::NOT_A_SAVE, &[("file", &file)]),
        (Ok(_), _) => format!("will not overwrite {file}, which is not a transcript").into(),
        (Err(error), Target::Save) => cannot_save(path, &error, words),
        (Err(error), _) => cannot_record(path, &error).into(),
    })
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

fn cannot_save(path: &Path, error: &io::Error, words: &Words) -> Refusal {
    words.refuse(phrases::CANNOT_SAVE, &[("file", &path.display()), ("reason", &reason(error))])
}

pub fn cannot_record(path: &Path, error: &io::Error) -> String {
    format!("cannot record to {}: {}", path.display(), reason(error))
}

/// The message for an I/O error, without the system's error number.
pub fn reason(error: &io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase()
}
