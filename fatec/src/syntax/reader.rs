//! Builds the tree of words and forms.

use super::balance;
use super::node::{MAX_NESTING, Node, NodeKind};
use super::token::{Token, TokenKind, Tokens};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::LIMIT;
use crate::source::{FileId, Span};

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
    /// For each repaired parenthesis, the lines where the tree may not be what was meant. The
    /// repairs come first in `diagnostics`, in the same order.
    pub doubts: Vec<Span>,
}

pub fn read(file: FileId, text: &str, tab: Tab) -> Reading {
    let tree =
        |is_repaired| Tree { file, text, tab, is_repaired, nodes: Vec::new(), open: Vec::new() };
    let mut reading = Reading::default();
    let mut outcome = tree(false).build(Tokens::new(text));
    if let Err(Failure::Unbalanced) = outcome {
        let repaired = balance::repair(file, text);
        (reading.diagnostics, reading.doubts) = (repaired.diagnostics, repaired.doubts);
        let Some(tokens) = repaired.tokens else { return reading };
        outcome = tree(true).build(tokens.into_iter());
    }
    if let Err(Failure::TooDeep(span)) = outcome {
        let message =
            format!("this is nested too deeply: the limit is {MAX_NESTING} open parentheses");
        let hint = "move the inner part into a sequence of its own, or look for missing `)`";
        reading.diagnostics.push(Diagnostic::error(LIMIT, span, message).hint(hint));
    }
    Reading { nodes: outcome.ok(), ..reading }
}

/// Whether one of these top-level forms declares something that `(tab)` could stand for.
pub fn declares_tab(nodes: &[Node]) -> bool {
    nodes.iter().filter_map(Node::call).any(|(head, arguments)| {
        let is_callable = ["computation", "instruction", "type"].iter().any(|k| head.contains(k));
        let is_declaration = head.starts_with("de") || head == "typedef";
        is_declaration && is_callable && arguments.iter().take(2).any(|a| a.word() == Some("tab"))
            || head.starts_with("ignore") && declares_tab(arguments)
    })
}

enum Failure {
    Unbalanced,
    TooDeep(Span),
}

struct Tree<'a> {
    file: FileId,
    text: &'a str,
    tab: Tab,
    is_repaired: bool,
    /// The finished children of every open form, outermost first.
    nodes: Vec<Node>,
    /// Each open parenthesis, with the index in `nodes` of its first child.
    open: Vec<(Token, usize)>,
}

impl Tree<'_> {
    fn build(mut self, tokens: impl Iterator<Item = Token>) -> Result<Vec<Node>, Failure> {
        for token in tokens {
            match token.kind {
                TokenKind::Letters => self.add_letters(token, &self.text[token.range()]),
                TokenKind::Piece("\t") if self.tab == Tab::Call || self.expects_name() => {
                    self.open(token)?;
                    let (start, end) = (token.start + 1, token.end - 1);
                    self.add_letters(Token { start, end, spaced: false, ..token }, "tab");
                    self.close(token)?;
                }
                TokenKind::Piece(meaning) => self.add_letters(token, meaning),
                TokenKind::Open => self.open(token)?,
                TokenKind::Close => self.close(token)?,
            }
        }
        if self.open.is_empty() { Ok(self.nodes) } else { Err(Failure::Unbalanced) }
    }

    fn span(&self, first: Token, last: Token) -> Span {
        Span { file: self.file, start: first.start, end: last.end }
    }

    fn add_letters(&mut self, token: Token, letters: &str) {
        match self.nodes.last_mut() {
            Some(Node { kind: NodeKind::Word(word), span, .. }) if span.end == token.start => {
                word.push_str(letters);
                span.end = token.end;
            }
            _ => self.nodes.push(Node {
                kind: NodeKind::Word(letters.into()),
                span: self.span(token, token),
                spaced: token.spaced,
            }),
        }
    }

    fn open(&mut self, token: Token) -> Result<(), Failure> {
        if self.open.len() == MAX_NESTING {
            return Err(Failure::TooDeep(self.span(token, token)));
        }
        if !self.open.is_empty()
            && !self.is_repaired
            && balance::starts_sequence(self.text, token.start as usize)
            && !self.head(0).starts_with("ignore")
        {
            return Err(Failure::Unbalanced);
        }
        self.open.push((token, self.nodes.len()));
        Ok(())
    }

    fn close(&mut self, token: Token) -> Result<(), Failure> {
        let (opening, first_child) = self.open.pop().ok_or(Failure::Unbalanced)?;
        let kind = NodeKind::Form(self.nodes.drain(first_child..).collect());
        self.nodes.push(Node { kind, span: self.span(opening, token), spaced: opening.spaced });
        Ok(())
    }

    /// The head of the open form that is `outward` steps from the innermost, or an empty string.
    fn head(&self, outward: usize) -> &str {
        let form = self.open.iter().rev().nth(outward);
        let head = form.and_then(|&(_, first)| self.nodes.get(first)).filter(|head| !head.spaced);
        head.and_then(Node::word).unwrap_or_default()
    }

    /// Whether a form here is a label, an event, a variant or a pattern, whose word is the writer's.
    fn expects_name(&self) -> bool {
        let children = self.open.last().map_or(0, |&(_, first)| self.nodes.len() - first);
        let head = self.head(0).replace('_', "");
        let unprefixed = head.trim_start_matches("player").trim_start_matches("user");
        children == 1 && matches!(unprefixed, "option" | "event")
            || head.starts_with("de") && head.ends_with("enumtype")
            || children == 0 && self.head(1) == "match"
    }
}
