//! A PO file on the disk.

use std::io::ErrorKind;
use std::path::PathBuf;

use fatec::source::{Disk, Files, Sources};
use fatec::translation::po::{self, Po};
use fatec::translation::update;

use crate::cli::args::MessageFormat;
use crate::cli::failure::{Failure, OrCannot, Result, cannot};
use crate::cli::output::{self, Mode};
use crate::cli::story;
use crate::cli::terminal::{self, Stream};

pub struct PoFile {
    pub po: Po,
    path: PathBuf,
    /// `None` if there is no file yet.
    text: Option<String>,
    has_crlf: bool,
}

impl PoFile {
    /// If it fails, it has said why.
    pub fn open(path: PathBuf, format: MessageFormat) -> Result<Self> {
        let bytes = match Disk.identify(&path).and_then(|_| Disk.read(&path, po::MAX_SIZE + 1)) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() == ErrorKind::NotFound => {
                return Ok(Self { po: Po::default(), path, text: None, has_crlf: false });
            }
            Err(error) => {
                terminal::error(&cannot("read", &path, &error));
                return Err(Failure::Reported);
            }
        };
        let mut sources = Sources::default();
        let (po, mistakes) = po::open(&mut sources, path.display().to_string(), None, &bytes);
        if !mistakes.is_empty() {
            story::show(&mistakes, &sources, format, Stream::Err);
            if format != MessageFormat::Json {
                terminal::status("Skipped", format_args!("{}, which is unchanged", path.display()));
            }
            return Err(Failure::Reported);
        }
        let text = sources.files().first().map(|file| file.text.clone());
        let first_line = bytes.split(|byte| *byte == b'\n').next().unwrap_or_default();
        Ok(Self { po, path, text, has_crlf: first_line.contains(&b'\r') })
    }

    pub fn is_new(&self) -> bool {
        self.text.is_none()
    }

    /// Keeps the line ends, but not a byte-order mark, which gettext refuses.
    pub fn save(&self, new: &Po) -> Result<()> {
        if update::says_the_same(&self.po, new) {
            return Ok(());
        }
        let text = new.write_over(&self.po, self.text.as_deref().unwrap_or_default());
        let text = if self.has_crlf { text.replace('\n', "\r\n") } else { text };
        output::replace(&self.path, text.as_bytes(), Mode::Text).or_cannot("write", &self.path)?;
        terminal::status(if self.is_new() { "Created" } else { "Updated" }, self.path.display());
        Ok(())
    }
}
