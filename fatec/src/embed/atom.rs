//! A macro's input as a flat list of the pieces that Rust's lexer cut it into.

use proc_macro2::{Delimiter, Group, LineColumn, Spacing, Span, TokenStream, TokenTree};

use super::report::Report;
use super::string::StringLiteral;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// An identifier, a number or a character literal.
    Word,
    String,
    /// Joint if Rust saw another mark directly after it.
    Mark(Spacing),
    Open,
    Close,
    /// A part of a `;;` comment.
    Comment,
}

pub(super) struct Atom {
    pub kind: Kind,
    /// As Rust gives it.
    pub typed: String,
    /// Fate source.
    pub text: String,
    pub span: Span,
    pub file: String,
    pub start: LineColumn,
    pub end: LineColumn,
}

pub(super) fn flatten(input: TokenStream, atoms: &mut Vec<Atom>, reports: &mut Vec<Report>) {
    for token in input {
        match token {
            TokenTree::Group(group) if is_doc_comment(&group) => {
                let message = "Rust reads this as a doc comment, so the story would lose it\n\
                    help: put prose in a string literal, and start a comment with `;;`";
                reports.push(Report::error(group.span(), message));
            }
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::None => {
                        flatten(group.stream(), atoms, reports);
                        continue;
                    }
                };
                atoms.push(Atom::new(Kind::Open, open.into(), group.span_open()));
                flatten(group.stream(), atoms, reports);
                atoms.push(Atom::new(Kind::Close, close.into(), group.span_close()));
            }
            TokenTree::Punct(mark) => {
                atoms.push(Atom::new(Kind::Mark(mark.spacing()), mark.to_string(), mark.span()));
            }
            TokenTree::Ident(word) => {
                atoms.push(Atom::new(Kind::Word, word.to_string(), word.span()))
            }
            TokenTree::Literal(literal) => {
                let atom = Atom::new(Kind::Word, literal.to_string(), literal.span());
                atoms.push(match StringLiteral::new(&literal) {
                    Some(string) => Atom { kind: Kind::String, text: string.as_prose(), ..atom },
                    None => atom,
                });
            }
        }
    }
}

impl Atom {
    fn new(kind: Kind, typed: String, span: Span) -> Self {
        let (file, start, end) = (span.file(), span.start(), span.end());
        Self { kind, text: typed.clone(), typed, span, file, start, end }
    }
}

/// Rust hands a doc comment over as `#[doc = "..."]`.
fn is_doc_comment(group: &Group) -> bool {
    group.delimiter() == Delimiter::Bracket
        && matches!(
            &group.stream().into_iter().collect::<Vec<_>>()[..],
            [TokenTree::Ident(name), TokenTree::Punct(_), TokenTree::Literal(_)] if name == "doc"
        )
}
