//! Lists every story under `stories/` that has a transcript, so that one binary tests them all.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=stories");
    let mut list = String::new();
    for folder in sorted(Path::new("stories"))?.into_iter().filter(|path| path.is_dir()) {
        let group = stem(&folder);
        writeln!(list, "mod {group} {{")?;
        for story in sorted(&folder)? {
            if story.extension().is_some_and(|extension| extension == "transcript") {
                let name = stem(&story);
                let (module, path) = (name.replace('-', "_"), format!("stories/{group}/{name}"));
                writeln!(list, "story!(r#{module}, \"{path}.fate\", \"{path}.transcript\");")?;
            }
        }
        writeln!(list, "}}")?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("stories.rs"), list)?)
}

fn sorted(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
