//! Events as the lines of a transcript.

use crate::event::{Choice, Event};
use crate::player::session::AnyEvent;
use crate::prompt_kind::PromptKind;
use crate::reflect::Data;
use crate::value::{Piece, Text};

/// Appends the lines of `event`.
pub fn write_event(out: &mut String, event: &AnyEvent) {
    match event {
        Event::Text(text) => match text.speaker_id() {
            Some(speaker) => labelled(out, &format!("@{speaker} |"), text),
            None => labelled(out, "|", text),
        },
        Event::Choice(options) => {
            for (index, option) in options.all() {
                let head = index.map_or("-".to_owned(), |index| format!("* {}", index + 1));
                match option {
                    Choice::Text(label) => labelled(out, &head, label),
                    Choice::Input(input) => called(out, &format!("{head} @"), input),
                }
            }
        }
        Event::Prompt(prompt) => {
            let (name, min, max) = describe_prompt(prompt.kind);
            labelled(out, &format!("? {name} {min} {max} |"), &prompt.message);
        }
        Event::Command(command) => called(out, "! ", command),
        Event::AssertionFailed(message) => labelled(out, "assert |", message),
        Event::Busy => {}
        Event::End => out.push_str("end\n"),
    }
}

/// Appends a line of input. Nothing in it is escaped, so that it can be fed back as it stands.
pub fn write_answer(out: &mut String, answer: &str) {
    out.push_str(if answer.is_empty() { ">" } else { "> " });
    out.push_str(answer);
    out.push('\n');
}

/// Appends the line that stands for a fault.
pub fn write_fault(out: &mut String) {
    out.push_str("error\n");
}

/// The name of a kind of prompt, and its bounds.
pub fn describe_prompt(kind: PromptKind) -> (&'static str, Data, Data) {
    match kind {
        PromptKind::Int { min, max } => ("int", Data::Int(min), Data::Int(max)),
        PromptKind::Float { min, max } => ("float", Data::Float(min), Data::Float(max)),
        PromptKind::String { min, max } => ("string", Data::Int(min), Data::Int(max)),
        PromptKind::Command { min, max } => ("command", Data::Int(min), Data::Int(max)),
    }
}

fn labelled(out: &mut String, head: &str, content: &Text<Data>) {
    out.push_str(head);
    out.push(' ');
    text(out, content);
    end_line(out);
    content.tags().iter().for_each(|tag| called(out, "+ ", tag));
}

fn called(out: &mut String, head: &str, call: &Data) {
    out.push_str(head);
    value(out, call);
    end_line(out);
}

fn end_line(out: &mut String) {
    out.truncate(out.trim_end_matches(' ').len());
    out.push('\n');
}

fn text(out: &mut String, text: &Text<Data>) {
    let start = out.len();
    for piece in text.pieces() {
        match piece {
            Piece::Text(run) if out.len() == start => characters(out, run.trim_start_matches(' ')),
            Piece::Text(run) => characters(out, run),
            Piece::Open(effect) => {
                out.push('{');
                value(out, effect);
                out.push('|');
            }
            Piece::Close => out.push('}'),
        }
    }
    out.truncate(out.trim_end_matches(' ').len().max(start));
}

/// As `Data` displays, but with effects and escapes.
fn value(out: &mut String, data: &Data) {
    match data {
        Data::Text(content) => text(out, content),
        Data::Variant(name, values) => {
            characters(out, name);
            for argument in values {
                out.push(' ');
                nested(out, argument);
            }
        }
        Data::List(values) | Data::Tuple(values) => {
            out.push('(');
            for (index, element) in values.iter().enumerate() {
                out.push_str(if index == 0 { "" } else { " " });
                nested(out, element);
            }
            out.push(')');
        }
        Data::Record(fields) => {
            out.push('(');
            for (index, (name, field)) in fields.iter().enumerate() {
                out.push_str(if index == 0 { "(" } else { " (" });
                characters(out, name);
                out.push(' ');
                nested(out, field);
                out.push(')');
            }
            out.push(')');
        }
        _ => characters(out, &data.to_string()),
    }
}

fn nested(out: &mut String, data: &Data) {
    let has_values = matches!(data, Data::Variant(_, values) if !values.is_empty());
    out.push_str(if has_values { "(" } else { "" });
    value(out, data);
    out.push_str(if has_values { ")" } else { "" });
}

fn characters(out: &mut String, run: &str) {
    let mut copied = 0;
    for (at, byte) in run.bytes().enumerate() {
        let escape = match byte {
            b'\n' => "\\n",
            b'\\' => "\\\\",
            b'{' => "\\{",
            b'}' => "\\}",
            _ => continue,
        };
        out.push_str(&run[copied..at]);
        out.push_str(escape);
        copied = at + 1;
    }
    out.push_str(&run[copied..]);
}
