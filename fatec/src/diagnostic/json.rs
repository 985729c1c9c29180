//! A diagnostic as one line of JSON, for editors.

use std::fmt::Write;

use super::escape;
use super::fix::{Fix, TextEdit};
use super::message::Diagnostic;
use crate::source::{Sources, Span};

pub(super) fn object(diagnostic: &Diagnostic, sources: &Sources, rendered: &str) -> String {
    let optional = |text: Option<&str>| text.map_or("null".into(), string);
    let related = diagnostic.related.iter();
    let related: Vec<_> = related
        .map(|(span, label)| format!(r#"{{{},"label":{}}}"#, place(*span, sources), string(label)))
        .collect();
    let fixes: Vec<_> = diagnostic.fixes().iter().map(|each| fix(each, sources)).collect();
    format!(
        r#"{{"severity":"{}","category":{},"message":{},{},"label":{},"hint":{},"related":[{}],"rendered":{},"fixes":[{}]}}"#,
        diagnostic.severity,
        string(diagnostic.category),
        string(&diagnostic.message),
        place(diagnostic.span, sources),
        optional(diagnostic.label.as_deref()),
        optional(diagnostic.hint.as_ref().map(|hint| &*hint.text)),
        related.join(","),
        string(rendered),
        fixes.join(","),
    )
}

fn fix(fix: &Fix, sources: &Sources) -> String {
    let edit = |edit: &TextEdit| {
        format!(r#"{{{},"text":{}}}"#, place(edit.span, sources), string(&edit.text))
    };
    let edits: Vec<_> = fix.edits.iter().map(edit).collect();
    format!(r#"{{"title":{},"edits":[{}]}}"#, string(&fix.title), edits.join(","))
}

fn place(span: Span, sources: &Sources) -> String {
    let (start, end) = (sources.locate(span), sources.locate(Span { start: span.end, ..span }));
    format!(
        r#""file":{},"line":{},"column":{},"end_line":{},"end_column":{}"#,
        string(&sources.file(span.file).name),
        start.line,
        start.column,
        end.line,
        end.column,
    )
}

fn string(text: &str) -> String {
    let mut json = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => json.extend(['\\', character]),
            '\n' => json.push_str("\\n"),
            _ if escape::is_control(character) => {
                _ = write!(json, "\\u{:04x}", u32::from(character))
            }
            _ => json.push(character),
        }
    }
    json + "\""
}
