//! Shows a diagnostic to a person or to an editor.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::Diagnostic;
use crate::source::{Location, Sources, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Human,
    /// As `Human`, with a terminal's colour codes.
    Coloured,
    /// `path:line:column: error: message`.
    Short,
    /// One object on one line.
    Json,
}

/// The result has no final line end.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, format: Format) -> String {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    if matches!(format, Format::Short | Format::Json) {
        let Location { line, column } = sources.locate(diagnostic.span);
        let name = &sources.file(diagnostic.span.file).name;
        let severity = if diagnostic.is_error() { "error" } else { "warning" };
        return format!("{name}:{line}:{column}: {severity}: {}", diagnostic.message);
    }
    let snippet = |span: Span, kind: AnnotationKind, label: Option<String>| {
        let file = sources.file(span.file);
        let annotation = kind.span(span.start as usize..span.end as usize).label(label);
        Snippet::source(&file.text).path(&file.name).annotation(annotation)
    };
    let related = diagnostic.related.iter();
    let group = Group::with_title(level.primary_title(&diagnostic.message).id(diagnostic.category))
        .element(snippet(diagnostic.span, AnnotationKind::Primary, diagnostic.label.clone()))
        .elements(related.map(|(at, why)| snippet(*at, AnnotationKind::Context, Some(why.clone()))))
        .elements(diagnostic.hint.iter().map(|hint| Level::HELP.message(hint)));
    let renderer = if format == Format::Coloured { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group])
}
