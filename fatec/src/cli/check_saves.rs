//! `fatec check-saves`: what saves of one version of a story would lose in another.

use fatec::diagnostic::Diagnostic;
use fatec::lower::{Settings, lower};
use fatec::lowered::Story;
use fatec::outline::outline;
use fatec::program::{GlobalId, Id, OnceId, Program, SequenceId, VaryId};
use fatec::saves::{Loss, Subject, compare};
use fatec::source::Span;

use super::args::{CheckSaves, MessageFormat};
use super::failure::{Failure, Result};
use super::story::{self, Unreported};
use super::terminal::{self, Stream};

pub fn check_saves(args: &CheckSaves) -> Result<()> {
    let check =
        |path| Unreported::check(path, &args.checking)?.without_warnings().report(Stream::Out);
    let (old, new) = (check(&args.old)?, check(&args.new)?);
    let [was, is] = [&old, &new]
        .map(|it| lower(&it.program, &Settings { for_host: true, ..Settings::default() }));
    let report =
        compare(&outline(&was), &outline(&is)).map_err(|it| Failure::System(it.to_string()))?;

    let format = args.checking.message_format;
    for Loss { subject, refuses, message } in &report.losses {
        let story = if matches!(subject, Subject::NewGlobal(_)) { &new } else { &old };
        let severity = if *refuses { Diagnostic::error } else { Diagnostic::warning };
        let diagnostic = severity("saves", span(subject, &story.program, &was), message);
        story::show(&[diagnostic], &story.sources, format, Stream::Out);
    }
    if format == MessageFormat::Human {
        let places = terminal::count(report.places, "place", "places");
        let kept = report.kept.len();
        Stream::Err.say(&format!("Found {kept} of the old version's {places} in the new one."));
    }
    let fails = |loss: &Loss| loss.refuses || args.checking.settings().strict;
    if report.losses.iter().any(fails) { Err(Failure::Reported) } else { Ok(()) }
}

fn span(subject: &Subject, program: &Program, old: &Story<'_>) -> Span {
    match subject {
        Subject::Sequence(number) => program.sequences[SequenceId::from_index(*number)].span,
        Subject::Point { sequence, point } => {
            old.scenes[SequenceId::from_index(*sequence)].layout.points[*point].span
        }
        Subject::Global(number) | Subject::NewGlobal(number) => {
            program.globals[GlobalId::from_index(*number)].span
        }
        Subject::Vary(number) => program.varies[VaryId::from_index(*number)],
        Subject::Once(number) => program.onces[OnceId::from_index(*number)],
        Subject::Declared(name) => {
            let structs = program.structs.values().map(|it| (&it.name, it.span));
            let enums = program.enums.values().map(|it| (&it.name, it.span));
            let effects = program.effects.values().map(|it| (&it.name, it.span));
            let lambdas = program.lambdas.values().map(|it| (&it.name, it.span));
            let globals = program.globals.values().map(|it| (&it.name, it.span));
            let sequences = program.sequences.values().map(|it| (&it.name, it.span));
            let mut all =
                structs.chain(enums).chain(effects).chain(lambdas).chain(globals).chain(sequences);
            all.find(|it| it.0 == name).map(|it| it.1).unwrap_or_default()
        }
    }
}
