//! Divides a quick build into crates, so that rustc sees only what an edit has changed.
//!
//! `shared` has all but the scenes. Their functions are in a few groups, which are compiled side by
//! side. Those that no group has yet go into the executable's own crate, until there are many.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, thread};

use super::cache::Key;
use super::code::{Code, Scene};
use super::log::Log;
use super::seal;
use crate::cli::failure::{OrCannot, Result};

/// How many functions may be in no group.
const LOOSE: usize = 24;
/// Stories with no more functions than this are compiled sooner as one crate.
const FEW: usize = 8;
const MOST_GROUPS: usize = 8;
pub const ROOT: &str = "story";
const SHARED: &str = "shared";
/// Lists the key of `shared`, the number of groups and their functions, one to a line.
const CONTENTS: &str = "contents";

/// One call of rustc.
pub struct Crate {
    pub name: String,
    pub code: String,
    /// The libraries that it names.
    pub needs: Vec<String>,
}

/// If rustc refuses, what it said.
pub type Verdict<T = ()> = std::result::Result<T, Log>;

pub fn is_worth_dividing(code: &Code<'_>) -> bool {
    code.scenes().count() > FEW * code.stories.len()
}

/// Where the libraries are kept.
pub fn folder(work: &Path) -> PathBuf {
    work.join("crates")
}

/// Has `compile` bring the libraries up to date, and gives the crate of the executable.
pub fn prepare(
    code: &Code<'_>,
    work: &Path,
    compile: &(dyn Fn(&Crate) -> Result<Verdict> + Sync),
) -> Result<Verdict<Crate>> {
    let (folder, shared) = (&folder(work), code.shared());
    let key = Key::of(&shared).to_string();
    let contents = fs::read_to_string(folder.join(CONTENTS)).unwrap_or_default();
    let mut lines = contents.lines();
    let has_shared = lines.next() == Some(&key) && seal::is_intact(folder);
    let mut lines = lines.filter(|_| has_shared);
    let mut groups = lines.next().and_then(|count| count.parse().ok()).unwrap_or(0);
    let grouped: HashSet<_> = lines.collect();
    let mut loose: Vec<_> = code.scenes().filter(|it| !grouped.contains(&*it.name())).collect();

    if !has_shared || loose.len() > LOOSE {
        let _ = fs::remove_file(folder.join(CONTENTS));
        fs::create_dir_all(folder).or_cannot("write", folder)?;
        let shared = Crate { name: SHARED.to_owned(), code: shared, needs: Vec::new() };
        if !has_shared && let Err(refusal) = compile(&shared)? {
            return Ok(Err(refusal));
        }
        let mut names = String::new();
        if loose.len() > LOOSE {
            groups = thread::available_parallelism().map_or(1, usize::from).min(MOST_GROUPS);
            if let Err(refusal) = compile_groups(code, groups, compile)? {
                return Ok(Err(refusal));
            }
            names.extend(code.scenes().map(|scene| scene.name() + "\n"));
            loose.clear();
        }
        let contents = format!("{key}\n{groups}\n{names}");
        fs::write(folder.join(CONTENTS), contents).or_cannot("write", folder)?;
        seal::put_on(folder)?;
    }
    let groups: Vec<_> = (0..groups).map(group_name).collect();
    let root = code.root(SHARED, &groups, &loose);
    let needs = groups.into_iter().chain([SHARED.to_owned()]).collect();
    Ok(Ok(Crate { name: ROOT.to_owned(), code: root, needs }))
}

fn group_name(index: usize) -> String {
    format!("group_{index}")
}

/// A function's hash picks its group, so that rustc finds it there again.
fn compile_groups(
    code: &Code<'_>,
    count: usize,
    compile: &(dyn Fn(&Crate) -> Result<Verdict> + Sync),
) -> Result<Verdict> {
    let group = |index| {
        let is_own = |scene: &Scene<'_>| (scene.code.key >> u32::BITS) as usize % count == index;
        let code = code.group(SHARED, &code.scenes().filter(is_own).collect::<Vec<_>>());
        compile(&Crate { name: group_name(index), code, needs: vec![SHARED.to_owned()] })
    };
    thread::scope(|scope| {
        let threads: Vec<_> = (0..count).map(|index| scope.spawn(move || group(index))).collect();
        let outcomes = threads.into_iter().map(|thread| thread.join());
        outcomes.map(|it| it.unwrap_or_else(|panic| std::panic::resume_unwind(panic))).collect()
    })
}
