//! The platform that a story is built for.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::{env, path};

use super::toolchain::Toolchain;

const WEB: &str = "wasm32-unknown-unknown";

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Target {
    #[default]
    Host,
    /// An executable for the platform that rustc knows by this name.
    Triple(String),
    /// A WebAssembly module for a page.
    Web,
}

impl Target {
    pub fn parse(name: &str) -> Result<Self, &'static str> {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.');
        // rustc would take a path for a file that describes a target.
        let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(is_plain)
            && !name.ends_with(".json");
        match name {
            "web" => Ok(Self::Web),
            WEB => Err("for a browser, write `--target web`"),
            _ if is_name => Ok(Self::Triple(name.into())),
            _ => Err("a target is `web` or one of Rust's, such as x86_64-pc-windows-gnu"),
        }
    }

    pub fn triple<'a>(&'a self, toolchain: &'a Toolchain) -> &'a str {
        match self {
            Self::Host => toolchain.host(),
            Self::Triple(triple) => triple,
            Self::Web => WEB,
        }
    }

    /// `path`, with the ending that the platform needs to run it.
    pub fn executable(&self, path: impl AsRef<Path>) -> PathBuf {
        let path = path.as_ref();
        let extension = match self {
            Self::Host => env::consts::EXE_EXTENSION,
            Self::Triple(triple) if triple.contains("-windows") => "exe",
            Self::Triple(triple) if !triple.starts_with("wasm") => "",
            Self::Triple(_) | Self::Web => "wasm",
        };
        let mut name = path.as_os_str().to_owned();
        if !extension.is_empty()
            && !path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
        {
            name.extend([".", extension].map(OsStr::new));
        }
        name.into()
    }

    /// The linker that the user has named, by the variable that cargo reads too.
    pub fn chosen_linker(&self) -> Option<OsString> {
        let Self::Triple(triple) = self else { return None };
        let linker = env::var_os(linker_variable(triple)).filter(|linker| !linker.is_empty())?;
        // rustc runs in another folder.
        let is_path = Path::new(&linker).components().count() > 1;
        Some(path::absolute(&linker).ok().filter(|_| is_path).map_or(linker, Into::into))
    }
}

pub fn linker_variable(triple: &str) -> String {
    format!("CARGO_TARGET_{}_LINKER", triple.to_ascii_uppercase().replace(['-', '.'], "_"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_for_windows_ends_in_exe_once() {
        let windows = Target::Triple("x86_64-pc-windows-msvc".into());
        for (given, made) in [("a", "a.exe"), ("a.v2", "a.v2.exe"), ("a.EXE", "a.EXE")] {
            assert_eq!(windows.executable(given), Path::new(made));
        }
        assert_eq!(Target::Triple("aarch64-apple-darwin".into()).executable("a"), Path::new("a"));
    }
}
