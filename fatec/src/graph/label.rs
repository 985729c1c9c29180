//! The words on a map.

use super::map::Edge;
use crate::program::{Expr, ExprKind, Label, Mark, Program, TextPart, Type};

pub(super) const BULLET: &str = "• ";
const LINE_WIDTH: usize = 24;
const LINES: usize = 3;
/// How many of the options along one edge are spelt out.
const OPTIONS: usize = 4;

/// An option's label on one line, with a variable's name or `…` for what is known only in play.
pub fn sketch(program: &Program, label: &Label) -> String {
    match label {
        Label::Input(input, _) => one_line(&format!("@{}", program.inputs[*input].name)),
        Label::Otherwise => "(otherwise)".to_owned(),
        Label::Text(parts) => sketch_line(program, parts),
    }
}

/// Likewise a paragraph, after its speaker.
pub fn sketch_line(program: &Program, parts: &[TextPart]) -> String {
    one_line(&of_parts(program, parts))
}

/// Likewise a value in prose.
pub fn sketch_value(program: &Program, value: &Expr) -> String {
    one_line(&of_value(program, value))
}

fn one_line(text: &str) -> String {
    printable(&text.split_whitespace().collect::<Vec<_>>().join(" "))
}

fn of_parts(program: &Program, parts: &[TextPart]) -> String {
    let of_part = |part: &TextPart| match part {
        TextPart::Prose(prose) => prose.clone(),
        TextPart::Mark(Mark::Speaker(id, _), _) => format!("{}: ", program.speakers[*id].name),
        TextPart::Open(..) | TextPart::Close | TextPart::Mark(..) => String::new(),
        TextPart::Value(value) => of_value(program, value),
    };
    parts.iter().map(of_part).collect()
}

fn of_value(program: &Program, value: &Expr) -> String {
    match &value.kind {
        ExprKind::Convert(inner) => of_value(program, inner),
        ExprKind::Text(parts) => of_parts(program, parts),
        ExprKind::String(string) => string.clone(),
        ExprKind::Int(number) => number.to_string(),
        _ => variable(program, value).map_or("…".to_owned(), |name| format!("‹{name}›")),
    }
}

/// As the story writes it, if `value` is a variable or a field.
fn variable(program: &Program, value: &Expr) -> Option<String> {
    match &value.kind {
        ExprKind::Global(global) => Some(program.globals[*global].name.clone()),
        ExprKind::Local(local) => Some(program.locals[*local].name.clone()),
        ExprKind::Call(id, _) if program.computations[*id].is_constant => {
            Some(program.computations[*id].name.clone())
        }
        ExprKind::Convert(inner) => variable(program, inner),
        ExprKind::Field(whole, index) => {
            let Type::Struct(id) = whole.ty else { return None };
            let field = &program.structs[id].fields[*index].name;
            Some(variable(program, whole).map_or(field.clone(), |it| format!("{it}.{field}")))
        }
        _ => None,
    }
}

/// Without the characters that XML forbids or that a terminal obeys.
pub(super) fn printable(text: &str) -> String {
    let is_unfit = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(is_unfit, "\u{fffd}")
}

/// In the width of a Latin letter.
pub(super) fn columns(character: char) -> usize {
    unicode_width::UnicodeWidthChar::width(character).unwrap_or(0)
}

/// Breaks at spaces, or inside a word that is longer than a line.
pub(super) fn wrap(text: &str, width: usize) -> Vec<String> {
    let width_of = |text: &str| text.chars().map(columns).sum::<usize>();
    let mut lines = Vec::new();
    let mut line = String::new();
    for word in text.split(' ') {
        if !line.is_empty() && width_of(&line) + 1 + width_of(word) > width {
            lines.push(std::mem::take(&mut line));
        }
        line.extend((!line.is_empty()).then_some(' '));
        for character in word.chars() {
            if width_of(&line) + columns(character) > width {
                lines.push(std::mem::take(&mut line));
            }
            line.push(character);
        }
    }
    lines.push(line);
    lines
}

impl Edge {
    /// Its label. Several options each get a bullet.
    pub(super) fn lines(&self) -> Vec<String> {
        let options: Vec<_> = self.options.iter().filter(|option| !option.is_empty()).collect();
        let shown = if options.len() > OPTIONS { OPTIONS - 1 } else { OPTIONS };
        let bullet = if options.len() > 1 { BULLET } else { "" };
        let mut lines = Vec::new();
        for option in options.iter().take(shown) {
            let mut own = wrap(&format!("{bullet}{option}"), LINE_WIDTH);
            if own.len() > LINES {
                own.truncate(LINES);
                own[LINES - 1].push('…');
            }
            lines.append(&mut own);
        }
        if options.len() > shown {
            lines.push(format!("and {} more", options.len() - shown));
        }
        lines
    }
}
