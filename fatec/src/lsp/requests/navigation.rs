//! From a name to its declaration and its uses.

use lsp_types::{
    Definition, DefinitionParams, DefinitionResponse, DocumentHighlight, DocumentHighlightParams,
    Location, ReferenceParams, TextDocumentPositionParams,
};
use serde_json::{Value, json};

use crate::index::SymbolKind;
use crate::lsp::workspace::{Place, Workspace};
use crate::source::{FileId, Span};

pub fn definition(
    workspace: &mut Workspace,
    params: DefinitionParams,
) -> Option<DefinitionResponse> {
    let Place { story, file, offset } = workspace.place(&params.text_document_position_params)?;
    let (_, symbol) = story.index().at(file, offset)?;
    Some(Definition::Location(story.location(symbol.span)).into())
}

/// In every story that loads the file of the declaration.
pub fn references(workspace: &mut Workspace, params: ReferenceParams) -> Option<Vec<Location>> {
    let Place { story, file, offset } = workspace.place(&params.text_document_position_params)?;
    let (_, symbol) = story.index().at(file, offset)?;
    let mut found: Vec<_> = symbol.uses.iter().map(|used| story.location(*used)).collect();
    found.extend(params.context.include_declaration.then(|| story.location(symbol.span)));
    for other in workspace.stories_of(&story.file(symbol.span.file).path) {
        let uses = other.counterpart(&story, symbol).into_iter().flat_map(|it| &it.uses);
        found.extend(uses.map(|used| other.location(*used)));
    }
    found.sort_by(|first, second| (&first.uri.0, first.range).cmp(&(&second.uri.0, second.range)));
    found.dedup();
    Some(found)
}

pub fn highlights(
    workspace: &mut Workspace,
    params: DocumentHighlightParams,
) -> Option<Vec<DocumentHighlight>> {
    let Place { story, file, offset } = workspace.place(&params.text_document_position_params)?;
    let (_, symbol) = story.index().at(file, offset)?;
    let positions = story.positions(file);
    let spans = [&symbol.span].into_iter().chain(&symbol.uses).filter(|span| span.file == file);
    Some(
        spans.map(|span| DocumentHighlight { range: positions.range(*span), kind: None }).collect(),
    )
}

pub fn locate(workspace: &mut Workspace, params: TextDocumentPositionParams) -> Option<Value> {
    let Place { story, file, offset } = workspace.place(&params)?;
    let forms = story.forms_around(Span { file, start: offset, end: offset });
    let sequence = forms.iter().find_map(|form| {
        let name = form.children()?.get(1)?.span;
        let (_, symbol) = story.index().at(file, name.start)?;
        (symbol.kind == SymbolKind::Sequence && symbol.span == name).then_some(&symbol.name)
    });
    Some(json!({ "main": story.file(FileId(0)).uri, "sequence": sequence }))
}
