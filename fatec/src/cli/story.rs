//! From a path on the command line to a checked story, with its diagnostics shown.

use std::ffi::OsStr;
use std::path::{self, Component, Path};

use fatec::compile::{self, Checked, Settings};
use fatec::diagnostic::{self, Diagnostic, Format};
use fatec::generate::{self, Purpose};
use fatec::load::{Disk, Files};
use fatec::program::Program;
use fatec::source::{SourceFile, Sources};
use fatec::translation::Wanted;

use super::args::{self, Checking, MessageFormat, Stubs};
use super::failure::{self, Failure, Result};
use super::native::Module;
use super::output;
use super::terminal::{self, Stream};

/// A story with no errors.
pub struct Story {
    pub program: Program,
    pub sources: Sources,
}

/// A story whose diagnostics are yet to be shown.
pub struct Unreported {
    checked: Checked,
    format: MessageFormat,
}

impl args::Story {
    pub fn check(&self) -> Result<Unreported> {
        Unreported::check(&self.path, &self.checking)
    }

    /// For the commands that must work while a translation has mistakes.
    pub fn check_without_translations(&self) -> Result<Unreported> {
        let translations = Wanted { only_ids: true, ..Wanted::default() };
        let settings = Settings { translations, ..self.checking.settings() };
        Unreported::with(&Disk, &self.path, &settings, self.checking.message_format)
    }

    pub fn check_with(&self, stubs: &Stubs) -> Result<Unreported> {
        Unreported::check_with(&self.path, &self.checking, stubs)
    }

    /// The name of its file, without the extension.
    pub fn name(&self) -> &OsStr {
        self.path.file_stem().unwrap_or(OsStr::new("story"))
    }
}

impl Unreported {
    pub fn check(path: &Path, checking: &Checking) -> Result<Self> {
        Self::with(&Disk, path, &checking.settings(), checking.message_format)
    }

    pub fn check_with(path: &Path, checking: &Checking, stubs: &Stubs) -> Result<Self> {
        Self::check_in(&Disk, path, checking, stubs)
    }

    pub fn check_in(
        files: &dyn Files,
        path: &Path,
        checking: &Checking,
        stubs: &Stubs,
    ) -> Result<Self> {
        let settings = Settings { stubs: stubs.file.clone(), ..checking.settings() };
        Self::with(files, path, &settings, checking.message_format)
    }

    fn with(
        files: &dyn Files,
        path: &Path,
        settings: &Settings,
        format: MessageFormat,
    ) -> Result<Self> {
        match compile::check_file(files, path, settings) {
            Ok(checked) => Ok(Self { checked, format }),
            Err(error) => Err(Failure::Usage(failure::cannot("read", path, &error))),
        }
    }

    pub fn without_warnings(mut self) -> Self {
        self.checked.diagnostics.retain(Diagnostic::is_error);
        self
    }

    /// Shows the diagnostics: on standard error, or if they are JSON, on `json`.
    pub fn report(self, json: Stream) -> Result<Story> {
        let Checked { sources, diagnostics, program, .. } = self.checked;
        let stream = show(&diagnostics, &sources, self.format, json);
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
        if errors > 1 && self.format == MessageFormat::Human {
            stream.say(&format!("Found {}.", terminal::count(errors, "error", "errors")));
        }
        let program = program.filter(|_| errors == 0).ok_or(Failure::Reported)?;
        Ok(Story { program, sources })
    }
}

/// Returns the stream that it has used.
pub fn show(
    diagnostics: &[Diagnostic],
    sources: &Sources,
    format: MessageFormat,
    json: Stream,
) -> Stream {
    let (stream, format, gap) = match format {
        MessageFormat::Human if Stream::Err.has_colour() => (Stream::Err, Format::Coloured, "\n"),
        MessageFormat::Human => (Stream::Err, Format::Human, "\n"),
        MessageFormat::Short => (Stream::Err, Format::Short, ""),
        MessageFormat::Json => (json, Format::Json, ""),
    };
    for diagnostic in diagnostics {
        stream.say(&(diagnostic::render(diagnostic, sources, format) + gap));
    }
    stream
}

impl Story {
    /// For what leaves this machine: it names its files from its own folder, `origin`'s.
    pub fn for_shipping(mut self, origin: &Path) -> Self {
        self.sources.rename(|file| {
            let name = name_from(output::folder_of(origin), file);
            // The way to a file elsewhere would tell of the author's folders.
            match name.rsplit_once('/') {
                Some((_, last)) if name.starts_with("../") => format!(".../{last}"),
                _ => name,
            }
        });
        self
    }

    pub fn for_player(&self) -> Module {
        let generated = generate::generate(&self.program, &self.sources, Purpose::Player);
        Module::new(generated)
    }
}

/// The way to a file from the story's folder, which is the same wherever fatec is started.
pub fn name_from(folder: &Path, file: &SourceFile) -> String {
    let whole = |path: &Path| path.canonicalize().or_else(|_| path::absolute(path)).ok();
    let Some(path) = file.path.as_deref() else { return file.name.clone() };
    let (Some(from), Some(to)) = (whole(folder), whole(output::folder_of(path))) else {
        return file.name.clone();
    };
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    let steps = up.chain(to.components().skip(shared)).map(Component::as_os_str);
    steps.chain(path.file_name()).map(|it| it.to_string_lossy()).collect::<Vec<_>>().join("/")
}
