//! What commands write: files, and their product on standard output.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use fatec::source::Sources;

use super::failure::{Failure, OrCannot, Result};

#[derive(Clone, Copy)]
pub enum Mode {
    Text,
    Executable,
}

/// A place to write that is known not to be a file of the story.
pub struct Output(PathBuf);

impl Output {
    /// If `path` is a folder, the file is `name` in it.
    pub fn new(path: &Path, name: &Path, sources: &Sources) -> Result<Self> {
        let path = if path.is_dir() { path.join(name) } else { path.to_path_buf() };
        // Comparing opens the file, and opening a pipe would wait for its other end.
        if path.is_file() {
            let is_output = |source: &Path| same_file::is_same_file(source, &path).unwrap_or(false);
            let mut files = sources.files().iter();
            if let Some(file) = files.find(|file| file.path.as_deref().is_some_and(is_output)) {
                return Err(Failure::Usage(format!(
                    "writing `{}` would overwrite `{}`, a source file of the story\n\
                     Name another file with -o.",
                    path.display(),
                    file.name
                )));
            }
        }
        let problem = if path.is_dir() {
            "it is a folder"
        } else if !folder_of(&path).is_dir() {
            "its folder does not exist"
        } else {
            return Ok(Self(path));
        };
        Err(Failure::Usage(format!("cannot write `{}`: {problem}", path.display())))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn write(&self, contents: impl Read, mode: Mode) -> Result<()> {
        replace(&self.0, contents, mode).or_cannot("write", &self.0)
    }
}

/// Replaces a file in one step, so that nobody sees half of it and a failure leaves the old one.
pub fn replace(path: &Path, mut contents: impl Read, mode: Mode) -> io::Result<()> {
    if path.exists() && !path.is_file() {
        // A device or a pipe is written to, not replaced.
        return io::copy(&mut contents, &mut File::create(path)?).map(drop);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_path_buf());
    let mut options = File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode.permissions());
    #[cfg(not(unix))]
    let _ = mode;
    let mut draft = tempfile::Builder::new()
        .prefix(".fatec-")
        .make_in(folder_of(&path), |draft| options.open(draft))?;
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
