//! Words one thing that the explorer found.

use fate_runtime::player::transcript::Transcript;
use fatec::probes::Counters;
use fatec::source::{Sources, Span};
use serde_json::Value;

use super::search::number;
use crate::cli::args;
use crate::cli::terminal::{self, Stream, visible};

/// Of a longer transcript, only the last lines are shown.
const MOST_LINES: usize = 300;
const LAST_LINES: usize = 20;
/// More answers than this make no command that anybody would paste.
const MOST_ANSWERS: usize = 300;

/// The kind of a finding that is no problem, but was asked for.
const ROUTE: &str = "route";

/// A file, a line and a column.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place(pub String, pub usize, pub usize);

impl Place {
    pub fn of(span: Span, sources: &Sources) -> Self {
        let (name, location) = (&sources.file(span.file).name, sources.locate(span));
        Self(name.clone(), location.line as usize, location.column as usize)
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}:{}", visible(&self.0), self.1, self.2)
    }
}

pub struct Finding {
    pub is_error: bool,
    pub transcript: String,
    place: Place,
    kind: &'static str,
    message: String,
    /// The player's arguments for a replay.
    arguments: Vec<String>,
}

impl Finding {
    pub fn read(finding: &Value, sources: &Sources, counters: &Counters) -> Self {
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let at = &finding["at"];
        let spans = if finding["kind"] == "ran out" {
            &counters.last_instructions
        } else {
            &counters.spans
        };
        let span = finding["counter"].as_u64().and_then(|it| spans.get(it as usize));
        let place = span.map_or_else(
            || Place(text(&at["file"]), number(&at["line"]), number(&at["column"])),
            |span| Place::of(*span, sources),
        );
        let message = text(&finding["message"]);
        let (is_error, kind, message) = match text(&finding["kind"]).as_str() {
            "assertion" => (true, "failed assertion", message.as_str()),
            "empty" => (true, "empty choice", message.as_str()),
            "cycle" => (true, "endless loop", "it never pauses, and comes back to the same state"),
            "endless" => {
                (true, "endless loop", "it never paused in millions of steps, nor neared its end")
            }
            "long" => (false, "long wait", "this runs too long without a pause to be waited for"),
            "dead end" => (false, "dead end", "no ending was ever reached from here"),
            "ran out" => (false, "loose end", "the story can stop after this, without an `end!`"),
            "route" => (false, ROUTE, "this is a way there"),
            "no way out" => {
                (false, "dead end", "after these answers, no choices lead to an ending")
            }
            _ => (true, "fault", message.as_str()),
        };
        let options = finding["options"].as_array().into_iter().flatten().map(text);
        let arguments = ["--transcript".into()].into_iter().chain(options).collect();
        let (message, transcript) = (visible(message), text(&finding["transcript"]));
        Self { is_error, transcript, place, kind, message, arguments }
    }

    pub fn is_route(&self) -> bool {
        self.kind == ROUTE
    }

    /// A route is named after the line that was asked for, and not after its counter.
    pub fn move_to(&mut self, place: Place) {
        self.place = place;
    }

    /// Errors come first, in the order of the source.
    pub fn rank(&self) -> (bool, &Place, &str) {
        (!self.is_error, &self.place, self.kind)
    }

    /// For the name of its transcript's file.
    pub fn tag(&self) -> String {
        format!("{}-{}", self.kind.replace(' ', "-"), self.place.1)
    }

    pub fn describe(&self, args: &args::Explore) -> String {
        let story = &args.story;
        let severity = match self.is_error {
            true => Stream::Out.paint(terminal::BAD.bold(), "error"),
            false if self.is_route() => "note".to_owned(),
            false => "warning".to_owned(),
        };
        let Self { place, kind, message, .. } = self;
        let mut out = format!("{place}: {severity}: {kind}: {message}\n");
        let lines: Vec<_> = self.transcript.lines().collect();
        let skipped = if lines.len() > MOST_LINES { lines.len() - LAST_LINES } else { 0 };
        if skipped > 0 {
            out += &format!("  after {skipped} lines, which --save-transcripts writes out:\n");
        }
        lines[skipped..].iter().for_each(|line| out += &format!("    {}\n", visible(line)));

        let answers: Vec<_> = Transcript::parse(&self.transcript).answers().map(quoted).collect();
        if answers.len() <= MOST_ANSWERS {
            let input = match answers.as_slice() {
                [] => "true".to_owned(),
                answers => format!(r"printf '%s\n' {}", answers.join(" ")),
            };
            let mut words = vec![story.path.display().to_string()];
            for folder in story.checking.settings().include_dirs {
                words.extend(["--include".into(), folder.display().to_string()]);
            }
            if let Some(stubs) = &args.stubs.file {
                words.extend(["--stubs".into(), stubs.display().to_string()]);
            }
            words.push("--".into());
            let words: Vec<_> = words.iter().chain(&self.arguments).map(|it| quoted(it)).collect();
            out += &visible(&format!("  replay: {input} | fatec run {}", words.join(" ")));
            out += "\n";
        }
        out + "\n"
    }
}

/// As one word for a POSIX shell.
fn quoted(word: &str) -> String {
    let is_plain =
        |character: char| character.is_ascii_alphanumeric() || "-_./=".contains(character);
    match !word.is_empty() && word.chars().all(is_plain) {
        true => word.to_owned(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}
