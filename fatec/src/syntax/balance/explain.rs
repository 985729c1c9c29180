//! Words a repair for the writer.

use super::position::Placed;
use super::repair::{Edit, MAX_REPAIRS, Repair};
use super::shape::is_face;
use crate::diagnostic::category::SYNTAX;
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::source::{FileId, Span};
use crate::syntax::token::{Token, TokenKind};

/// A guess is called uncertain if its rivals are further apart than this.
const CERTAIN_WITHIN_LINES: u32 = 3;

pub(super) fn repair(file: FileId, text: &str, part: &[Placed], repair: &Repair) -> Diagnostic {
    let diagnostic = match repair.edit {
        Edit::Close(opening) => missing_close(file, text, part, opening, repair.at),
        Edit::Open => missing_open(file, text, part[repair.at].token),
        Edit::Remove => extra(file, text, part, repair.at),
    };
    let (first, last) = (part[repair.doubt.start].line, part[repair.doubt.end - 1].line);
    if last - first <= CERTAIN_WITHIN_LINES {
        return diagnostic;
    }
    let text = format!(
        "this is a guess, and the mistake may be anywhere from line {first} to line {last}; \
         indent the contents of each form to have it found"
    );
    let fixes = diagnostic.fixes().to_vec();
    diagnostic.hint(Hint { fixes, ..Hint::new(text) })
}

pub(super) fn too_many(file: FileId, part: &[Placed]) -> Diagnostic {
    let mut unclosed = Vec::new();
    let unopened = part.iter().map(|placed| placed.token).find(|&token| {
        if token.kind == TokenKind::Open {
            unclosed.push(token);
        }
        token.kind == TokenKind::Close && unclosed.pop().is_none()
    });
    let token = unopened.or(unclosed.first().copied()).unwrap_or(part[0].token);
    let message = format!("more than {MAX_REPAIRS} parentheses in this file have no partner");
    error(span(file, token), message)
        .label("such as this one")
        .hint("to show a parenthesis in prose, write `(lp)` or `(rp)`")
}

fn missing_close(
    file: FileId,
    text: &str,
    part: &[Placed],
    opening: usize,
    at: usize,
) -> Diagnostic {
    let (open, last) = (part[opening].token, part[at - 1].token);
    let head = part.get(opening + 1).map(|placed| placed.token);
    let head = head.filter(|head| head.kind == TokenKind::Letters && !head.spaced);
    let start = span(file, open).to(span(file, head.unwrap_or(open)));
    let opened = &text[start.start as usize..start.end as usize];
    if let Some(at) = find(file, text, last, '）') {
        return full_width(at, '）', ')').related(start, "so this is never closed");
    }
    let here = Span { file, start: last.end, end: last.end };
    let diagnostic = error(here, format!("missing `)`: `{opened}` is never closed"))
        .label("the closing parenthesis probably belongs here")
        .related(start, "opened here");
    let next = part.get(at).map_or(text.len(), |placed| placed.token.start as usize);
    let rest_of_line = text[last.end as usize..next].lines().next().unwrap_or_default();
    let add = TextEdit::replace(here, ")");
    if rest_of_line.matches(')').count() > rest_of_line.matches('(').count()
        && let Some(offset) = rest_of_line.rfind(')')
    {
        let start = last.end + offset as u32;
        let remove = TextEdit::delete(Span { file, start, end: start + 1 });
        let hint = Hint::new("a `)` after `;;` is part of the comment; move it before the `;;`");
        return diagnostic
            .hint(hint.fix(Fix::new("Move the `)` before the comment", [add, remove])));
    }
    let hint = Hint::new("add the `)`; or, to show an opening parenthesis in prose, write `(lp)`");
    diagnostic
        .hint(hint.fix(Fix::new("Add the `)`", [add])).fix(Fix::replace(span(file, open), "(lp)")))
}

fn missing_open(file: FileId, text: &str, head: Token) -> Diagnostic {
    if let Some(at) = find(file, text, head, '（') {
        return full_width(at, '（', '(');
    }
    let word = &text[head.range()];
    let hint =
        Hint::new(format!("write `({word}`; or, if this is prose, remove the extra `)` after it"))
            .fix(Fix::new("Add the `(`", [TextEdit::before(span(file, head), "(")]));
    error(span(file, head), format!("missing `(` before `{word}`"))
        .label("the opening parenthesis probably belongs before this")
        .hint(hint)
}

fn extra(file: FileId, text: &str, part: &[Placed], at: usize) -> Diagnostic {
    let token = part[at].token;
    let (message, piece) = match token.kind {
        TokenKind::Open => ("extra `(`: it is never closed", "(lp)"),
        _ => ("extra `)`: it has nothing to close", "(rp)"),
    };
    let eyes = part[..at].last().filter(|_| !token.spaced).map(|it| &text[it.token.range()]);
    let at = span(file, token);
    if let Some(eyes) = eyes.filter(|eyes| is_face(eyes)) {
        let hint = Hint::new(format!("to show the face, write `{eyes}{piece}`"));
        return error(at, message)
            .label("this is read as code")
            .hint(hint.fix(Fix::replace(at, piece)));
    }
    let hint = Hint::new(format!("remove it; or, to show it in prose, write `{piece}`"))
        .fix(Fix::new("Remove the parenthesis", [TextEdit::delete(at)]))
        .fix(Fix::replace(at, piece));
    error(at, message).label("this parenthesis has no partner").hint(hint)
}

fn full_width(at: Span, found: char, meant: char) -> Diagnostic {
    let code = u32::from(found);
    error(at, format!("`{found}` is a full-width parenthesis (U+{code:04X}), not `{meant}`"))
        .label("this is read as a letter")
        .hint(Hint::new(format!("type `{meant}` instead")).fix(Fix::replace(at, meant)))
}

fn find(file: FileId, text: &str, token: Token, character: char) -> Option<Span> {
    let start = token.start + text[token.range()].find(character)? as u32;
    Some(Span { file, start, end: start + character.len_utf8() as u32 })
}

fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(SYNTAX, span, message)
}

fn span(file: FileId, token: Token) -> Span {
    Span { file, start: token.start, end: token.end }
}
