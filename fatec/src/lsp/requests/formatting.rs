//! `fatec fmt`, for an open text.

use lsp_types::{DocumentFormattingParams, Position, Range, TextEdit};

use crate::fmt;
use crate::lsp::positions::units;
use crate::lsp::roots::is_translation;
use crate::lsp::workspace::Workspace;
use crate::source::encoding::lines;

/// A text that cannot be formatted gets no edit and no error: an editor may ask at every save, and
/// its diagnostics already say what is wrong.
pub fn format(
    workspace: &mut Workspace,
    params: DocumentFormattingParams,
) -> Option<Vec<TextEdit>> {
    let path = workspace.documents.path(&params.text_document.uri);
    let text = &workspace.documents.0.get(&path).filter(|_| !is_translation(&path))?.text;
    let formatted = fmt::format(text).ok()?;
    let pairs = (0..).zip(lines(text).zip(lines(&formatted)));
    let changed = pairs.filter(|(_, (old, new))| old != new);
    Some(changed.map(|(line, (old, new))| edit(line, old.0, new.0)).collect())
}

/// Replaces only the part that differs, so that a cursor elsewhere on the line stays where it is.
fn edit(line: u32, old: &str, new: &str) -> TextEdit {
    fn shared(old: impl Iterator<Item = char>, new: impl Iterator<Item = char>) -> usize {
        old.zip(new).take_while(|(old, new)| old == new).map(|(it, _)| it.len_utf8()).sum()
    }
    let start = shared(old.chars(), new.chars());
    let kept = shared(old[start..].chars().rev(), new[start..].chars().rev());
    let at = |offset| Position::new(line, units(&old[..offset]));
    TextEdit::new(Range::new(at(start), at(old.len() - kept)), new[start..new.len() - kept].into())
}
