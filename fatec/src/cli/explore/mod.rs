//! `fatec explore`: builds a story with probes, lets it play by itself, and words what it found.

mod coverage;
mod finding;
mod game;
mod lcov;
mod plan;
mod search;

use std::collections::HashSet;
use std::time::Instant;

use fatec::generate;
use fatec::source::FileId;

use super::args;
use super::failure::{Failure, Result};
use super::native::{Cache, Module, Profile, Project, Tables, Target};
use super::output::{self, Mode, Output};
use super::story::Story;
use super::terminal::{self, Stream};
use coverage::Coverage;
use finding::{Finding, Place};
use game::Game;

pub fn explore(args: &args::Explore) -> Result<()> {
    let story = args.story.check_with(&args.stubs)?.report(Stream::Err)?;
    let lcov = args.lcov.as_ref().map(|to| Output::new(to, "lcov.info".as_ref(), &story.sources));
    let lcov = lcov.transpose()?;

    let (generated, counters) = generate::generate_with_probes(&story.program, &story.sources);
    let (game, none) = (Game::of(&story.program), HashSet::new());
    let parts = Coverage::of(&story, &counters, &none);
    let (route, counted) = (wanted_line(args, &story, &parts)?, parts.to_count(args.frequencies));
    let mut plan = plan::plan(&story.program, &counters, &game, args);
    plan["parts"] = counted.iter().map(|part| part.1.clone()).collect();
    plan["route"] = route.iter().flat_map(|line| line.1.clone()).collect();
    let (cache, title) = (Cache::open()?, &args.story.path.display().to_string());
    let project = Project {
        stories: &[&Module::new(generated)],
        main: "fate_explorer::main::<story_0::Story>()",
        links_explorer: true,
        profile: Profile::Optimised,
        target: &Target::Host,
        tables: Tables::Apart,
        origin: &args.story.path,
        title,
    };
    let executable = project.build(&cache)?;
    let start = Instant::now();
    let found = search::search(&executable, &plan, title)?;
    let seconds = start.elapsed().as_secs_f64();

    let findings = found.findings.iter().map(|it| Finding::read(it, &story.sources, &counters));
    let mut findings: Vec<_> = findings.collect();
    let mut missed = String::new();
    match (route, findings.iter_mut().find(|finding| finding.is_route())) {
        (Some((place, _)), Some(finding)) => finding.move_to(place),
        (Some((place, _)), None) => missed += &format!("{place}: error: no route was found here\n"),
        (None, _) => {}
    }
    findings.sort_by(|a, b| a.rank().cmp(&b.rank()));
    findings.dedup_by(|a, b| a.rank() == b.rank());
    let coverage = Coverage::of(&story, &counters, &found.reached);
    let mut report: String = findings.iter().map(|finding| finding.describe(args)).collect();
    if coverage.is_empty() {
        missed += &format!("{}: error: no run could enter the story\n", terminal::visible(title));
    }
    report += &missed;
    report += &frequencies(&counted, &found, args);
    report += &coverage.describe();
    report.extend(game.describe().lines().map(|note| terminal::visible(note) + "\n"));
    let errors =
        findings.iter().filter(|finding| finding.is_error).count() + missed.lines().count();
    let warnings = findings.iter().filter(|it| !it.is_error && !it.is_route()).count();
    report += &format!(
        "Found {} and {} in {} and {}.\n",
        terminal::count(errors, "error", "errors"),
        terminal::count(warnings, "warning", "warnings"),
        terminal::count(found.runs, "run", "runs"),
        terminal::count(found.turns, "turn", "turns"),
    );
    output::print(report.as_bytes())?;
    let pace = found.turns as f64 / seconds;
    terminal::status("Explored", format_args!("in {seconds:.1} s, at {pace:.0} turns a second"));

    if let Some(output) = lcov {
        output.write(coverage.to_lcov().as_bytes(), Mode::Text)?;
    }
    if args.save_transcripts {
        save_transcripts(&findings, &story, &args.story)?;
    }
    if errors == 0 { Ok(()) } else { Err(Failure::Reported) }
}

/// The line that `--route` names, and its counters.
fn wanted_line(
    args: &args::Explore,
    story: &Story,
    parts: &Coverage,
) -> Result<Option<(Place, Vec<u32>)>> {
    let Some((file, line)) = &args.route else { return Ok(None) };
    let path = file.as_ref().unwrap_or(&args.story.path);
    let paths = || {
        (0..)
            .map(FileId)
            .zip(story.sources.files())
            .filter_map(|it| Some((it.0, it.1.path.as_ref()?)))
    };
    let same = paths().find(|it| same_file::is_same_file(it.1, path).unwrap_or(false));
    let Some((file, _)) = same.or_else(|| paths().find(|it| it.1.ends_with(path))) else {
        return Err(Failure::Usage(format!("`{}` is no file of the story", path.display())));
    };
    let nothing = || format!("line {line} of `{}` has nothing that is played", path.display());
    parts.on_line(file, *line).map(Some).ok_or_else(|| Failure::Usage(nothing()))
}

fn frequencies(
    parts: &[(String, Vec<u32>)],
    found: &search::Found,
    args: &args::Explore,
) -> String {
    if parts.is_empty() {
        return String::new();
    }
    let more = if args.frequencies { "" } else { " (--frequencies adds every line)" };
    let playthroughs = terminal::count(found.playthroughs, "playthrough", "playthroughs");
    let mut out = format!("Met in {playthroughs} at random{more}:\n");
    for ((part, _), met) in parts.iter().zip(&found.met) {
        out += &format!("{:6.1}%  {part}\n", 100.0 * *met as f64 / found.playthroughs as f64);
    }
    out + "\n"
}

fn save_transcripts(findings: &[Finding], story: &Story, args: &args::Story) -> Result<()> {
    let mut taken = HashSet::new();
    for finding in findings {
        let mut tag = finding.tag();
        while !taken.insert(tag.clone()) {
            tag.push('b');
        }
        let mut name = args.name().to_owned();
        name.push(format!(".{tag}.transcript"));
        let output = Output::for_transcript(&args.path.with_file_name(name), &story.sources)?;
        output.write(finding.transcript.as_bytes(), Mode::Text)?;
        terminal::status("Wrote", output.path().display());
    }
    Ok(())
}
