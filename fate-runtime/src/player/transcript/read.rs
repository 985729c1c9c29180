//! Reads a transcript: how to start the story, what to answer, and what to expect.

use super::header::Header;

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
            let is_header = events.is_empty() && (line.starts_with('#') || line.is_empty());
            let part = if is_header { &mut header_lines } else { &mut events };
            part.extend([line, "\n"]);
        }
        Self { header_lines, events }
    }

    /// How the playthrough began. An error names the line that is wrong.
    pub fn header(&self) -> Result<Header, String> {
        Header::parse(&self.header_lines)
    }

    /// Each line of input, in order.
    pub fn answers(&self) -> impl Iterator<Item = &str> {
        let answers = self.events.lines().filter_map(|line| line.strip_prefix('>'));
        answers.map(|answer| answer.strip_prefix(' ').unwrap_or(answer))
    }

    /// Whether `played` has the same events. A CR at the end of a line does not count: the story's
    /// own cannot be told from an editor's.
    pub fn matches(&self, played: &str) -> bool {
        let bare = |line| str::trim_end_matches(line, '\r');
        self.events.lines().map(bare).eq(played.lines().map(bare))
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
    fn the_header_ends_at_the_first_event() {
        assert_eq!(Transcript::parse("| Hello.\n# seed 7\n").header(), Ok(Header::new(1)));
    }

    #[test]
    fn an_answer_loses_only_the_space_after_its_mark() {
        let transcript = Transcript::parse("| > no\n>\n> 1\n>  2 \n>3");
        assert_eq!(transcript.answers().collect::<Vec<_>>(), ["", "1", " 2 ", "3"]);
    }
}
