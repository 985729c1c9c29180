//! `--json`: one object a line in both directions.

use std::io;
use std::path::Path;

use jzon::JsonValue;

use super::console::Console;
use super::game::Game;
use super::interface::{Interface, Next};
use crate::fault::Fault;
use crate::player::json;
use crate::player::session::AnyEvent;
use crate::player::words::Refusal;

const REQUESTS: &str = "a request is one of {\"choose\": NUMBER}, {\"answer\": STRING or NUMBER}, \
    {\"undo\": true}, {\"save\": FILE}, {\"load\": FILE}, {\"globals\": true} and {\"quit\": true}";
const LANGUAGE_REQUESTS: &str = ", or else {\"lang\": CODE} or {\"languages\": true}";

pub(super) struct Json;

enum Reply {
    /// A line to send, after which the same question is open.
    Line(String),
    Then(Next),
}

impl Interface for Json {
    fn show(&mut self, event: &AnyEvent, _: &Game, console: &mut Console) -> io::Result<()> {
        console.print(&json::event(event))
    }

    fn show_fault(&mut self, fault: &Fault, console: &mut Console) -> io::Result<()> {
        console.print(&json::fault(fault))
    }

    fn ask(&mut self, game: &mut Game, console: &mut Console) -> io::Result<Next> {
        while let Some(line) = console.read_line()? {
            match line.map_err(Refusal::from).and_then(|line| serve(&line, game)) {
                Ok(Reply::Then(next)) => return Ok(next),
                Ok(Reply::Line(reply)) => console.print(&reply)?,
                Err(reason) => console.print(&json::refusal(&reason.to_string()))?,
            }
        }
        Ok(Next::Stop)
    }
}

fn serve(line: &str, game: &mut Game) -> Result<Reply, Refusal> {
    let request = jzon::parse(line).map_err(|error| format!("the line is not JSON: {error}"))?;
    let Some((name, value)) = request.entries().next().filter(|_| request.len() == 1) else {
        return Err(list_requests(game));
    };
    match (name, value, value.as_str()) {
        ("choose", JsonValue::Number(_), _) => game.choose(digits(line))?,
        ("answer", JsonValue::Number(_), _) => game.answer(digits(line))?,
        ("answer", _, Some(answer)) => game.answer(answer)?,
        ("undo", JsonValue::Boolean(true), _) => game.undo()?,
        ("load", _, Some(file)) => game.load(Path::new(file))?,
        ("lang", _, Some(code)) => game.set_language(code)?,
        ("languages", JsonValue::Boolean(true), _) => {
            let words = game.words();
            return Ok(Reply::Line(json::languages(words.language(), &words.languages())));
        }
        ("save", _, Some(file)) => {
            return game.save(Path::new(file)).map(|()| Reply::Line(json::message("saved", "")));
        }
        ("globals", JsonValue::Boolean(true), _) => {
            return Ok(Reply::Line(json::globals(&game.globals())));
        }
        ("quit", JsonValue::Boolean(true), _) => return Ok(Reply::Then(Next::Stop)),
        _ => return Err(list_requests(game)),
    }
    Ok(Reply::Then(Next::Advance))
}

fn list_requests(game: &Game) -> Refusal {
    let more = if game.words().is_translated() { LANGUAGE_REQUESTS } else { "" };
    format!("{REQUESTS}{more}").into()
}

/// The number that ends a request, as it was written, so that no digit is rounded away. Many
/// languages have only floats and write `3.0` for 3.
fn digits(line: &str) -> &str {
    let number = line.rsplit(':').next().unwrap_or_default().trim().trim_end_matches('}').trim();
    number.strip_suffix(".0").unwrap_or(number)
}
