//! What the author has noted for translators and actors.

use super::line::Line;
use crate::source::{Sources, Span};

const COMMENT: &str = ";;";

/// The comments directly above a line of the story and the one at its end, joined by spaces.
pub fn note(line: &Line, sources: &Sources) -> Option<String> {
    let span = line.span?;
    let text = &sources.file(span.file).text;
    let start = sources.file(span.file).line_range(sources.locate(span).line).start;
    let above = text[..start].lines().rev().map_while(|it| it.trim_start().strip_prefix(COMMENT));
    let mut comments: Vec<_> = above.collect();
    comments.reverse();
    let last = sources.locate(Span { start: span.end, ..span }).line;
    let rest = &text[span.end as usize..sources.file(span.file).line_range(last).end];
    comments.extend(rest.split_once(COMMENT).map(|(_, comment)| comment));
    let words = comments.iter().flat_map(|it| it.trim_start_matches(';').split_whitespace());
    Some(words.collect::<Vec<_>>().join(" ")).filter(|note| !note.is_empty())
}
