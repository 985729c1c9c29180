//! A scratch folder to run `fatec` in.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap())
    }

    /// With a story in `tale.fate`.
    pub fn with_story(body: &str) -> Self {
        let folder = Self::new();
        folder.story("tale.fate", body);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// `body` starts on line 2.
    pub fn story(&self, name: &str, body: &str) {
        self.write(name, &format!("(fate_version 1)\n{body}\n"));
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `arguments` are split at spaces. The tests share one cache.
    pub fn fatec(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fatec"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env("FATEC_CACHE_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("fatec-cache"));
        command.env_remove("FATEC_CACHE_LIMIT").env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }
}

pub trait Run {
    fn start(&mut self) -> Child;

    fn answering(&mut self, answers: &str) -> Outcome {
        let mut child = self.start();
        child.stdin.take().unwrap().write_all(answers.as_bytes()).unwrap();
        finish(child)
    }

    fn run(&mut self) -> Outcome {
        finish(self.start())
    }
}

impl Run for Command {
    fn start(&mut self) -> Child {
        self.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }
}

pub fn finish(child: Child) -> Outcome {
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

impl Outcome {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}\n{}", self.out, self.err);
        self
    }

    /// On standard output, exactly.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert_eq!(self.out, text, "{}", self.err);
        self
    }

    /// Somewhere on standard output.
    #[track_caller]
    pub fn shows(self, text: &str) -> Self {
        assert!(self.out.contains(text), "no {text:?} in:\n{}\n{}", self.out, self.err);
        self
    }

    /// Somewhere on standard error.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.err.contains(text), "no {text:?} in:\n{}", self.err);
        self
    }

    #[track_caller]
    pub fn never_says(self, text: &str) -> Self {
        assert!(!self.err.contains(text), "{text:?} in:\n{}", self.err);
        self
    }
}
