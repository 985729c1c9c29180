//! What a write to a path would replace. The player and `fatec` both ask before they write.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{self, Path, PathBuf};

use super::transcript::Transcript;

/// How a save of any format starts.
pub const SAVE_MAGIC: &[u8] = b"FATESAVE";
/// A larger file is taken for something else, so that it is not read into memory.
const LARGEST_TRANSCRIPT: u64 = 256 << 20;
/// Linux takes a longer chain of links for a circle.
const MOST_LINKS: usize = 40;

/// What is at a path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Target {
    /// Nothing that a write would lose: no file, an empty one, a device or a pipe.
    Nothing,
    /// A save of any story, whole or not.
    Save,
    /// A transcript of any story.
    Transcript,
    /// Any other file, or a folder.
    Other,
}

impl Target {
    /// Judges by the contents, so no name or link deceives it. It fails if they cannot be read.
    pub fn at(path: &Path) -> io::Result<Self> {
        let length = match fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => return Ok(Self::Other),
            Ok(metadata) if metadata.is_file() => metadata.len(),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => return Ok(Self::Nothing),
        };
        let (mut file, mut bytes) = (File::open(path)?, Vec::new());
        (&mut file).take(SAVE_MAGIC.len() as u64).read_to_end(&mut bytes)?;
        if bytes.is_empty() {
            return Ok(Self::Nothing);
        } else if bytes == SAVE_MAGIC {
            return Ok(Self::Save);
        } else if length > LARGEST_TRANSCRIPT {
            return Ok(Self::Other);
        }
        file.take(LARGEST_TRANSCRIPT).read_to_end(&mut bytes)?;
        // A carriage return is an editor's line end, or else part of what the story showed.
        let text = rough_text(&bytes);
        let is_transcript = |text: &str| Transcript::parse(text).is_unmistakable();
        Ok(match is_transcript(&text) || is_transcript(&text.replace('\r', "\n")) {
            true => Self::Transcript,
            false => Self::Other,
        })
    }
}

/// Good enough to see how each line starts. Windows PowerShell redirects output as UTF-16.
fn rough_text(bytes: &[u8]) -> String {
    let unit = match bytes {
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        _ => return String::from_utf8_lossy(bytes).into_owned(),
    };
    String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
}

/// The path of the file that a write to `path` reaches, even if that file is yet to be made.
pub fn resolve(path: &Path) -> PathBuf {
    let mut path = path::absolute(path).unwrap_or_else(|_| path.to_owned());
    for _ in 0..MOST_LINKS {
        let Ok(next) = fs::read_link(&path) else { break };
        path.pop();
        path.push(next);
    }
    let in_its_folder = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    let names_a_folder = path.to_string_lossy().ends_with(path::is_separator);
    let unmade = || if names_a_folder { None } else { in_its_folder() };
    fs::canonicalize(&path).ok().or_else(unmade).unwrap_or(path)
}
