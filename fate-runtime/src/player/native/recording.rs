//! `--record`: keeps a transcript of the playthrough so far, without undone steps.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::mem;
use std::path::{Path, PathBuf};

use super::files;
use crate::player::session::AnyEvent;
use crate::player::transcript::{self, Header, trail};

pub struct Recording {
    path: PathBuf,
    file: File,
    /// The header for a start from another run's save, but for that save.
    header: Header,
    /// The index of the language that the header names.
    language: usize,
    lines: String,
    /// Where the lines of the latest event start.
    latest: usize,
    /// How much of `lines` is in the file, and how long the file is.
    written: usize,
    file_length: usize,
    /// What led to each save made during this run, so that loading one keeps its beginning.
    saves: HashMap<Vec<u8>, String>,
}

/// How to take back one step. Steps are taken back latest first, and each leaves the recording
/// just before the choice or prompt, which the story will give again.
pub enum Rewind {
    Cut(usize),
    Restore(String),
}

impl Recording {
    pub fn create(path: &Path, header: &Header, language: usize) -> io::Result<Self> {
        Ok(Self::new(path, File::create(path)?, header, language))
    }

    /// Goes on after the first `kept` bytes of the trail `old`. The file stays whole until the next write,
    /// since the player may be stopped before it gets that far.
    pub fn go_on(
        path: &Path,
        old: &str,
        kept: usize,
        header: &Header,
        language: usize,
    ) -> io::Result<Self> {
        if !old.is_empty() && !old.starts_with("# seed ") {
            return Err(io::Error::other("it is not a recording"));
        }
        let mut recording =
            Self::new(path, File::options().write(true).open(path)?, header, language);
        if let Some(kept) = old.get(..kept).filter(|kept| !kept.is_empty()) {
            recording.lines = kept.into();
        }
        Ok(Self { file_length: old.len(), ..recording })
    }

    fn new(path: &Path, file: File, header: &Header, language: usize) -> Self {
        Self {
            path: path.to_owned(),
            file,
            header: Header { language: header.language.clone(), ..Header::new(header.seed) },
            language,
            lines: header.to_string(),
            latest: 0,
            written: 0,
            file_length: 0,
            saves: HashMap::new(),
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn language(&self) -> usize {
        self.language
    }

    /// For when the story is about to give the open choice or prompt again.
    pub fn forget_question(&mut self) {
        self.rewind(Rewind::Cut(self.latest));
    }

    pub fn note_event(&mut self, event: &AnyEvent, mark: Option<String>) {
        self.latest = self.lines.len();
        self.lines.extend(mark);
        transcript::write_event(&mut self.lines, event);
    }

    pub fn note_fault(&mut self) {
        transcript::write_fault(&mut self.lines);
    }

    pub fn note_answer(&mut self, answer: &str) -> Rewind {
        transcript::write_answer(&mut self.lines, answer);
        Rewind::Cut(self.latest)
    }

    pub fn note_save(&mut self, save: Vec<u8>) {
        self.saves.insert(save, self.lines[..self.latest].to_owned());
    }

    pub fn note_load(&mut self, save: Vec<u8>) -> Rewind {
        let lines = match self.saves.get(&save) {
            Some(lines) => lines.clone(),
            None => Header { save: Some(save), ..self.header.clone() }.to_string(),
        };
        self.lines.truncate(self.latest);
        self.written = 0;
        Rewind::Restore(mem::replace(&mut self.lines, lines))
    }

    /// In a trail: how to take back the last answer, and the save of its question.
    pub fn last_turn(&self) -> Option<(Rewind, Vec<u8>)> {
        trail::last_turn(&self.lines).map(|(start, save)| (Rewind::Cut(start), save))
    }

    pub fn rewind(&mut self, rewind: Rewind) {
        match rewind {
            Rewind::Cut(length) => {
                self.lines.truncate(length);
                self.written = self.written.min(length);
            }
            Rewind::Restore(lines) => {
                self.lines = lines;
                self.written = 0;
            }
        }
    }

    /// Brings the file up to date. It only seeks after a step back, so a pipe serves until then.
    pub fn write(&mut self) -> io::Result<()> {
        let _writing = files::exclude_writes();
        if self.file_length > self.written {
            self.file.set_len(self.written as u64)?;
            self.file.seek(SeekFrom::Start(self.written as u64))?;
        }
        self.file_length = self.lines.len();
        self.file.write_all(&self.lines.as_bytes()[self.written..])?;
        self.written = self.lines.len();
        Ok(())
    }
}
