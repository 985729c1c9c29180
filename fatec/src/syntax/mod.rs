//! Words and parentheses. What they mean is the checker's business.

mod balance;
mod reader;
mod token;

pub use reader::{MAX_NESTING, Reading, Tab, declares_tab, read};

use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: NodeKind,
    pub span: Span,
    /// Whether a separator or a comment stands directly before it.
    pub spaced: bool,
}

#[derive(Clone, Debug)]
pub enum NodeKind {
    /// As typed, but with `(lp)`, `(rp)`, `(sp)`, `(2;)` and `(tab)` replaced.
    Word(String),
    /// What stands between a pair of parentheses.
    Form(Vec<Node>),
}

impl Node {
    pub fn word(&self) -> Option<&str> {
        match &self.kind {
            NodeKind::Word(word) => Some(word),
            NodeKind::Form(_) => None,
        }
    }

    pub fn children(&self) -> Option<&[Node]> {
        match &self.kind {
            NodeKind::Word(_) => None,
            NodeKind::Form(children) => Some(children),
        }
    }

    /// The head and arguments of a form whose first word touches its parenthesis.
    pub fn call(&self) -> Option<(&str, &[Node])> {
        let (head, arguments) = self.children()?.split_first()?;
        Some((head.word().filter(|_| !head.spaced)?, arguments))
    }
}
