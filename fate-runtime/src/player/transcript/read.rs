//! Reads a transcript: how to start the story, what to answer, and what to expect.

use super::header::Header;
use super::line::Line;

/// A transcript in its two parts. Every line of each ends in LF.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Transcript {
    /// The lines at the top that start with `#` or are empty.
    pub header_lines: String,
    /// The rest: events and answers.
    pub events: String,
}

impl Transcript {
    /// Editors add byte-order marks, CRLF and blank lines at the end. None of them is an event.
    pub fn parse(text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']);
        let (mut header_lines, mut events) = (String::new(), String::new());
        for line in text.lines() {
            let is_header = events.is_empty() && (line.starts_with('#') || line.trim().is_empty());
            let part = if is_header { &mut header_lines } else { &mut events };
            part.extend([line, "\n"]);
        }
        Self { header_lines, events }
    }

    /// How the playthrough began. An error names the line that is wrong.
    pub fn header(&self) -> Result<Header, String> {
        Header::parse(&self.header_lines)
    }

    /// Each line after the header that is not blank, with its number in the file.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        let first = self.header_lines.lines().count() + 1;
        (first..).zip(self.events.lines()).filter(|(_, line)| !line.trim().is_empty())
    }

    /// Each line of input, in order.
    pub fn answers(&self) -> impl Iterator<Item = &str> {
        self.lines().filter_map(|(_, line)| match Line::parse(line) {
            Line::Answer(answer) => Some(answer),
            _ => None,
        })
    }

    /// Whether `played` has the same events. Blanks at the end of a line do not count: the story's
    /// own cannot be told from an editor's.
    pub fn matches(&self, played: &str) -> bool {
        self.lines().map(|(_, line)| line.trim_end()).eq(played.lines().map(str::trim_end))
    }

    /// Whether this could be nothing but a transcript. Notes in Markdown have lines that start with
    /// `#`, `|`, `*` and `>` too, so it must also have a seed, or stop where a playthrough stops.
    pub fn is_unmistakable(&self) -> bool {
        let mut previous = Line::Shown;
        for (_, line) in self.lines() {
            let line = Line::parse(line);
            let can_follow = match (previous, line) {
                (Line::Last, _) | (_, Line::Stray) => false,
                (_, Line::Disabled(_) | Line::Tag) => continue,
                (Line::Option(before, _), Line::Option(number, _)) => number == before + 1,
                (_, Line::Option(number, _)) => number == 1,
                (Line::Shown, Line::Answer(_)) => false,
                _ => true,
            };
            if !can_follow {
                return false;
            }
            previous = line;
        }
        let has_seed = self.header_lines.lines().any(|line| line.starts_with("# seed "));
        previous != Line::Shown || (has_seed && self.header().is_ok())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_an_editor_adds_is_no_event() {
        let transcript = Transcript::parse("\u{feff}# A remark.\r\n\r\n# seed 7\r\nend\r\n\r\n");
        assert_eq!(transcript.header(), Ok(Header::new(7)));
        assert!(transcript.matches("end\n"));
        assert!(!transcript.matches("end\nend\n"));
    }

    #[test]
    fn notes_and_stories_are_not_taken_for_transcripts() {
        let is_one = |text| Transcript::parse(text).is_unmistakable();
        for text in ["# seed 7\n", "| Hi.\nend\n", "* 1 A\n* 2\n> x\n> 1\n? float 0.5 1e20 |\n"] {
            assert!(is_one(text), "{text}");
        }
        for text in [
            "# Notes\n",
            "# seed catalogue\n",
            "# seed 7\n(fate_version 1)\nend\n",
            "# Cast\n\n| Name | Age |\n| --- | --- |\n",
            "# Shopping\n- milk\n+ eggs\n",
            "# Motto\n> Be brief.\n",
            "* 2 eggs\n* 3 onions\n",
        ] {
            assert!(!is_one(text), "{text}");
        }
    }

    #[test]
    fn the_header_ends_at_the_first_event() {
        assert_eq!(Transcript::parse("| Hello.\n# seed 7\n").header(), Ok(Header::new(1)));
    }

    #[test]
    fn an_answer_loses_only_the_space_after_its_mark() {
        let transcript = Transcript::parse("| > no\n>\n> 1\n>  2 \n>3");
        assert_eq!(transcript.answers().collect::<Vec<_>>(), ["", "1", " 2 ", "3"]);
    }
}
