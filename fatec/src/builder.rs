//! Compiles a story from a build script.

use std::path::{Path, PathBuf};
use std::{env, fmt, fs};

use crate::compile::{self, Checked, Settings};
use crate::diagnostic::{CATEGORIES, Format, printable, render};
use crate::embed::renamed_runtime;
use crate::generate::{Purpose, generate_against, print};
use crate::load::Disk;

/// Compiles a story from a build script, into a Rust file in `OUT_DIR`.
///
/// The file holds the same items as `include_fate!` expands to. Cargo builds it again when any file
/// of the story changes, and shows the story's warnings as its own. Relative paths start at the
/// package's `Cargo.toml`.
///
/// In `build.rs`:
///
/// ```no_run
/// fn main() -> Result<(), fatec::BuildError> {
///     fatec::Builder::new("stories/inn.fate").include_dir("stories/shared").compile()?;
///     Ok(())
/// }
/// ```
///
/// In the crate, which depends on `fate-runtime`:
///
/// ```text
/// mod inn {
///     include!(concat!(env!("OUT_DIR"), "/inn.rs"));
/// }
/// ```
#[derive(Clone, Debug)]
#[must_use = "nothing is written until `compile` is called"]
pub struct Builder {
    story: PathBuf,
    output: Option<PathBuf>,
    settings: Settings,
}

impl Builder {
    /// Starts from the story's main file.
    pub fn new(story: impl Into<PathBuf>) -> Self {
        Self { story: story.into(), output: None, settings: Settings::default() }
    }

    /// Adds a folder in which `require` and `include` look for files.
    pub fn include_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.settings.include_dirs.push(folder.into());
        self
    }

    /// Names the file to write. A relative path starts at `OUT_DIR`. By default it is the story's
    /// file name with the extension `.rs`.
    pub fn output(mut self, file: impl Into<PathBuf>) -> Self {
        self.output = Some(file.into());
        self
    }

    /// Whether the story's warnings fail the build. By default they do not.
    pub fn strict(mut self, strict: bool) -> Self {
        self.settings.strict = strict;
        self
    }

    /// Keeps the warnings of a category from failing a [strict](Self::strict) build.
    pub fn tolerate(mut self, category: impl Into<String>) -> Self {
        self.settings.tolerated.push(category.into());
        self
    }

    /// Hides the warnings of a category.
    pub fn silence(mut self, category: impl Into<String>) -> Self {
        self.settings.silenced.push(category.into());
        self
    }

    /// Whether a line that a translation lacks, or has as fuzzy, fails the build. By default it does not.
    pub fn require_translations(mut self, required: bool) -> Self {
        self.settings.translations.complete = required;
        self
    }

    /// Whether the story gets `Language::Pseudo`, for finding text that is cut off or untranslated.
    pub fn pseudo(mut self, pseudo: bool) -> Self {
        self.settings.translations.pseudo = pseudo;
        self
    }

    /// Compiles the story, and gives the path of the file that it wrote.
    ///
    /// # Errors
    ///
    /// If the story has mistakes, a category is unknown, or a file cannot be read or written.
    pub fn compile(&self) -> Result<PathBuf, BuildError> {
        self.check_categories()?;
        let output = self.output_path()?;
        let checked = compile::analyse_file(&Disk, &self.story, &self.settings)
            .map_err(|error| {
                BuildError(format!("cannot read `{}`: {error}", self.story.display()))
            })?
            .with_a_host()
            .judged(&self.settings);
        print!("{}", instructions_for_cargo(&checked));
        let Some(program) = &checked.program else {
            let errors = checked.diagnostics.iter().filter(|each| each.is_error());
            let errors = errors.map(|each| render(each, &checked.sources, Format::Human));
            let errors = errors.collect::<Vec<_>>().join("\n\n");
            return Err(BuildError(format!("`{}` has mistakes\n\n{errors}", self.story.display())));
        };
        let runtime = env::var_os("CARGO_MANIFEST_DIR").and_then(|it| renamed_runtime(it.as_ref()));
        let story =
            generate_against(runtime.as_deref(), program, &checked.sources, Purpose::Embedded);
        let code = print(story.tokens);
        write(&output, &code, &checked)
            .map_err(|error| BuildError(format!("cannot write `{}`: {error}", output.display())))?;
        Ok(output)
    }

    fn check_categories(&self) -> Result<(), BuildError> {
        let known: Vec<&str> = CATEGORIES.iter().map(|&(name, ..)| name).collect();
        let mut named = self.settings.tolerated.iter().chain(&self.settings.silenced);
        match named.find(|name| !known.contains(&name.as_str())) {
            Some(name) => {
                Err(BuildError(format!("`{name}` is none of the categories: {}", known.join(", "))))
            }
            None => Ok(()),
        }
    }

    fn output_path(&self) -> Result<PathBuf, BuildError> {
        let default = || Path::new(self.story.file_name().unwrap_or_default()).with_extension("rs");
        let file = self.output.clone().unwrap_or_else(default);
        match env::var_os("OUT_DIR") {
            _ if file.is_absolute() => Ok(file),
            Some(folder) => Ok(Path::new(&folder).join(file)),
            None => Err(BuildError(
                "OUT_DIR is not set: outside a build script, give `output` an absolute path".into(),
            )),
        }
    }
}

