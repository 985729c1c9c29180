//! `fatec show-save`.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use fate_runtime::LoadError;
use fatec::saves::show;

use super::failure::{self, Failure, Result};
use super::{output, terminal};

/// Enough to tell a save from any other file, which may be endless.
const OPENING: u64 = 32;

pub fn show_save(path: &Path) -> Result<()> {
    let unreadable = |error| Failure::Usage(failure::cannot("read", path, &error));
    let (mut file, mut bytes) = (File::open(path).map_err(unreadable)?, Vec::new());
    file.by_ref().take(OPENING).read_to_end(&mut bytes).map_err(unreadable)?;
    if show(&bytes) != Err(LoadError::NotASave) {
        file.read_to_end(&mut bytes).map_err(unreadable)?;
    }
    match show(&bytes) {
        Ok(text) => output::print(text.as_bytes()),
        Err(error) => {
            terminal::error(&format!("cannot show `{}`: {error}", path.display()));
            Err(Failure::Reported)
        }
    }
}
