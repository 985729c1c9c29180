//! What the page asks. A request is a name, a space and an argument.
//!
//! The reply to `save` is the save. Any other is lines of JSON, as `--json` writes them, and is
//! empty if there is nothing to say.

use std::str::FromStr;

use super::game::Game;
use crate::player::json;
use crate::player::words::{Refusal, Words};
use crate::translation::phrases::{self, PHRASES};

pub(super) fn serve(game: &mut Game, request: &[u8]) -> Vec<u8> {
    let mut parts = request.splitn(2, |byte| *byte == b' ');
    let (name, argument) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
    if name == b"save" {
        return game.session().save();
    }
    let reply = match name {
        b"load" => game.load(argument).map(|()| String::new()),
        _ => obey(game, &String::from_utf8_lossy(name), &String::from_utf8_lossy(argument)),
    };
    reply.unwrap_or_else(|refusal| json::refusal(&refusal.to_string())).into_bytes()
}

fn obey(game: &mut Game, name: &str, argument: &str) -> Result<String, Refusal> {
    match name {
        "advance" => return Ok(game.advance()),
        "lang" => {
            // The codes are in the reader's order of preference.
            let view = game.session().view();
            let found = argument.split(' ').find_map(|code| view.find_language(code));
            game.set_language(found.unwrap_or(0));
            return Ok(language(game));
        }
        "choose" => {
            let index = number::<usize>(argument)?.wrapping_sub(1);
            game.respond(|session| session.choose(index))?;
        }
        "answer" => {
            let outcome = game.respond(|session| session.answer(argument));
            outcome.map_err(|refusal| Refusal::Translated(refusal.into_sentence()))?;
        }
        "more" => game.respond(|_| Ok(()))?,
        "restart" => game.restart(number(argument)?),
        "undo" => {
            let undone = game.undo();
            undone
                .ok_or_else(|| Words::of(game.session()).refuse(phrases::NOTHING_TO_UNDO, &[]))?;
        }
        _ => return Err(format!("there is no request `{name}`").into()),
    }
    Ok(String::new())
}

fn number<T: FromStr>(argument: &str) -> Result<T, Refusal> {
    argument.parse().map_err(|_| format!("`{argument}` is not a number").into())
}

/// The message `languages`, and then `phrases`: each by its key, as its English words and its
/// translation or `null`.
fn language(game: &Game) -> String {
    let (words, view) = (Words::of(game.session()), game.session().view());
    let phrases = json::list(PHRASES.iter().map(|(key, english)| {
        let translation = view.phrase(key).map_or("null".to_owned(), json::string);
        format!(r#""{key}":[{},{translation}]"#, json::string(english))
    }));
    json::languages(words.language(), &words.languages())
        + &json::message("phrases", &format!(r#""phrases":{{{phrases}}}"#))
}
