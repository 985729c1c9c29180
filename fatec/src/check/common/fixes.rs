//! Fixes that several messages offer.

use crate::diagnostic::{Fix, TextEdit};
use crate::source::{Sources, Span};
use crate::syntax::Node;

/// The `(` of a form.
pub fn opening(form: Span) -> Span {
    Span { end: form.start + 1, ..form }
}

/// The `)` of a form.
pub fn closing(form: Span) -> Span {
    Span { start: form.end - 1, ..form }
}

/// Makes the first word of a form touch its parenthesis, so that it is the head.
pub fn remove_space(sources: &Sources, form: Span, head: Span) -> Fix {
    const TITLE: &str = "Remove the space after `(`";
    let gap = opening(form).gap_to(head);
    if sources.text(gap).trim().is_empty() {
        return Fix::new(TITLE, [TextEdit::delete(gap)]);
    }
    // A comment is in the way, so the parenthesis moves past it.
    Fix::new(TITLE, [TextEdit::delete(opening(form)), TextEdit::before(head, "(")])
}

/// Turns a form into a group of words.
pub fn add_spaces(form: Span) -> Fix {
    let edits = [TextEdit::after(opening(form), " "), TextEdit::before(closing(form), " ")];
    Fix::new("Write `( ... )`", edits)
}

pub fn add_bang(head: Span) -> Fix {
    Fix::new("Add the `!`", [TextEdit::after(head, "!")])
}

pub fn remove_bang(head: Span) -> Fix {
    Fix::new("Remove the `!`", [TextEdit::delete(Span { start: head.end - 1, ..head })])
}

/// Rewrites `left sign right` as a form.
pub fn sign_first(sources: &Sources, [left, sign, right]: [&Node; 3]) -> Fix {
    let [a, sign, b] = [left, sign, right].map(|node| sources.text(node.span));
    Fix::replace(left.span.to(right.span), format!("({sign} {a} {b})"))
}
