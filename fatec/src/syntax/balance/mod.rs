//! Finds where a parenthesis was left out or added, going by indentation and by the shapes of
//! common forms. It is only consulted for a file that is certainly wrong.

mod explain;
mod position;
mod repair;
mod search;
mod shape;

use super::token::{Token, TokenKind, Tokens};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};
use position::Placed;
use repair::{Edit, MAX_REPAIRS, Repair};

pub(super) struct Repaired {
    /// Balanced; `None` if there were too many mistakes.
    pub tokens: Option<Vec<Token>>,
    pub diagnostics: Vec<Diagnostic>,
    /// Where the tree may not be what the writer meant.
    pub doubts: Vec<Span>,
}

/// Whether the `(` at `offset` starts a sequence in the first column. Whatever is open there lacks
/// its `)`, even if an extra one makes up for it later.
pub(super) fn starts_sequence(text: &str, offset: usize) -> bool {
    let (before, after) = text.split_at(offset);
    before.ends_with('\n')
        && Tokens::new(&after[1..])
            .next()
            .is_some_and(|head| !head.spaced && shape::defines_sequence(&after[1..][head.range()]))
}

pub(super) fn repair(file: FileId, text: &str) -> Repaired {
    let placed = position::place(text);
    let mut repaired = Repaired { tokens: None, diagnostics: Vec::new(), doubts: Vec::new() };
    let mut tokens = Vec::with_capacity(placed.len());
    let is_wrapped = |index: usize| text[placed[index - 2].token.range()].starts_with("ignore");
    let boundaries = (2..placed.len()).filter(|&index| {
        let Token { kind, start, .. } = placed[index].token;
        kind == TokenKind::Open
            && starts_sequence(text, start as usize)
            && (placed[index - 1].token.kind != TokenKind::Letters || !is_wrapped(index))
    });
    let (mut start, mut effort) = (0, search::EFFORT);
    for end in boundaries.chain([placed.len()]) {
        let part = &placed[std::mem::replace(&mut start, end)..end];
        let Some(repairs) =
            search::best(text, part, MAX_REPAIRS - repaired.doubts.len(), &mut effort)
        else {
            repaired.diagnostics.push(explain::too_many(file, part));
            return repaired;
        };
        for repair in &repairs {
            repaired.diagnostics.push(explain::repair(file, text, part, repair));
            repaired.doubts.push(doubtful_lines(file, part, repair));
        }
        apply(part, &repairs, &mut tokens);
    }
    Repaired { tokens: Some(tokens), ..repaired }
}

fn apply(part: &[Placed], repairs: &[Repair], tokens: &mut Vec<Token>) {
    let mut repairs = repairs.iter().peekable();
    for index in 0..=part.len() {
        let mut token = part.get(index).map(|placed| placed.token);
        while let Some(repair) = repairs.next_if(|repair| repair.at == index) {
            match (repair.edit, &mut token) {
                (Edit::Close(_), _) => {
                    let end = part[index - 1].token.end;
                    tokens.push(Token { kind: TokenKind::Close, start: end, end, spaced: false });
                }
                (Edit::Open, Some(head)) => {
                    tokens.push(Token { kind: TokenKind::Open, end: head.start, ..*head });
                    head.spaced = false;
                }
                _ => token = None,
            }
        }
        tokens.extend(token);
    }
}

fn doubtful_lines(file: FileId, part: &[Placed], repair: &Repair) -> Span {
    let first = part[..=repair.doubt.start].iter().rposition(|placed| placed.starts_line);
    let rest = part[repair.doubt.end..].iter().take_while(|placed| !placed.starts_line).count();
    let last = repair.doubt.end - 1 + rest;
    Span { file, start: part[first.unwrap_or(0)].token.start, end: part[last].token.end }
}
