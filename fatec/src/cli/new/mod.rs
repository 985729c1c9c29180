//! `fatec new`.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::failure::{Failure, OrCannot, Result};
use super::{output, terminal};

const STORY: &str = include_str!("story.fate");
const TRANSCRIPT: &str = include_str!("story.transcript");

pub fn new(name: &Path) -> Result<()> {
    let story = story_path(name)?;
    let transcript = story.with_extension("transcript");
    let files = [(&story, STORY), (&transcript, TRANSCRIPT)];
    if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(Failure::Usage(format!("`{}` already exists", path.display())));
    }
    let folder = output::folder_of(&story);
    fs::create_dir_all(folder).or_cannot("make the folder", folder)?;
    for (path, text) in files {
        let file = File::create_new(path);
        file.and_then(|mut file| file.write_all(text.as_bytes())).or_cannot("write", path)?;
        terminal::status("Created", path.display());
    }
    let story = story.display().to_string();
    let quote = if story.contains(char::is_whitespace) { "\"" } else { "" };
    terminal::status("Play it", format_args!("with `fatec run {quote}{story}{quote}`"));
    Ok(())
}

fn story_path(name: &Path) -> Result<PathBuf> {
    if name.extension().is_some_and(|extension| extension == "fate") {
        return Ok(name.into());
    }
    let Some(last) = name.file_name() else {
        let name = name.display();
        return Err(Failure::Usage(format!(
            "`{name}` is no name for a story; try `fatec new tale`"
        )));
    };
    let mut file = last.to_owned();
    file.push(".fate");
    Ok(name.join(file))
}
