//! Events as JSON, for `--json` and for the web page.
//!
//! Objects are written straight out rather than built as trees, so that effects may nest to any
//! depth and every int keeps its digits.

use crate::event::{Choice, Event};
use crate::fault::{Fault, Position};
use crate::player::session::AnyEvent;
use crate::player::transcript::describe_prompt;
use crate::reflect::Data;
use crate::value::{Piece, Text};

pub fn event(event: &AnyEvent) -> String {
    match event {
        Event::Text(paragraph) => message("text", &line(paragraph)),
        Event::Choice(options) => {
            let entry = |key: &str, number: usize, option: &Choice<Data, Data>| match option {
                Choice::Text(label) => format!(r#"{{"{key}":{number},{}}}"#, line(label)),
                Choice::Input(input) => format!(r#"{{"{key}":{number},{}}}"#, call("event", input)),
            };
            let enabled = list((1..).zip(options).map(|(number, it)| entry("number", number, it)));
            let disabled =
                list(options.disabled().map(|(place, it)| entry("place", place + 1, it)));
            message("choice", &format!(r#""options":[{enabled}]{}"#, if_any("disabled", &disabled)))
        }
        Event::Prompt(prompt) => {
            let (kind, min, max) = describe_prompt(prompt.kind);
            let (min, max, question) = (value(&min), value(&max), line(&prompt.message));
            message("prompt", &format!(r#""kind":"{kind}","min":{min},"max":{max},{question}"#))
        }
        Event::Command(command) => message("command", &call("name", command)),
        Event::AssertionFailed(complaint) => message("assertion", &text(complaint)),
        Event::Busy => String::new(),
        Event::End => message("end", ""),
    }
}

pub fn fault(fault: &Fault) -> String {
    let cause = string(&fault.cause().to_string());
    let place = position(fault.position());
    let visits = list(fault.visits().iter().map(|visit| format!("{{{}}}", position(*visit))));
    message("fault", &format!(r#""message":{cause},{place},"visits":[{visits}]"#))
}

pub fn refusal(reason: &str) -> String {
    message("refused", &format!(r#""message":{}"#, string(reason)))
}

pub fn globals(globals: &Data) -> String {
    message("globals", &format!(r#""globals":{}"#, value(globals)))
}

pub fn languages(current: Option<&str>, all: &[&str]) -> String {
    let all = list(all.iter().map(|code| string(code)));
    let current = current.map_or("null".to_owned(), string);
    message("languages", &format!(r#""lang":{current},"languages":[{all}]"#))
}

/// One line of output. `members` are those that follow `type`.
pub fn message(kind: &str, members: &str) -> String {
    let comma = if members.is_empty() { "" } else { "," };
    format!("{{\"type\":\"{kind}\"{comma}{members}}}\n")
}

fn position(Position { file, line, column }: Position) -> String {
    format!(r#""file":{},"line":{line},"column":{column}"#, string(file))
}

/// The members of a text, and `id`, `recording`, `speaker` and `tags` if it has them.
fn line(line: &Text<Data>) -> String {
    let mut out = text(line);
    if let Some(id) = line.id() {
        out += &format!(r#","id":{}"#, string(id));
    }
    if let Some(recording) = line.recording_id().filter(|it| Some(&**it) != line.id()) {
        out += &format!(r#","recording":{}"#, string(&recording));
    }
    if let Some((id, name)) = line.speaker_id().zip(line.speaker_name()) {
        out += &format!(r#","speaker":{{"id":{},{}}}"#, string(id), text(name));
    }
    out + &if_any("tags", &list(line.tags().iter().map(|tag| format!("{{{}}}", call("tag", tag)))))
}

/// One more member with a list, unless that is empty.
fn if_any(key: &str, items: &str) -> String {
    if items.is_empty() { String::new() } else { format!(r#","{key}":[{items}]"#) }
}

/// The members `text` and `content`.
fn text(text: &Text<Data>) -> String {
    let mut out = format!(r#""text":{},"content":["#, string(text.as_str()));
    for piece in text.pieces() {
        if !matches!(piece, Piece::Close) && !out.ends_with('[') {
            out.push(',');
        }
        match piece {
            Piece::Text(run) => out += &string(run),
            Piece::Open(effect) => out += &format!(r#"{{{},"content":["#, call("effect", effect)),
            Piece::Close => out += "]}",
        }
    }
    out + "]"
}

/// A member `key` with the name of a variant, and `args`.
fn call(key: &str, data: &Data) -> String {
    let (name, arguments) = match data {
        Data::Variant(name, arguments) => (string(name), list(arguments.iter().map(value))),
        other => (value(other), String::new()),
    };
    format!(r#""{key}":{name},"args":[{arguments}]"#)
}

fn value(data: &Data) -> String {
    match data {
        Data::Int(number) => number.to_string(),
        Data::Float(number) if number.is_finite() => format!("{number:?}"),
        Data::Bool(truth) => truth.to_string(),
        Data::Str(characters) => string(characters),
        Data::Text(content) => format!("{{{}}}", text(content)),
        Data::List(values) | Data::Tuple(values) => format!("[{}]", list(values.iter().map(value))),
        Data::Record(fields) => {
            let fields = fields.iter().map(|(name, field)| string(name) + ":" + &value(field));
            format!("{{{}}}", list(fields))
        }
        Data::Variant(..) => format!("{{{}}}", call("variant", data)),
        Data::Float(_) | Data::Cell(_) | Data::Extra(..) => "null".to_owned(),
    }
}

pub fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(",")
}

/// Escapes more than JSON demands: all that a terminal obeys, or that a reader takes for a line end.
pub fn string(characters: &str) -> String {
    let mut out = String::from('"');
    for character in characters.chars() {
        match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' => out += "\\n",
            '\0'..='\x1f' | '\x7f'..='\u{9f}' | '\u{2028}' | '\u{2029}' => {
                out += &format!("\\u{:04x}", u32::from(character));
            }
            _ => out.push(character),
        }
    }
    out + "\""
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::Str;

    #[test]
    fn values_keep_their_digits_and_their_characters() {
        let awkward = "\"\\\n\r\x1b\u{9b}\u{2028}猫[";
        let pair = (i64::MIN, 2.0);
        let record =
            Data::record(&[("pair", &pair), ("s", &Str::from(awkward)), ("m", &Some(true))]);
        let written = value(&record);
        assert_eq!(
            written,
            r#"{"pair":[-9223372036854775808,2.0],"s":"\"\\\n\u000d\u001b\u009b\u2028猫[","m":{"variant":"some","args":[true]}}"#
        );
        assert_eq!(jzon::parse(&written).unwrap()["s"], awkward);
    }
}
