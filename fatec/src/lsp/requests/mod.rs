//! The requests that the server answers, one file for each group.

mod completion;
pub mod diagnostics;
mod edits;
mod formatting;
mod hover;
mod keep_saves;
mod navigation;
mod outline;
mod rename;
mod tokens;

use lsp_server::ErrorCode;
use lsp_types::{self as lsp, Request};
use serde_json::{Value, json};

use super::workspace::Workspace;

pub type Answer = Result<Value, (ErrorCode, String)>;

pub fn capabilities() -> Value {
    json!({
        "textDocumentSync": { "openClose": true, "change": 2, "save": true },
        // Not `(`, since Enter after the one that opens a group would accept a suggestion.
        "completionProvider": { "triggerCharacters": [".", ":", "/"] },
        "signatureHelpProvider": { "triggerCharacters": [" "] },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "foldingRangeProvider": true,
        "codeLensProvider": {},
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        "renameProvider": { "prepareProvider": true },
        "documentFormattingProvider": true,
        "semanticTokensProvider": {
            "legend": { "tokenTypes": tokens::TYPES, "tokenModifiers": tokens::MODIFIERS },
            "full": true,
            "range": true,
        },
    })
}

pub fn answer(workspace: &mut Workspace, method: &str, params: Value) -> Answer {
    Router { workspace, method, params, answer: None }
        .on::<lsp::CompletionRequest>(completion::complete)
        .on::<lsp::HoverRequest>(hover::hover)
        .on::<lsp::SignatureHelpRequest>(hover::signature_help)
        .on::<lsp::DefinitionRequest>(navigation::definition)
        .on::<lsp::ReferencesRequest>(navigation::references)
        .on::<lsp::DocumentHighlightRequest>(navigation::highlights)
        .on::<lsp::DocumentSymbolRequest>(outline::document_symbols)
        .on::<lsp::WorkspaceSymbolRequest>(outline::workspace_symbols)
        .on::<lsp::FoldingRangeRequest>(outline::folds)
        .on::<lsp::CodeLensRequest>(outline::word_counts)
        .on::<lsp::SemanticTokensRequest>(tokens::full)
        .on::<lsp::SemanticTokensRangeRequest>(tokens::in_range)
        .on::<lsp::CodeActionRequest>(diagnostics::code_actions)
        .on::<lsp::DocumentFormattingRequest>(formatting::format)
        .on::<lsp::PrepareRenameRequest>(rename::prepare)
        .on_fallible::<lsp::RenameRequest>(rename::rename)
        .on::<Locate>(navigation::locate)
        .answer
        .take()
        .unwrap_or_else(|| Err((ErrorCode::MethodNotFound, format!("no method `{method}`"))))
}

/// Our own request: the main file and the sequence at a position, for an editor's commands.
enum Locate {}

impl Request for Locate {
    type Params = lsp::TextDocumentPositionParams;
    type Result = Option<Value>;
    const METHOD: lsp::LspRequestMethod<'static> = lsp::LspRequestMethod::Custom("fate/locate");
    const MESSAGE_DIRECTION: lsp::MessageDirection = lsp::MessageDirection::ClientToServer;
}

struct Router<'a> {
    workspace: &'a mut Workspace,
    method: &'a str,
    params: Value,
    answer: Option<Answer>,
}

impl Router<'_> {
    fn on<R: Request>(&mut self, handle: fn(&mut Workspace, R::Params) -> R::Result) -> &mut Self {
        self.on_fallible::<R>(|workspace, params| Ok(handle(workspace, params)))
    }

    /// The handler's error is shown to the writer.
    fn on_fallible<R: Request>(
        &mut self,
        handle: impl FnOnce(&mut Workspace, R::Params) -> Result<R::Result, String>,
    ) -> &mut Self {
        if self.method == R::METHOD.as_str() {
            self.answer = Some(match serde_json::from_value(self.params.take()) {
                Err(error) => Err((ErrorCode::InvalidParams, error.to_string())),
                Ok(params) => match handle(self.workspace, params) {
                    Ok(result) => Ok(json!(result)),
                    Err(message) => Err((ErrorCode::RequestFailed, message)),
                },
            });
        }
        self
    }
}
