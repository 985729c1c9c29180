//! What the author has noted for translators and actors.

use super::line::{Line, LineKind};
use crate::source::{Sources, Span};

const COMMENT: &str = ";;";

/// The comments directly above a line of the story and those at its end, joined by spaces.
pub fn note(line: &Line, sources: &Sources) -> Option<String> {
    let span = line.span?;
    let file = sources.file(span.file);
    let range = |start| file.line_range(sources.locate(Span { start, ..span }).line);
    let mut comments = file.comments_above(span.start);
    // A label's span is its whole option, whose body has notes of its own.
    let end = range(if line.kind == LineKind::Label { span.start } else { span.end }).end;
    let own = file.text[span.start as usize..end].lines();
    comments.extend(own.filter_map(|it| Some(it.split_once(COMMENT)?.1)));
    let words = comments.iter().flat_map(|it| it.trim_start_matches(';').split_whitespace());
    Some(words.collect::<Vec<_>>().join(" ")).filter(|note| !note.is_empty())
}
