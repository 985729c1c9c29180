//! The `(fate_version 1)` that opens each file.

use fate_runtime::support::is_unspaced;

use crate::builtins::{Declaration, EntryForm, Form, Instruction};
use crate::check::common::invisible;
use crate::check::common::nodes::statement_form;
use crate::diagnostic::category::SYNTAX;
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::source::{FileId, Sources, Span};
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

/// The mistake in the version of a file that holds `nodes`, if there is one. `is_new` says whether
/// the story's main file is of version 2.
pub fn version_error(
    file: FileId,
    nodes: &[Node],
    version: Version,
    is_new: bool,
    sources: &Sources,
) -> Option<Diagnostic> {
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
    let line =
        if is_new || reads_alike(nodes, sources) { "(fate_version 2)" } else { "(fate_version 1)" };
    let message = format!("this file does not start with `{line}`");
    let add = TextEdit::replace(Span { file, start: 0, end: 0 }, format!("{line}\n"));
    let hint = Hint::new(format!("add `{line}` as its first line"))
        .fix(Fix::new(format!("Add `{line}`"), [add]));
    Some(Diagnostic::error(SYNTAX, span, message).hint(hint))
}

/// Whether a body surely means the same in both versions: it has no value, conditional or global,
/// and no bare prose that a blank line or a group follows.
fn reads_alike(nodes: &[Node], sources: &Sources) -> bool {
    let is_alike = |node: &Node| match (statement_form(node), node.children()) {
        (_, None) => node.word().is_some_and(|word| !word.contains(is_unspaced)),
        (None, Some(group)) => node.call().is_none() && reads_alike(group, sources),
        (Some((Form::Declaration(Declaration::Sequence), [_, _, body @ ..])), _) => {
            reads_alike(body, sources)
        }
        (Some((Form::Entry(EntryForm::Option), [label, body @ ..])), _) => {
            reads_alike(label.children().unwrap_or_default(), sources) && reads_alike(body, sources)
        }
        (Some((Form::Instruction(Instruction::Choice) | Form::Entry(_), rest)), _) => {
            reads_alike(rest, sources)
        }
        (Some((Form::Instruction(_) | Form::Declaration(Declaration::Require), rest)), _) => {
            rest.iter().all(|it| it.word().is_some()) && reads_alike(rest, sources)
        }
        _ => false,
    };
    let ends_alike = |pair: &[Node]| {
        let line_ends = sources.text(pair[0].span.gap_to(pair[1].span)).matches('\n').count();
        pair[0].word().is_none()
            || pair[1].call().is_some()
            || pair[1].word().is_some() && line_ends < 2
    };
    nodes.iter().all(is_alike) && nodes.windows(2).all(ends_alike)
}
