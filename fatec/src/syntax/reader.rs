//! Builds the tree of words and forms.

use super::token::{Token, TokenKind, Tokens};
use super::{Node, NodeKind};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};

/// How many parentheses may be open at once.
pub const MAX_NESTING: usize = 200;

/// What `(tab)` means. A story that declares its own `tab` keeps it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Character,
    Call,
}

#[derive(Debug, Default)]
pub struct Reading {
    /// `None` if the file is past a limit.
    pub nodes: Option<Vec<Node>>,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn read(file: FileId, text: &str, _tab: Tab) -> Reading {
    let mut diagnostics = Vec::new();
    let mut nodes: Vec<Node> = Vec::new();
    let mut open: Vec<(Token, usize)> = Vec::new();
    let close = |nodes: &mut Vec<Node>, (token, first): (Token, usize), end| {
        let kind = NodeKind::Form(nodes.split_off(first));
        nodes.push(Node {
            kind,
            span: Span { file, start: token.start, end },
            spaced: token.spaced,
        });
    };
    let mut in_word = false;
    for token in Tokens::new(text) {
        let span = Span { file, start: token.start, end: token.end };
        let letters = match token.kind {
            TokenKind::Letters => &text[token.range()],
            TokenKind::Piece(meaning) => meaning,
            TokenKind::Open if open.len() == MAX_NESTING => {
                let message = format!("more than {MAX_NESTING} parentheses are open here");
                diagnostics.push(Diagnostic::error("limit", span, message));
                return Reading { nodes: None, diagnostics };
            }
            TokenKind::Open => {
                open.push((token, nodes.len()));
                in_word = false;
                continue;
            }
            TokenKind::Close => {
                match open.pop() {
                    Some(form) => close(&mut nodes, form, token.end),
                    None => diagnostics.push(Diagnostic::error("syntax", span, "extra `)`")),
                }
                in_word = false;
                continue;
            }
        };
        match nodes.last_mut() {
            Some(Node { kind: NodeKind::Word(word), span, .. }) if in_word && !token.spaced => {
                word.push_str(letters);
                span.end = token.end;
            }
            _ => nodes.push(Node {
                kind: NodeKind::Word(letters.into()),
                span,
                spaced: token.spaced,
            }),
        }
        in_word = true;
    }
    while let Some(form) = open.pop() {
        let span = Span { file, start: form.0.start, end: form.0.end };
        diagnostics.push(Diagnostic::error("syntax", span, "missing `)`"));
        close(&mut nodes, form, text.len() as u32);
    }
    Reading { nodes: Some(nodes), diagnostics }
}
