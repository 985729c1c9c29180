//! `fatec fmt`.

use std::path::Path;

use fatec::load::{Disk, Files, MAX_FILE_SIZE};
use fatec::{fmt, source};

use super::args;
use super::failure::{Failure, Result, cannot};
use super::output::{self, Mode};
use super::terminal::{self, Stream};

pub fn fmt(args: &args::Fmt) -> Result<()> {
    let mut files = Vec::new();
    for path in &args.paths {
        if path.is_dir() {
            files.extend(source::stories_under(path, usize::MAX));
        } else {
            Disk.identify(path).map_err(|error| Failure::Usage(cannot("read", path, &error)))?;
            files.push(path.clone());
        }
    }
    if files.is_empty() {
        return Err(Failure::Usage("found no .fate file to format".into()));
    }
    let mut has_failed = false;
    for path in &files {
        let shown = terminal::visible(&path.to_string_lossy());
        match format(path, args.check) {
            Ok(false) => {}
            Ok(true) if args.check => {
                Stream::Out.say(&shown);
                has_failed = true;
            }
            Ok(true) => terminal::status("Formatted", shown),
            Err(message) => {
                terminal::error(&terminal::visible(&message));
                has_failed = true;
            }
        }
    }
    if has_failed { Err(Failure::Reported) } else { Ok(()) }
}

/// Whether the file was in need of it.
fn format(path: &Path, only_checks: bool) -> std::result::Result<bool, String> {
    let left =
        |reason: &dyn std::fmt::Display| format!("left `{}` alone: {reason}", path.display());
    let bytes = Disk.read(path, MAX_FILE_SIZE + 1).map_err(|error| cannot("read", path, &error))?;
    if bytes.len() as u64 > MAX_FILE_SIZE {
        return Err(left(&"it is too large to be a story"));
    }
    // `fatec fmt *` must not take the blanks out of a transcript or a translation.
    let has_version = |text: String| text.lines().any(|it| it.trim().starts_with("(fate_version"));
    if path.extension().is_none_or(|ending| ending != "fate")
        && !source::decode(&bytes).is_ok_and(has_version)
    {
        return Err(left(&"it has neither the ending .fate nor a `(fate_version ...)`"));
    }
    let formatted = fmt::format_file(&bytes).map_err(|refusal| left(&refusal))?;
    if formatted != bytes && !only_checks {
        output::replace(path, &*formatted, Mode::Text).map_err(|e| cannot("write", path, &e))?;
    }
    Ok(formatted != bytes)
}
