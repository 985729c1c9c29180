//! Errors and warnings, and their fixes.

use std::collections::{HashMap, HashSet};

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, DiagnosticRelatedInformation,
    DiagnosticSeverity, DiagnosticTag, Uri,
};

use super::edits::quick_fix;
use super::keep_saves;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::{UNREACHABLE, UNUSED_SEQUENCE, UNUSED_VARIABLE};
use crate::lsp::story::Story;
use crate::lsp::workspace::Workspace;
use crate::source::Span;

/// For every file of every story that has an open file.
pub fn all(workspace: &mut Workspace) -> HashMap<Uri, Vec<lsp_types::Diagnostic>> {
    let mut all = HashMap::<_, Vec<_>>::new();
    let (stories, mut seen) = (workspace.open_stories(), HashSet::new());
    for story in &stories {
        for each in &story.checked.diagnostics {
            let uri = &story.file(each.span.file).uri;
            if seen.insert((uri, each.span.start, each.span.end, &each.message)) {
                all.entry(uri.clone()).or_default().push(convert(story, each));
            }
        }
    }
    all
}

pub fn code_actions(
    workspace: &mut Workspace,
    params: CodeActionParams,
) -> Option<Vec<CodeActionResponse>> {
    let is_wanted = |kind: &_| matches!(kind, CodeActionKind::QuickFix | CodeActionKind::Empty);
    if params.context.only.is_some_and(|kinds| !kinds.iter().any(is_wanted)) {
        return None;
    }
    let path = workspace.documents.path(&params.text_document.uri);
    let mut actions: Vec<CodeAction> = Vec::new();
    for story in workspace.stories_of(&path) {
        let (file, range) = (story.id(&path)?, params.range);
        let positions = story.positions(file);
        let (start, end) = (positions.offset(range.start), positions.offset(range.end));
        let touches = |span: Span| span.file == file && span.start <= end && start <= span.end;
        let mut found = Vec::new();
        for each in story.checked.diagnostics.iter().filter(|each| touches(each.span)) {
            found.extend(each.fixes().iter().enumerate().map(|(rank, fix)| CodeAction {
                diagnostics: Some(vec![convert(&story, each)]),
                is_preferred: Some(rank == 0),
                ..quick_fix(&story, fix)
            }));
        }
        let renamed = story.index().at(file, start).map(|(_, symbol)| symbol);
        let offers = renamed.map(|symbol| keep_saves::offers(workspace, &story, symbol));
        found.extend(offers.iter().flatten().map(|fix| quick_fix(&story, fix)));
        found.retain(|action| !actions.contains(action));
        actions.extend(found);
    }
    Some(actions.into_iter().map(Into::into).collect())
}

fn convert(story: &Story, each: &Diagnostic) -> lsp_types::Diagnostic {
    let hint = each.hint.iter().map(|hint| format!("hint: {}", hint.text));
    let lines: Vec<_> = [each.message.clone()].into_iter().chain(hint).collect();
    let related = each.related.iter().map(|(span, message)| DiagnosticRelatedInformation {
        location: story.location(*span),
        message: message.clone(),
    });
    let is_idle = matches!(each.category, UNREACHABLE | UNUSED_SEQUENCE | UNUSED_VARIABLE);
    lsp_types::Diagnostic {
        range: story.positions(each.span.file).range(each.span),
        severity: Some(match each.is_error() {
            true => DiagnosticSeverity::Error,
            false => DiagnosticSeverity::Warning,
        }),
        code: Some(each.category.to_owned().into()),
        source: Some("fatec".into()),
        message: lines.join("\n").into(),
        tags: is_idle.then(|| vec![DiagnosticTag::Unnecessary]),
        related_information: Some(related.collect()),
        ..Default::default()
    }
}
