//! The shape of a file: its declarations, what folds, and how many words there are.

use lsp_types::{
    BaseSymbolInformation, CodeLens, CodeLensParams, Command, DocumentSymbol, DocumentSymbolParams,
    DocumentSymbolResponse, FoldingRange, FoldingRangeKind, FoldingRangeParams, SymbolInformation,
    WorkspaceSymbolParams, WorkspaceSymbolResponse,
};

use crate::index::{Symbol, SymbolKind};
use crate::lsp::describe::{self, look};
use crate::lsp::story::Story;
use crate::lsp::workspace::Workspace;
use crate::source::SourceFile;
use crate::syntax::{Node, as_typed};

fn listed(story: &Story) -> impl Iterator<Item = &Symbol> {
    let symbols = story.index().symbols().iter();
    symbols.filter(|symbol| symbol.kind != SymbolKind::File && !describe::is_local(symbol.kind))
}

pub fn document_symbols(
    workspace: &mut Workspace,
    params: DocumentSymbolParams,
) -> Option<DocumentSymbolResponse> {
    let (story, file) = workspace.story_at(&params.text_document.uri)?;
    let positions = story.positions(file);
    let mut symbols: Vec<DocumentSymbol> = Vec::new();
    for symbol in listed(&story).filter(|symbol| symbol.span.file == file) {
        let form = describe::declaration(&story, symbol).map(|form| form.span);
        // A variant may be a bare word of its type's declaration.
        let form = form.filter(|_| symbol.kind != SymbolKind::Variant).unwrap_or(symbol.span);
        let ty = symbol.ty.as_ref().map(|ty| story.checked.partial().type_name(ty));
        #[allow(deprecated, reason = "the field must be given")]
        let entry = DocumentSymbol {
            name: as_typed(&symbol.name),
            detail: describe::word_count(&story, symbol).or(ty.filter(|ty| *ty != symbol.name)),
            kind: look(symbol.kind).symbol,
            range: positions.range(form),
            selection_range: positions.range(symbol.span),
            tags: None,
            deprecated: None,
            children: None,
        };
        match symbols.last_mut().filter(|parent| entry.range.end <= parent.range.end) {
            Some(parent) => parent.children.get_or_insert_default().push(entry),
            None => symbols.push(entry),
        }
    }
    Some(symbols.into())
}

/// Those whose name has the letters of the query, in that order.
pub fn workspace_symbols(
    workspace: &mut Workspace,
    params: WorkspaceSymbolParams,
) -> Option<WorkspaceSymbolResponse> {
    let query = params.query.to_lowercase();
    let matches = |symbol: &&Symbol| {
        let mut letters = symbol.name.chars().flat_map(char::to_lowercase);
        query.chars().all(|wanted| letters.any(|letter| letter == wanted))
    };
    let (mut found, mut seen) = (Vec::new(), std::collections::HashSet::new());
    for story in workspace.open_stories() {
        for symbol in listed(&story).filter(matches) {
            let location = story.location(symbol.span);
            let (name, kind) = (as_typed(&symbol.name), look(symbol.kind).symbol);
            let base = BaseSymbolInformation { name, kind, tags: None, container_name: None };
            if seen.insert(location.clone()) {
                found.push(SymbolInformation::new(None, location, base));
            }
        }
    }
    Some(found.into())
}

pub fn word_counts(workspace: &mut Workspace, params: CodeLensParams) -> Option<Vec<CodeLens>> {
    let (story, file) = workspace.story_at(&params.text_document.uri)?;
    let positions = story.positions(file);
    let lenses = listed(&story).filter(|symbol| symbol.span.file == file).filter_map(|symbol| {
        let command =
            Command { title: describe::word_count(&story, symbol)?, ..Command::default() };
        Some(CodeLens { range: positions.range(symbol.span), command: Some(command), data: None })
    });
    Some(lenses.collect())
}

pub fn folds(workspace: &mut Workspace, params: FoldingRangeParams) -> Option<Vec<FoldingRange>> {
    let (story, file) = workspace.story_at(&params.text_document.uri)?;
    let source = story.checked.sources.file(file);
    let mut folds = Vec::new();
    fold_forms(source, story.checked.nodes(file), &mut folds);
    let comments = (0..).zip(source.text.lines()).filter(|(_, it)| it.trim().starts_with(";;"));
    let comments: Vec<u32> = comments.map(|(line, _)| line).collect();
    for run in comments.chunk_by(|line, next| line + 1 == *next).filter(|run| run.len() > 1) {
        let (start_line, end_line) = (run[0], run[run.len() - 1]);
        let kind = Some(FoldingRangeKind::Comment);
        folds.push(FoldingRange { start_line, end_line, kind, ..FoldingRange::default() });
    }
    Some(folds)
}

/// A `)` on a line of its own stays in sight. Of the forms that start on one line, the first folds.
fn fold_forms(source: &SourceFile, nodes: &[Node], folds: &mut Vec<FoldingRange>) {
    for node in nodes {
        let Some(children @ [.., last]) = node.children() else { continue };
        let (start_line, end_line) =
            (source.line_at(node.span.start) - 1, source.line_at(last.span.end) - 1);
        if start_line < end_line {
            if folds.last().is_none_or(|fold| fold.start_line != start_line) {
                folds.push(FoldingRange { start_line, end_line, ..FoldingRange::default() });
            }
            fold_forms(source, children, folds);
        }
    }
}
