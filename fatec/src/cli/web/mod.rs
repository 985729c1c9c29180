//! `fatec build --target web`: one page that holds the story, its player and its style.

mod assemble;

use std::fs;
use std::path::{Path, PathBuf};

use fatec::source;

use super::args;
use super::failure::{Failure, OrCannot, Result, cannot};
use super::native::{Cache, Profile, Project, Tables, Target};
use super::output::{self, Mode, Output};
use super::story::Story;
use super::terminal;
use assemble::Page;

const EXPORTS: &str = "fate_runtime::web_exports!(story_0::Story, supply_tables);";

pub fn build(args: &args::Build, story: &Story) -> Result<()> {
    let args::Page { title, id, styles, scripts } = &args.page;
    let mut file = args.story.name().to_owned();
    file.push(".html");
    let path = args.output.as_deref().unwrap_or(file.as_ref());
    let output = Output::new(path, file.as_ref(), &story.sources)?;
    let read_all = |paths: &[PathBuf]| -> Result<Vec<_>> {
        paths.iter().map(|path| read(path, output.path())).collect()
    };
    let (styles, scripts) = (&read_all(styles)?, &read_all(scripts)?);

    let cache = Cache::open()?;
    let project = Project {
        stories: &[&story.for_player()],
        main: EXPORTS,
        links_explorer: false,
        profile: Profile::Optimised,
        target: &Target::Web,
        tables: Tables::Embedded,
        origin: &args.story.path,
        title: &args.story.path.display().to_string(),
    };
    let built = project.build(&cache)?.path;
    let module = &fs::read(&built).or_cannot("read", &built)?;

    let name = &args.story.name().to_string_lossy();
    let id = id.as_deref().or(title.as_deref()).unwrap_or_default();
    let title = title.as_deref().unwrap_or(name);
    let html = Page { name, title, id, styles, scripts, module }.assemble();
    output.write(html.as_bytes(), Mode::Text)?;
    let size = html.len().div_ceil(1000);
    terminal::status("Built", format_args!("{} ({size} kB)", output.path().display()));
    Ok(())
}

/// For any other target.
pub fn refuse_flags(args::Page { title, id, styles, scripts }: &args::Page) -> Result<()> {
    let given = [
        ("--title", title.is_some()),
        ("--id", id.is_some()),
        ("--style", !styles.is_empty()),
        ("--script", !scripts.is_empty()),
    ];
    match given.iter().find(|(_, is_given)| *is_given) {
        Some((flag, _)) => Err(Failure::Usage(format!("`{flag}` needs `--target web`"))),
        None => Ok(()),
    }
}

/// A style sheet or a script of the author's.
fn read(path: &Path, page: &Path) -> Result<String> {
    let bytes = fs::read(path).map_err(|error| Failure::Usage(cannot("read", path, &error)))?;
    let shown = path.display();
    if output::is_same_file(page, path) {
        return Err(output::would_overwrite(page, &format!("`{shown}`, a part of the page")));
    }
    source::decode(&bytes).map_err(|source::Undecodable { problem, .. }| {
        Failure::Usage(format!("`{shown}` {problem}; save it as plain text in UTF-8"))
    })
}
