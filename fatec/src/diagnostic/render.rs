//! Shows a diagnostic to a person or to an editor.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::excerpt::{Mark, excerpts};
use super::message::Diagnostic;
use super::{escape, json};
use crate::source::{Location, Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Human,
    /// As `Human`, with a terminal's colour codes.
    Coloured,
    /// `path:line:column: error: message`, and the name that was probably meant.
    Short,
    /// One object on one line.
    Json,
}

/// The result has no final line end.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, format: Format) -> String {
    match format {
        Format::Human => with_source(diagnostic, sources, Renderer::plain()),
        Format::Coloured => with_source(diagnostic, sources, Renderer::styled()),
        Format::Json => {
            json::object(diagnostic, sources, &render(diagnostic, sources, Format::Human))
        }
        Format::Short => {
            let (place, message) =
                (place(diagnostic.span, sources), escape::line(&diagnostic.message));
            let suggestion =
                diagnostic.suggestion().map(|hint| format!("; {}", escape::line(hint)));
            let suggestion = suggestion.unwrap_or_default();
            format!("{place}: {}: {message}{suggestion}", diagnostic.severity)
        }
    }
}

/// `path:line:column`.
pub(crate) fn place(span: Span, sources: &Sources) -> String {
    let Location { line, column } = sources.locate(span);
    format!("{}:{line}:{column}", escape::file_name(&sources.file(span.file).name))
}

/// The renderer adds a line and a column to each path, but counts them in the trimmed excerpt. So
/// the path holds the true ones, and this character, which no story can print, cuts off the rest.
const END_OF_PLACE: char = '\u{85}';

fn with_source(diagnostic: &Diagnostic, sources: &Sources, renderer: Renderer) -> String {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let title = level.primary_title(escape::line(&diagnostic.message)).id(diagnostic.category);
    let mut group = Group::with_title(title);

    let primary =
        Mark { span: diagnostic.span, label: diagnostic.label.as_deref(), is_primary: true };
    let related = diagnostic.related.iter();
    let related =
        related.map(|(span, why)| Mark { span: *span, label: Some(why), is_primary: false });
    for excerpt in excerpts([primary].into_iter().chain(related).collect(), sources) {
        let span = excerpt.marks[0].0.span;
        let place = place(span, sources);
        if sources.file(span.file).text.is_empty() {
            group = group.element(Origin::path(place));
            continue;
        }
        let annotations = excerpt.marks.into_iter().map(|(mark, range)| {
            let kind =
                if mark.is_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(range).label(mark.label.map(escape::line))
        });
        let snippet = Snippet::source(excerpt.text).line_start(excerpt.first_line as usize);
        group =
            group.element(snippet.path(format!("{place}{END_OF_PLACE}")).annotations(annotations));
    }
    let hint = diagnostic.hint.iter().map(|hint| Level::HELP.message(escape::lines(&hint.text)));
    // The excerpts are trimmed already.
    let rendered = renderer.term_width(usize::from(u16::MAX)).render(&[group.elements(hint)]);
    let lines = rendered.lines().filter_map(|line| line.split(END_OF_PLACE).next());
    lines.collect::<Vec<_>>().join("\n")
}
