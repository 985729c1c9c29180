//! With the feature `source`, gathers the text of this crate. Without it, does nothing.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_SOURCE").is_none() {
        return Ok(());
    }
    let root = env::current_dir()?;

    // A package holds a lock file of its own; in a checkout it is the workspace's.
    let locks = [root.join("Cargo.lock"), root.join("../Cargo.lock")];
    let lock = match locks.iter().find(|path| path.is_file()) {
        Some(path) => read_watched(path)?,
        None => String::new(),
    };
    let manifest = standalone(&read_watched(&root.join("Cargo.toml"))?);

    let mut files = vec![PathBuf::from("README.md")];
    println!("cargo::rerun-if-changed=src");
    list(Path::new("src"), &mut files)?;
    files.sort();

    let mut code = format!("pub static LOCK: &str = {lock:?};\n");
    writeln!(code, "pub static FILES: &[(&str, &[u8])] = &[")?;
    writeln!(code, "(\"Cargo.toml\", {manifest:?}.as_bytes()),")?;
    for file in files {
        writeln!(code, "({file:?}, include_bytes!({:?})),", root.join(&file))?;
    }
    writeln!(code, "];")?;
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").ok_or("cargo did not set OUT_DIR")?);
    Ok(fs::write(out_dir.join("source.rs"), code)?)
}

fn read_watched(path: &Path) -> io::Result<String> {
    println!("cargo::rerun-if-changed={}", path.display());
    fs::read_to_string(path)
}

fn list(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            list(&path, files)?;
        } else {
            files.push(path);
        }
    }
    Ok(())
}

/// The features and dependencies of `manifest`, in a package that needs no workspace or tests.
fn standalone(manifest: &str) -> String {
    let version = env!("CARGO_PKG_VERSION");
    let mut result = format!(
        "[package]\nname = \"fate-runtime\"\nversion = \"{version}\"\nedition = \"2024\"\n"
    );
    let mut is_kept = false;
    for line in manifest.lines() {
        if line.starts_with('[') {
            let kept = ["[features]", "[dependencies", "[target."];
            is_kept = kept.iter().any(|header| line.starts_with(header))
                && !line.contains("dev-dependencies");
        }
        if is_kept {
            result.extend([line, "\n"]);
        }
    }
    result
}
