//! Renames a declaration and its uses. The checker has the last word: the renamed story is checked
//! again, and must have the same names, used as often, and the same prose.

use lsp_types::{PrepareRenameParams, PrepareRenameResult, RenameParams, WorkspaceEdit};

use super::edits::Edits;
use super::keep_saves;
use crate::diagnostic::TextEdit;
use crate::index::{Symbol, SymbolKind};
use crate::lsp::describe::look;
use crate::lsp::story::Story;
use crate::lsp::workspace::{Place, Workspace};
use crate::source::Span;
use crate::syntax::token::{TokenKind, Tokens};

pub fn prepare(
    workspace: &mut Workspace,
    params: PrepareRenameParams,
) -> Option<PrepareRenameResult> {
    let Place { story, file, offset } = workspace.place(&params.text_document_position_params)?;
    let (span, _) = story.index().at(file, offset).filter(|(_, it)| it.kind != SymbolKind::File)?;
    Some(PrepareRenameResult::Range(story.positions(file).range(span)))
}

pub fn rename(
    workspace: &mut Workspace,
    params: RenameParams,
) -> Result<Option<WorkspaceEdit>, String> {
    let nothing = "there is no name of the story's own here";
    let Place { story, file, offset } =
        workspace.place(&params.text_document_position_params).ok_or(nothing)?;
    let found = story.index().at(file, offset).filter(|(_, it)| it.kind != SymbolKind::File);
    let (_, symbol) = found.ok_or(nothing)?;
    let new = new_name(&params.new_name, symbol)?;
    let old = story.text(symbol.span);
    let mut all = Edits::default();
    if new == old {
        return Ok(Some(all.finish()));
    }

    let path = &story.file(symbol.span.file).path;
    let mut stories = workspace.stories_of(path);
    stories.retain(|other| other.files[0].path != story.files[0].path);
    let mut untranslated = 0;
    for other in stories.iter().chain([&story]) {
        if let Some(symbol) = other.counterpart(&story, symbol) {
            let (edits, after) = checked_edits(workspace, other, symbol, new)?;
            untranslated += other.translated_lines().saturating_sub(after.translated_lines());
            all.add(other, &edits);
        }
    }
    if workspace.options.keep_saves
        && let Some(declaration) = keep_saves::declaration(&story, symbol, old, new)
    {
        let edits = [edits(&story, symbol, new), declaration.edits.clone()].concat();
        if workspace.after(&story, &edits).is_some_and(|after| after.new_error(&story).is_none()) {
            all.add(&story, &declaration.edits);
        }
    }
    if untranslated > 0 {
        workspace.warnings.push(format!(
            "Translated lines that name `{old}` no longer match the story ({untranslated}). \
             `fatec translate` marks them for their translators."
        ));
    }
    workspace.renames.push((path.clone(), old.into(), new.into()));
    Ok(Some(all.finish()))
}

fn new_name<'a>(typed: &'a str, symbol: &Symbol) -> Result<&'a str, String> {
    let name = typed.trim();
    let name = match symbol.kind {
        SymbolKind::Instruction | SymbolKind::ExtraInstruction => name.strip_suffix('!'),
        SymbolKind::Speaker => name.strip_suffix(':'),
        _ => None,
    }
    .unwrap_or(name);
    let first = Tokens::new(name).next().filter(|token| token.kind == TokenKind::Letters);
    match first.is_some_and(|word| word.range().len() == name.len()) && !name.contains('.') {
        true => Ok(name),
        false => Err("a name is one word, with no `.`, `;;` or parenthesis in it".into()),
    }
}

fn edits(story: &Story, symbol: &Symbol, new: &str) -> Vec<TextEdit> {
    let undone = keep_saves::undone_by(story, symbol, new);
    let is_kept = |span: &&Span| !undone.iter().any(|form| form.holds(**span));
    let spans = symbol.uses.iter().chain([&symbol.span]).filter(is_kept);
    let replacements = spans.map(|span| TextEdit::replace(*span, new));
    replacements.chain(undone.iter().map(|form| TextEdit::delete(*form))).collect()
}

fn checked_edits(
    workspace: &Workspace,
    story: &Story,
    symbol: &Symbol,
    new: &str,
) -> Result<(Vec<TextEdit>, Story), String> {
    let refusal = |reason: &str| {
        format!(
            "the {} `{}` cannot be called `{new}`: {reason}",
            look(symbol.kind).noun,
            symbol.name
        )
    };
    let edits = edits(story, symbol, new);
    let after = workspace.after(story, &edits).ok_or_else(|| refusal("the story is gone"))?;
    if let Some(error) = after.new_error(story) {
        let file = after.file(error.span.file).path.file_name().unwrap_or_default().display();
        let line = after.checked.sources.locate(error.span).line;
        return Err(refusal(&format!("{} ({file}:{line})", error.message)));
    }
    // A name that was unknown may rightly be known now, since that is one way to mend the story.
    let is_sound = story.checked.program.is_some();
    let (old, new) = (shape(story), shape(&after));
    let keeps = |(before, after): (&usize, &usize)| before == after || !is_sound && before < after;
    if old.len() != new.len() || !old.iter().zip(&new).all(keeps) {
        return Err(refusal("that word already means something else where it would stand"));
    }
    Ok((edits, after))
}

/// How often each name is used outside a `declare_rename`, and how much prose each file has.
fn shape(story: &Story) -> Vec<usize> {
    let (index, renames) = (story.index(), keep_saves::declared(story));
    let is_in_rename = |used: &&Span| renames.iter().any(|form| form.span.holds(**used));
    let uses = |symbol: &Symbol| symbol.uses.iter().filter(|used| !is_in_rename(used)).count();
    let files = index.symbols().iter().filter(|symbol| symbol.kind == SymbolKind::File);
    let prose = files.map(|file| index.prose_in(story.whole(file.span.file)).len());
    index.symbols().iter().map(uses).chain(prose).collect()
}
