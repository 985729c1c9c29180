//! Cuts out the few lines that a message shows, so that its cost does not depend on the file's size.

use std::ops::Range;

use super::escape;
use crate::source::{SourceFile, Sources, Span};

/// A longer line is cut down to the surroundings of its mark. In characters.
const LONGEST_LINE: usize = 110;
const CONTEXT: usize = 30;
/// Marks that are further apart get excerpts of their own.
const NEARBY_LINES: u32 = 40;

pub(super) struct Mark<'a> {
    pub span: Span,
    pub label: Option<&'a str>,
    pub is_primary: bool,
}

pub(super) struct Excerpt<'a> {
    pub first_line: u32,
    pub text: String,
    /// Each with its place in `text`. The first gives the excerpt its heading.
    pub marks: Vec<(Mark<'a>, Range<usize>)>,
}

pub(super) fn excerpts<'a>(marks: Vec<Mark<'a>>, sources: &Sources) -> Vec<Excerpt<'a>> {
    let line = |mark: &Mark| sources.locate(mark.span).line;
    let mut groups: Vec<Vec<Mark>> = Vec::new();
    for mark in marks {
        let file = sources.file(mark.span.file);
        let fits = |other: &Mark| {
            other.span.file == mark.span.file
                && line(other).abs_diff(line(&mark)) <= NEARBY_LINES
                && (line(other) != line(&mark) || is_short(file, file.line_range(line(other))))
        };
        match groups.iter_mut().find(|group| group.iter().all(fits)) {
            Some(group) => group.push(mark),
            None => groups.push(vec![mark]),
        }
    }
    groups.into_iter().map(|group| excerpt(group, sources)).collect()
}

fn excerpt<'a>(marks: Vec<Mark<'a>>, sources: &Sources) -> Excerpt<'a> {
    let file = sources.file(marks[0].span.file);
    let lines: Vec<u32> = marks.iter().map(|mark| sources.locate(mark.span).line).collect();
    let first_line = lines.iter().copied().fold(u32::MAX, u32::min);
    let mut marks: Vec<_> = marks.into_iter().map(|mark| (mark, 0..0)).collect();
    let mut text = String::new();
    for line in first_line..=lines.iter().copied().fold(0, u32::max) {
        let whole = file.line_range(line);
        let here = marks.iter_mut().zip(&lines).filter(|&(_, &start)| start == line);
        let mut here: Vec<_> = here.map(|(mark, _)| mark).collect();
        let focus = here.first().map_or(whole.start, |(mark, _)| mark.span.start as usize);
        let shown = window(file, whole.clone(), focus);
        text.extend((shown.start > whole.start).then_some('…'));
        // Of a span over several lines, only the first is marked.
        let characters = file.text[shown.clone()].char_indices().map(|(i, c)| (i, Some(c)));
        for (index, character) in characters.chain([(shown.len(), None)]) {
            let offset = (shown.start + index) as u32;
            let mut is_marked = false;
            for (mark, range) in &mut here {
                if offset <= mark.span.start {
                    range.start = text.len();
                }
                if offset <= mark.span.end {
                    range.end = text.len();
                }
                is_marked |= (mark.span.start..mark.span.end).contains(&offset);
            }
            match character {
                Some(c)
                    if c != '\t' && escape::is_control(c)
                        || is_marked && escape::is_invisible(c) =>
                {
                    escape::push_code(&mut text, c);
                }
                _ => text.extend(character),
            }
        }
        text.extend((shown.end < whole.end).then_some('…'));
        text.push('\n');
    }
    Excerpt { first_line, text, marks }
}

fn is_short(file: &SourceFile, line: Range<usize>) -> bool {
    file.text[line].chars().nth(LONGEST_LINE).is_none()
}

fn window(file: &SourceFile, line: Range<usize>, focus: usize) -> Range<usize> {
    if is_short(file, line.clone()) {
        return line;
    }
    let before = file.text[line.start..focus].char_indices().nth_back(CONTEXT);
    let start = line.start + before.map_or(0, |(index, _)| index);
    let after = file.text[start..line.end].char_indices().nth(LONGEST_LINE - CONTEXT);
    start..after.map_or(line.end, |(index, _)| start + index)
}
