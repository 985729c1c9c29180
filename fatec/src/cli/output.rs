//! What commands write: files, and their product on standard output.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use fate_runtime::player::target::{self, Target};
use fatec::source::{self, Disk, Files, Sources};

use super::failure::{Failure, OrCannot, Result, cannot};

/// How much of a file is searched for the line that opens a story or a PO file.
const OPENING: u64 = 64 << 10;

#[derive(Clone, Copy)]
pub enum Mode {
    Text,
    Executable,
}

/// A place to write where none of an author's work would be lost.
pub struct Output(PathBuf);

impl Output {
    /// For what fatec can make again, which replaces anything but a story, a PO file, a transcript
    /// or a save. If `path` is a folder, the file is `name` in it.
    pub fn new(path: &Path, name: &Path, sources: &Sources) -> Result<Self> {
        let path = if path.is_dir() { path.join(name) } else { path.to_path_buf() };
        match target_at(&path, sources)? {
            Target::Save => Err(would_overwrite(&path, "a save")),
            Target::Transcript => Err(would_overwrite(&path, "a transcript")),
            Target::Other if is_story(&path) => Err(would_overwrite(&path, "a story")),
            Target::Other if is_po(&path) => Err(would_overwrite(&path, "a PO file")),
            Target::Other | Target::Nothing => Ok(Self(path)),
        }
    }

    /// For a transcript, which replaces only another.
    pub fn for_transcript(path: &Path, sources: &Sources) -> Result<Self> {
        match target_at(path, sources)? {
            Target::Transcript | Target::Nothing => Ok(Self(path.into())),
            Target::Save | Target::Other => {
                Err(would_overwrite(path, "a file that is not a transcript"))
            }
        }
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn write(&self, contents: impl Read, mode: Mode) -> Result<()> {
        replace(&self.0, contents, mode).or_cannot("write", &self.0)
    }
}

fn target_at(path: &Path, sources: &Sources) -> Result<Target> {
    refuse_source(path, sources)?;
    let problem = if path.is_dir() {
        "it is a folder"
    } else if !folder_of(path).is_dir() {
        "its folder does not exist"
    } else {
        return Target::at(path).map_err(|error| Failure::Usage(cannot("replace", path, &error)));
    };
    Err(Failure::Usage(format!("cannot write `{}`: {problem}", path.display())))
}

/// Fails if `path` is a file of the story, by any name or link.
pub fn refuse_source(path: &Path, sources: &Sources) -> Result<()> {
    let is_it = |source: &Path| is_same_file(path, source);
    match sources.files().iter().find(|file| file.path.as_deref().is_some_and(is_it)) {
        Some(file) => {
            Err(would_overwrite(path, &format!("`{}`, a source file of the story", file.name)))
        }
        None => Ok(()),
    }
}

pub fn is_same_file(path: &Path, source: &Path) -> bool {
    // Comparing opens the file, and opening a pipe would wait for its other end.
    path.is_file() && same_file::is_same_file(source, path).unwrap_or(false)
}

fn is_story(path: &Path) -> bool {
    is_of_kind(path, &["fate"], "(fate_version")
}

fn is_po(path: &Path) -> bool {
    is_of_kind(path, &["po", "pot"], "msgid \"")
}

/// Whether it has one of the extensions, or an early line that starts with `sign`.
fn is_of_kind(path: &Path, extensions: &[&str], sign: &str) -> bool {
    let opening = Disk.read(path, OPENING).unwrap_or_default();
    let text = source::decode(&opening).unwrap_or_else(|undecodable| undecodable.text);
    target::resolve(path).extension().is_some_and(|own| extensions.iter().any(|it| own == *it))
        || text.lines().any(|line| line.trim_start().starts_with(sign))
}

pub fn would_overwrite(path: &Path, what: &str) -> Failure {
    Failure::Usage(format!("writing `{}` would overwrite {what}", path.display()))
}

/// Replaces a file in one step, so that nobody sees half of it and a failure leaves the old one.
/// Its permissions and the symbolic links to it are kept.
pub fn replace(path: &Path, mut contents: impl Read, mode: Mode) -> io::Result<()> {
    if path.exists() && !path.is_file() {
        // A device or a pipe is written to, not replaced.
        return io::copy(&mut contents, &mut File::create(path)?).map(drop);
    }
    let path = target::resolve(path);
    let mut options = File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode.permissions());
    #[cfg(not(unix))]
    let _ = mode;
    let mut draft = tempfile::Builder::new()
        .prefix(".fatec-")
        .make_in(folder_of(&path), |draft| options.open(draft))?;
    #[cfg(unix)]
    if let Ok(previous) = path.metadata() {
        // Some file systems have no permissions to keep.
        let _ = draft.as_file().set_permissions(mode.keeping(&previous.permissions()));
    }
    io::copy(&mut contents, draft.as_file_mut())?;
    // The file is closed first: one that is open for writing cannot be executed.
    draft.into_temp_path().persist(path).map_err(|failure| failure.error)
}

#[cfg(unix)]
impl Mode {
    fn permissions(self) -> u32 {
        match self {
            Self::Text => 0o666,
            Self::Executable => 0o777,
        }
    }

    /// If an executable replaces a file that was none, whoever could read that may run it.
    fn keeping(self, previous: &std::fs::Permissions) -> std::fs::Permissions {
        use std::os::unix::fs::PermissionsExt;
        let bits = previous.mode() & 0o777;
        PermissionsExt::from_mode(match self {
            Self::Executable if bits & 0o100 == 0 => bits | (bits & 0o444) >> 2,
            _ => bits,
        })
    }
}

/// False for a folder, a device or a pipe.
pub fn names_a_file(path: &Path) -> bool {
    let ends_as_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    path.is_file() || !(path.exists() || ends_as_folder)
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// Writes what a command produces to standard output. A closed pipe is no failure; a full disk is.
pub fn print(bytes: &[u8]) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::System(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}
