//! Turns generated code into a native executable, and does as little as the cache allows.
//!
//! An executable is named by a hash of its code, the runtime, the profile, the target and the
//! toolchain. No name from a story or its files reaches a path, a manifest or a compiler's command line.

mod cache;
mod code;
mod crates;
mod explorer;
mod linking;
mod log;
mod progress;
mod runtime;
mod rustc;
mod seal;
mod target;
mod toolchain;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use cache::Claim;
pub use cache::{Cache, Key};
use code::Code;
pub use code::{Module, Tables};
use linking::Linking;
use progress::Progress;
pub use rustc::Profile;
use rustc::Rustc;
pub use target::Target;
use toolchain::Toolchain;

use super::failure::{OrCannot, Result};
use super::output::{self, Mode};

/// One executable's worth of stories.
pub struct Project<'a> {
    /// They become the modules `story_0`, `story_1` and so on.
    pub stories: &'a [&'a Module],
    /// The body of `fn main() -> ExitCode`. It starts with every story's tables supplied.
    /// For the web it is items instead, which must call `supply_tables()` once.
    pub main: &'a str,
    /// Whether the code calls the crate `fate_explorer`.
    pub links_explorer: bool,
    pub profile: Profile,
    pub target: &'a Target,
    pub tables: Tables,
    /// The first story's file. Builds with one origin share rustc's incremental state.
    pub origin: &'a Path,
    /// What progress calls it.
    pub title: &'a str,
}

/// In the cache, where it stays for as long as the [`Cache`] is open.
pub struct Executable {
    pub path: PathBuf,
    tables: Option<PathBuf>,
}

impl Executable {
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        command.envs(self.tables.iter().map(|tables| (code::TABLES_VARIABLE, tables)));
        command
    }
}

impl Project<'_> {
    pub fn build(&self, cache: &Cache) -> Result<Executable> {
        let tables = code::tables(self.stories);
        let (embedded, apart) = match self.tables {
            Tables::Embedded => (&*tables, None),
            Tables::Apart => (&[][..], Some(store(cache, &tables)?)),
        };
        let path = self.find_or_compile(cache, embedded);
        cache.trim();
        Ok(Executable { path: path?, tables: apart })
    }

    fn find_or_compile(&self, cache: &Cache, embedded: &[u8]) -> Result<PathBuf> {
        let code = Code {
            stories: self.stories,
            tables: self.tables,
            main: self.main,
            target: self.target,
        };
        let is_quick = self.profile == Profile::Quick && !self.links_explorer;
        let variant = runtime::Variant::of(self.target, is_quick);
        let explorer = self.links_explorer.then(explorer::key);
        let settings = Key::of(&(runtime::key(variant), explorer, self.profile.flags(self.target)));
        let contents = Key::of(&(settings, code.key(), embedded));
        let name = self.target.executable("story").to_string_lossy().into_owned();
        let find = |toolchain: Key, linking: &Linking| {
            let path = cache.find("story", Key::of(&(contents, toolchain, linking)), &name);
            path.filter(|path| seal::is_intact(path))
        };
        let linking = Linking::new(self.target, self.tables == Tables::Embedded);
        if let Some(path) = Toolchain::known_key(cache).and_then(|key| find(key, &linking)) {
            return Ok(path);
        }

        let toolchain = &Toolchain::find(cache)?;
        let linking = &linking.tried(cache, toolchain)?;
        let libraries = &runtime::libraries(cache, toolchain, self.target, variant)?;
        let explorer = self.links_explorer.then(|| explorer::library(cache, toolchain, libraries));
        let explorer = explorer.transpose()?;
        let origin = fs::canonicalize(self.origin).unwrap_or_else(|_| self.origin.into());
        let work = &cache
            .entry("work", Key::of(&(origin, self.main, settings, toolchain.key(), linking)))?;
        let claim = &Claim::on(work)?;
        if let Some(path) = find(toolchain.key(), linking) {
            return Ok(path);
        }

        let _progress = match self.tables {
            Tables::Embedded => Progress::start("Compiling", self.title),
            Tables::Apart => Progress::on_terminal("Compiling", self.title),
        };
        let (explorer, profile, target) = (explorer.as_deref(), self.profile, self.target);
        let rustc =
            Rustc { cache, toolchain, libraries, explorer, profile, target, linking, work, claim };
        let compiled = rustc.compile(&code, embedded);
        cache.count(work);
        let compiled = compiled?;
        let entry = cache.entry("story", Key::of(&(contents, toolchain.key(), linking)))?;
        let path = entry.join(&name);
        // Another fatec may have made the same from a copy of the story, and be playing it.
        let _claim = Claim::on(&entry)?;
        if !seal::is_intact(&path) {
            fs::rename(compiled, &path).or_cannot("write", &path)?;
            seal::put_on(&path)?;
            cache.count(&entry);
        }
        Ok(path)
    }
}

fn store(cache: &Cache, tables: &[u8]) -> Result<PathBuf> {
    let entry = cache.entry("tables", Key::of(&tables))?;
    let path = entry.join(code::TABLES_FILE);
    if !fs::read(&path).is_ok_and(|stored| stored == tables) {
        output::replace(&path, tables, Mode::Text).or_cannot("write", &path)?;
        cache.count(&entry);
    }
    Ok(path)
}
