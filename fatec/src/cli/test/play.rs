//! Plays a story once in a process of its own, within limits of time and of output.

use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

const MAX_MESSAGE_BYTES: u64 = 16 << 10;

pub struct Limits {
    pub time: Duration,
    pub bytes: usize,
}

pub struct Playthrough {
    pub events: String,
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

pub fn play(mut player: Command, answers: &str, limits: &Limits) -> io::Result<Playthrough> {
    let piped = Stdio::piped;
    let mut child = player.stdin(piped()).stdout(piped()).stderr(piped()).spawn()?;
    let (input, output, errors) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (finished, finish) = mpsc::channel();
    thread::scope(|scope| {
        // A story that ends early leaves answers unread, and the transcript shows that.
        scope.spawn(|| input.map(|mut input| input.write_all(answers.as_bytes()).is_ok()));
        let messages = scope.spawn(|| {
            let Some(mut errors) = errors else { return String::new() };
            let messages = read(&mut errors, MAX_MESSAGE_BYTES);
            let _ = io::copy(&mut errors, &mut io::sink());
            messages
        });
        let events = scope.spawn(|| {
            let events = output.map(|out| read(out, limits.bytes as u64 + 1)).unwrap_or_default();
            let _ = finished.send(events.len() > limits.bytes);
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
        let mut events = events.join().unwrap_or_default();
        events.truncate(events.rfind('\n').map_or(0, |end| end + 1));
        let expected_code = i32::from(events.lines().next_back() == Some("error"));
        let is_orderly = status.code() == Some(expected_code);
        let ending = cut_short.unwrap_or(if is_orderly { Ending::Orderly } else { Ending::Broken });
        Ok(Playthrough { events, messages: messages.join().unwrap_or_default(), ending })
    })
}

fn read(stream: impl Read, limit: u64) -> String {
    let mut bytes = Vec::new();
    // What came before an error is still worth comparing.
    let _ = stream.take(limit).read_to_end(&mut bytes);
    String::from_utf8_lossy(&bytes).into_owned()
}
