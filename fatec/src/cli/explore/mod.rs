//! `fatec explore`: builds a story with probes, lets it play by itself, and words what it found.

mod coverage;
mod finding;
mod lcov;
mod plan;
mod search;

use std::collections::HashSet;
use std::time::Instant;

use fatec::generate;

use super::args;
use super::failure::{Failure, Result};
use super::native::{Cache, Module, Profile, Project, Tables};
use super::output::{self, Mode, Output};
use super::story::Story;
use super::terminal::{self, Stream};
use coverage::Coverage;
use finding::Finding;

pub fn explore(args: &args::Explore) -> Result<()> {
    let story = args.story.check()?.without_host().report(Stream::Err)?;
    let lcov = args.lcov.as_ref().map(|to| Output::new(to, "lcov.info".as_ref(), &story.sources));
    let lcov = lcov.transpose()?;

    let (generated, counters) = generate::generate_with_probes(&story.program, &story.sources);
    let (cache, title) = (Cache::open()?, &args.story.path.display().to_string());
    let project = Project {
        stories: &[&Module::new(generated)],
        main: "fate_explorer::main::<story_0::Story>()",
        links_explorer: true,
        profile: Profile::Optimised,
        tables: Tables::Apart,
        origin: &args.story.path,
        title,
    };
    let executable = project.build(&cache)?;
    let start = Instant::now();
    let found = search::search(&executable, &plan::plan(&story.program, &counters, args), title)?;
    let seconds = start.elapsed().as_secs_f64();

    let findings = found.findings.iter().map(|it| Finding::read(it, &story.sources, &counters));
    let mut findings: Vec<_> = findings.collect();
    findings.sort_by(|a, b| a.rank().cmp(&b.rank()));
    findings.dedup_by(|a, b| a.rank() == b.rank());
    let coverage = Coverage::of(&story, &counters, &found.reached);
    let mut report: String = findings.iter().map(|finding| finding.describe(&args.story)).collect();
    report += &coverage.describe();
    let errors = findings.iter().filter(|finding| finding.is_error).count();
    report += &format!(
        "Found {} and {} in {} and {}.\n",
        terminal::count(errors, "error", "errors"),
        terminal::count(findings.len() - errors, "warning", "warnings"),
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
