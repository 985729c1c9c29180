//! `fatec check-saves`: what saves of one version of a story would lose in another.

use fatec::diagnostic::Diagnostic;
use fatec::lower::{Settings, lower};
use fatec::outline::outline;
use fatec::saves::{Loss, Source, compare};

use super::args::{CheckSaves, MessageFormat};
use super::failure::{Failure, Result};
use super::story::{self, Unreported};
use super::terminal::{self, Stream};

pub fn check_saves(args: &CheckSaves) -> Result<()> {
    let check =
        |path| Unreported::check(path, &args.checking)?.without_warnings().report(Stream::Out);
    let (old, new) = (check(&args.old)?, check(&args.new)?);
    let [was, is] = [&old, &new].map(|it| lower(&it.program, &Settings::default()));
    let report =
        compare(&outline(&was), &outline(&is)).map_err(|it| Failure::System(it.to_string()))?;

    let format = args.checking.message_format;
    for Loss { source, refuses, message } in &report.losses {
        let (story, span) = match *source {
            Source::Old(span) => (&old, span),
            Source::New(span) => (&new, span),
        };
        let severity = if *refuses { Diagnostic::error } else { Diagnostic::warning };
        let diagnostic = severity("saves", span, message);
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
