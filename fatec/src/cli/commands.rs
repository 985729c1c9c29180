//! The commands that take one story, and the small ones that take none.

use std::fs::File;
use std::path::Path;
use std::process::{self, ExitCode};

use clap::CommandFactory;
use fatec::generate::{self, Purpose};

use super::args::{self, Cli};
use super::failure::{OrCannot, Result};
use super::native::{Cache, Executable, Profile, Project, Tables, Target};
use super::output::{self, Mode, Output};
use super::story::Story;
use super::terminal::{self, Stream};
use super::web;

pub fn check(story: &args::Story) -> Result<()> {
    story.check()?.report(Stream::Out).map(drop)
}

pub fn emit(args: &args::Emit) -> Result<()> {
    let story = args.story.check()?.report(Stream::Err)?.for_shipping(&args.story.path);
    let mut name = args.story.name().to_owned();
    name.push(".rs");
    let output = args.output.as_ref().map(|path| Output::new(path, name.as_ref(), &story.sources));
    let output = output.transpose()?;
    let code = generate::generate(&story.program, &story.sources, Purpose::Readable).format();
    match output {
        Some(output) => output.write(code.as_bytes(), Mode::Text),
        None => output::print(code.as_bytes()),
    }
}

pub fn build(args: &args::Build) -> Result<()> {
    let story =
        args.story.check_with(&args.stubs)?.report(Stream::Out)?.for_shipping(&args.story.path);
    let target = &args.target.clone().unwrap_or_default();
    if *target == Target::Web {
        return web::build(args, &story);
    }
    web::refuse_flags(&args.page)?;
    let name = target.executable(args.story.name());
    let path = match &args.output {
        Some(path) if output::names_a_file(path) => target.executable(path),
        Some(path) => path.clone(),
        None => name.clone(),
    };
    let output = Output::new(&path, &name, &story.sources)?;
    let profile = if args.debug { Profile::Quick } else { Profile::Optimised };
    let cache = Cache::open()?;
    let built = player(&cache, &story, &args.story.path, profile, target, Tables::Embedded)?.path;
    output.write(File::open(&built).or_cannot("read", &built)?, Mode::Executable)?;
    terminal::status("Built", output.path().display());
    Ok(())
}

pub fn run(args: &args::Run) -> Result<ExitCode> {
    let story = args.story.check_with(&args.stubs)?.report(Stream::Err)?;
    let cache = Cache::open()?;
    let built =
        player(&cache, &story, &args.story.path, Profile::Quick, &Target::Host, Tables::Apart)?;
    hand_over(built.command().args(&args.player)).or_cannot("start", &built.path)
}

pub fn clean() -> Result<()> {
    let cache = Cache::open()?;
    let root = cache.root().display().to_string();
    let mebibytes = cache.clear()? as f64 / f64::from(1 << 20);
    terminal::status("Removed", format_args!("{mebibytes:.1} MiB from {root}"));
    Ok(())
}

pub fn completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "fatec", &mut script);
    output::print(&script)
}

pub fn player(
    cache: &Cache,
    story: &Story,
    origin: &Path,
    profile: Profile,
    target: &Target,
    tables: Tables,
) -> Result<Executable> {
    let stories = &[&story.for_player()];
    let main = "fate_runtime::player::main::<story_0::Story>()";
    let title = &origin.display().to_string();
    Project { stories, main, links_explorer: false, profile, target, tables, origin, title }
        .build(cache)
}

/// The player takes this process's place, with its terminal, its signals and its exit status.
#[cfg(unix)]
fn hand_over(player: &mut process::Command) -> std::io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(player))
}

#[cfg(not(unix))]
fn hand_over(player: &mut process::Command) -> std::io::Result<ExitCode> {
    let code = player.status()?.code().and_then(|code| u8::try_from(code).ok());
    Ok(code.map_or(ExitCode::FAILURE, ExitCode::from))
}
