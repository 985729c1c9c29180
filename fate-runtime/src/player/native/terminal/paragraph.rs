//! Styled characters, and how they are laid out.

use std::ops::Range;

use super::style::{RESET, Style};
use super::wrap;
use crate::player::native::console::escape_controls;
use crate::reflect::Data;
use crate::value::{Piece, Text};

/// What standard output can show.
#[derive(Clone, Copy)]
pub struct Screen {
    /// In columns; `usize::MAX` leaves lines whole.
    pub width: usize,
    pub has_styles: bool,
}

/// Characters that are safe to print.
#[derive(Default)]
pub struct Paragraph {
    characters: String,
    /// Where each run ends, and its style.
    runs: Vec<(usize, Style)>,
}

impl Paragraph {
    pub fn words(mut self, words: &str, style: Style) -> Self {
        self.characters.push_str(&escape_controls(words).replace('\t', "    "));
        match self.runs.last_mut() {
            Some(last) if last.1 == style => last.0 = self.characters.len(),
            _ => self.runs.push((self.characters.len(), style)),
        }
        self
    }

    /// A paragraph of the story's, after the name of any speaker.
    pub fn line(text: &Text<Data>) -> Self {
        match text.speaker_name().filter(|name| !name.as_str().is_empty()) {
            Some(name) => Self::default()
                .styled(name, Style::NAME)
                .words(":", Style::NAME)
                .words(" ", Style::PLAIN),
            None => Self::default(),
        }
        .text(text)
    }

    pub fn text(self, text: &Text<Data>) -> Self {
        self.styled(text, Style::PLAIN)
    }

    fn styled(mut self, text: &Text<Data>, mut style: Style) -> Self {
        let mut outer = Vec::new();
        for piece in text.pieces() {
            match piece {
                Piece::Text(words) => self = self.words(words, style),
                Piece::Open(effect) => {
                    outer.push(style);
                    style = style.with(effect);
                }
                Piece::Close => style = outer.pop().unwrap_or(Style::PLAIN),
            }
        }
        self
    }

    /// Appends whole rows. `marker`, which is ASCII, opens the first, and the others align with it.
    pub fn lay_out(&self, marker: &str, screen: Screen, out: &mut String) {
        self.lay_out_after((marker, Style::KEY), screen, out);
    }

    /// Likewise, with a marker in another style.
    pub fn lay_out_after(&self, (marker, style): (&str, Style), screen: Screen, out: &mut String) {
        let indent = " ".repeat(marker.len());
        let width = screen.width.saturating_sub(marker.len());
        let mut start = 0;
        for line in self.characters.split('\n') {
            let rows = wrap::rows(line, width);
            if start == 0 {
                paint(marker, style, screen, out);
            }
            for row in &rows {
                if start > 0 || *row != rows[0] {
                    out.push_str(&indent);
                }
                self.paint_row(start + row.start..start + row.end, screen, out);
                out.push('\n');
            }
            if rows.is_empty() {
                out.push('\n');
            }
            start += line.len() + 1;
        }
    }

    fn paint_row(&self, mut row: Range<usize>, screen: Screen, out: &mut String) {
        let mut run = self.runs.partition_point(|run| run.0 <= row.start);
        while let (false, Some(&(end, style))) = (row.is_empty(), self.runs.get(run)) {
            let end = end.min(row.end);
            paint(&self.characters[row.start..end], style, screen, out);
            row.start = end;
            run += 1;
        }
    }
}

/// No style outlasts its words, so output that stops at any row leaves the terminal plain.
pub fn paint(words: &str, style: Style, screen: Screen, out: &mut String) {
    if screen.has_styles && style != Style::PLAIN && !words.is_empty() {
        out.extend([&style.escape(), words, RESET]);
    } else {
        out.push_str(words);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn laid_out(paragraph: Paragraph, marker: &str, width: usize, has_styles: bool) -> String {
        let mut out = String::new();
        paragraph.lay_out(marker, Screen { width, has_styles }, &mut out);
        out
    }

    #[test]
    fn a_style_is_closed_on_every_row() {
        let paragraph = Paragraph::default().words("a ", Style::PLAIN).words("bb cc", Style::ASIDE);
        assert_eq!(laid_out(paragraph, "", 4, true), "a \x1b[2mbb\x1b[0m\n\x1b[2mcc\x1b[0m\n");
    }

    #[test]
    fn rows_hang_under_a_marker() {
        let paragraph = Paragraph::default().words("one two\n\nthree", Style::ASIDE);
        assert_eq!(laid_out(paragraph, "1. ", 8, false), "1. one\n   two\n\n   three\n");
    }

    #[test]
    fn control_characters_are_spelled_out_before_they_are_measured() {
        let paragraph = Paragraph::default().words("\x1b[2J \u{9b}\r", Style::PLAIN);
        assert_eq!(laid_out(paragraph, "", 10, true), "\\x1b[2J\n\\x9b\\x0d\n");
    }
}
