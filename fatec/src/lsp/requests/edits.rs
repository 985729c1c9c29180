//! The compiler's edits, as the editor takes them.

use std::collections::HashMap;

use lsp_types::{CodeAction, CodeActionKind, Uri, WorkspaceEdit};

use crate::diagnostic::{Fix, TextEdit};
use crate::lsp::story::Story;

#[derive(Default)]
pub struct Edits(HashMap<Uri, Vec<lsp_types::TextEdit>>);

impl Edits {
    pub fn add(&mut self, story: &Story, edits: &[TextEdit]) {
        for TextEdit { span, text } in edits {
            let edit = story.positions(span.file).edit(*span, text);
            self.0.entry(story.file(span.file).uri.clone()).or_default().push(edit);
        }
    }

    pub fn finish(mut self) -> WorkspaceEdit {
        // Stories that share a file have each asked for the same replacements in it.
        for edits in self.0.values_mut() {
            edits.sort_by_key(|edit| edit.range);
            edits.dedup_by(|next, kept| next == kept && kept.range.start != kept.range.end);
        }
        WorkspaceEdit { changes: Some(self.0), ..WorkspaceEdit::default() }
    }
}

pub fn quick_fix(story: &Story, fix: &Fix) -> CodeAction {
    let mut edits = Edits::default();
    edits.add(story, &fix.edits);
    CodeAction {
        title: fix.title.clone(),
        kind: Some(CodeActionKind::QuickFix),
        edit: Some(edits.finish()),
        ..CodeAction::default()
    }
}
