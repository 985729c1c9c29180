//! The tree of words and forms.

use crate::source::Span;

/// How many parentheses may be open at once.
pub const MAX_NESTING: usize = 200;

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