fn instructions_for_cargo(checked: &Checked) -> String {
    let mut instructions = String::new();
    for path in checked.sources.files().iter().filter_map(|file| file.path.as_deref()) {
        // Cargo reads lines of UTF-8. If the path is not one, it watches a folder above the file.
        let mut nameable = path.ancestors().filter_map(Path::to_str);
        let path = nameable.find(|path| !path.contains(char::is_control) && !path.is_empty());
        instructions += &format!("cargo::rerun-if-changed={}\n", path.unwrap_or("."));
    }
    // Cargo trims each line and puts the package's name before it, which would misplace a caret.
    for warning in checked.diagnostics.iter().filter(|each| !each.is_error()) {
        let line = render(warning, &checked.sources, Format::Short);
        instructions += &format!("cargo::warning={line} [{}]\n", warning.category);
        for line in warning.hint.iter().flat_map(|hint| hint.text.lines()) {
            instructions += &format!("cargo::warning=help: {}\n", printable(line));
        }
    }
    instructions
}

fn write(output: &Path, code: &str, checked: &Checked) -> std::io::Result<()> {
    if let Ok(existing) = fs::canonicalize(output) {
        let mut sources = checked.sources.files().iter().filter_map(|file| file.path.as_deref());
        if sources.any(|path| fs::canonicalize(path).is_ok_and(|path| path == existing)) {
            return Err(std::io::Error::other("it is a file of the story"));
        }
    }
    if let Some(folder) = output.parent() {
        fs::create_dir_all(folder)?;
    }
    fs::write(output, code)
}

/// Why [`Builder::compile`] failed.
///
/// `Debug` shows the same text as `Display`, so a build script can return it from `main`.
#[derive(Clone)]
pub struct BuildError(String);

impl fmt::Display for BuildError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl fmt::Debug for BuildError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for BuildError {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::load::MemoryFiles;

    #[test]
    fn cargo_hears_of_every_file_and_warning() {
        let main = "(fate_version 1) (require lib/end.fate)";
        let files =
            [("main.fate", main), ("lib/end.fate", "(fate_version 1) (end!)\nNever shown.")];
        let files: MemoryFiles = files.into_iter().collect();
        let checked = compile::check_file(&files, "main.fate".as_ref(), &Settings::default());
        let instructions = instructions_for_cargo(&checked.unwrap()).replace('\\', "/");
        let expected = "cargo::rerun-if-changed=main.fate\ncargo::rerun-if-changed=lib/end.fate\n\
            cargo::warning=lib/end.fate:2:1: warning: ";
        assert!(instructions.starts_with(expected), "{instructions}");
    }
}
