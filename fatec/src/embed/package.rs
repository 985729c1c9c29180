//! The files of the package that is being compiled.

use std::path::{Path, PathBuf};
use std::{env, io};

use crate::source::{self, Disk, Files};

/// The disk, with relative paths starting at `Cargo.toml`. They stay relative in messages and in
/// the positions of faults, so a binary does not name the folder that it was built in.
pub(super) struct Package(PathBuf);

impl Package {
    pub fn current() -> Self {
        let folder = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
        Self(folder.or_else(|| env::current_dir().ok()).unwrap_or_default())
    }

    pub fn locate(&self, path: &Path) -> PathBuf {
        self.0.join(path)
    }

    pub fn explain(&self, path: &str, error: &io::Error) -> String {
        if error.kind() != io::ErrorKind::NotFound {
            return format!("cannot read `{path}`: {error}");
        }
        let help = match source::similar_path(self, Path::new(""), path) {
            Some(similar) => format!("did you mean `{similar}`?"),
            None => format!("paths start at {}", self.describe_start()),
        };
        format!("cannot find the file `{path}`\nhelp: {help}")
    }
}

impl Files for Package {
    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        Disk.read(&self.locate(path), limit)
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        Disk.identify(&self.locate(path))
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        Disk.names_in(&self.locate(folder))
    }

    fn describe_start(&self) -> &'static str {
        "the folder of the package's `Cargo.toml`"
    }
}
