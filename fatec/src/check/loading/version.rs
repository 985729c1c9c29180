//! The `(fate_version 1)` that opens each file.

use crate::builtins::{Declaration, Form};
use crate::check::common::invisible;
use crate::check::common::nodes::statement_form;
use crate::diagnostic::category::SYNTAX;
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::source::{FileId, Span};
use crate::syntax::Node;

/// Whether the first file must open with `(fate_version 1)`. Loaded files always must.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    Required,
    Optional,
}

pub fn is_version(node: &Node) -> bool {
    matches!(statement_form(node), Some((Form::Declaration(Declaration::Version), _)))
}

pub fn is_misspelt_version(node: &Node) -> bool {
    let Some((head, _)) = node.call().filter(|_| !is_version(node)) else { return false };
    let head = head.to_lowercase();
    let is_near = head.len() < 20 && strsim::osa_distance(&head, "fate_version") <= 3;
    (is_near || matches!(&*head, "fate" | "version")) && invisible::find(&head).is_none()
}

/// The mistake in the version of a file that holds `nodes`, if there is one.
pub fn version_error(file: FileId, nodes: &[Node], version: Version) -> Option<Diagnostic> {
    if let Some(first) = nodes.first().filter(|first| is_version(first)) {
        if matches!(first.call(), Some((_, [number])) if number.word().is_some()) {
            return None;
        }
        return Some(
            Diagnostic::error(SYNTAX, first.span, "`fate_version` takes one word")
                .hint(Hint::write(first.span, "(fate_version 1)")),
        );
    }
    if let Some(first) = nodes.first().filter(|first| is_misspelt_version(first)) {
        let message = "`(fate_version 1)` is misspelt here";
        return Some(
            Diagnostic::error(SYNTAX, first.span, message)
                .hint(Hint::write(first.span, "(fate_version 1)")),
        );
    }
    let start = nodes.first().map(|first| first.children().and_then(<[_]>::first).unwrap_or(first));
    // A version that an invisible character spoils is reported where it is read.
    let is_spoilt = |word: &str| word.contains("fate_version") && invisible::find(word).is_some();
    if version == Version::Optional
        || nodes.iter().any(is_version)
        || start.and_then(Node::word).is_some_and(is_spoilt)
    {
        return None;
    }
    let span = start.map_or(Span { file, start: 0, end: 0 }, |start| start.span);
    let message = "this file does not start with `(fate_version 1)`";
    let add = TextEdit::replace(Span { file, start: 0, end: 0 }, "(fate_version 1)\n");
    let hint = Hint::new("add `(fate_version 1)` as its first line")
        .fix(Fix::new("Add `(fate_version 1)`", [add]));
    Some(Diagnostic::error(SYNTAX, span, message).hint(hint))
}
