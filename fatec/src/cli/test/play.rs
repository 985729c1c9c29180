//! Plays a story once in a process of its own, within limits of time and of output.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::cli::terminal;

const MAX_MESSAGE_BYTES: u64 = 16 << 10;

/// Is shown what the story has printed since the last answer, and gives the next, if there is one.
pub type Answerer<'a> = dyn FnMut(&str) -> Option<String> + Send + 'a;

pub struct Limits {
    pub time: Duration,
    pub bytes: usize,
}

pub struct Playthrough {
    pub events: String,
    /// Where the events after the last answer start.
    pub last_turn: usize,
    /// What the player said on standard error.
    pub messages: String,
    pub ending: Ending,
}

#[derive(PartialEq, Eq)]
pub enum Ending {
    /// At the story's end, at a fault, or for want of answers.
    Orderly,
    OutOfTime,
    TooLong,
    /// The player would not start, or died.
    Broken,
}

impl Playthrough {
    pub fn last_shown(&self) -> &str {
        &self.events[self.last_turn..]
    }

    /// The messages, each on a line of its own under a verdict.
    pub fn notes(&self) -> String {
        self.messages.lines().map(|line| format!("\n    {}", terminal::visible(line))).collect()
    }
}

pub fn play(
    mut player: Command,
    answer: &mut Answerer,
    limits: &Limits,
) -> io::Result<Playthrough> {
    player.args(["--transcript", "--mark-waits"]);
    let piped = Stdio::piped;
    let mut child = player.stdin(piped()).stdout(piped()).stderr(piped()).spawn()?;
    let (input, output, errors) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (finished, finish) = mpsc::channel();
    thread::scope(|scope| {
        let messages = scope.spawn(|| {
            let Some(mut errors) = errors else { return String::new() };
            let messages = read(&mut errors, MAX_MESSAGE_BYTES);
            let _ = io::copy(&mut errors, &mut io::sink());
            messages
        });
        let events = scope.spawn(|| {
            let Some(output) = output else { return Default::default() };
            let mut output = BufReader::new(output).take(limits.bytes as u64 + 1);
            let events = converse(&mut output, input, answer);
            let _ = finished.send(output.limit() == 0);
            events
        });

        let cut_short = match finish.recv_timeout(limits.time) {
            Ok(is_too_long) => is_too_long.then_some(Ending::TooLong),
            Err(_) => Some(Ending::OutOfTime),
        };
        if cut_short.is_some() {
            child.kill()?;
        }
        let status = child.wait()?;
        let (events, last_turn) = events.join().unwrap_or_default();
        let expected_code = i32::from(events.lines().next_back() == Some("error"));
        let is_orderly = status.code() == Some(expected_code);
        let ending = cut_short.unwrap_or(if is_orderly { Ending::Orderly } else { Ending::Broken });
        Ok(Playthrough { events, last_turn, messages: messages.join().unwrap_or_default(), ending })
    })
}

/// The whole lines that the player prints, and where those after the last answer start.
fn converse(
    output: &mut io::Take<impl BufRead>,
    mut input: Option<impl Write>,
    answer: &mut Answerer,
) -> (String, usize) {
    let (mut events, mut last_turn, mut line) = (String::new(), 0, Vec::new());
    // What came before an error is still worth comparing.
    while output.read_until(b'\n', &mut line).is_ok() && line.ends_with(b"\n") {
        if line == b"\n" {
            // The player waits. Closing its input ends the playthrough.
            input = input.and_then(|mut input| {
                let reply = answer(&events[last_turn..])? + "\n";
                input.write_all(reply.as_bytes()).is_ok().then_some(input)
            });
            // The mark is no event, and does not count towards the limit.
            output.set_limit(output.limit() + 1);
        } else {
            events += &String::from_utf8_lossy(&line);
            if line.starts_with(b">") {
                last_turn = events.len();
            }
        }
        line.clear();
    }
    (events, last_turn)
}

fn read(stream: impl Read, limit: u64) -> String {
    let mut bytes = Vec::new();
    // What came before an error is still worth showing.
    let _ = stream.take(limit).read_to_end(&mut bytes);
    String::from_utf8_lossy(&bytes).into_owned()
}
