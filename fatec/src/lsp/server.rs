//! The conversation with the editor: its start and end, and where each message goes.

use std::collections::HashMap;
use std::io::{self, ErrorKind, Write};
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;
use std::sync::mpsc::{self, Receiver};
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    Diagnostic, DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    MessageType, PublishDiagnosticsParams, ShowMessageParams, Uri,
};
use serde_json::{Value, from_value, json};

use super::requests::{self, Answer, diagnostics};
use super::uri;
use super::workspace::{Options, Workspace};

const BUG: &str = "this is a bug in fatec, not a mistake in the story; please report it";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Server {
    workspace: Workspace,
    phase: Phase,
    /// Whether the editor can be asked to tell of changes on the disk.
    watches_files: bool,
    /// What the editor shows, and whether that is out of date.
    published: HashMap<Uri, Vec<Diagnostic>>,
    has_changed: bool,
}

/// Serves on the standard streams until the editor says to exit, or has gone.
pub fn serve(options: Options) -> ExitCode {
    let mut server = Server {
        workspace: Workspace::new(options),
        phase: Phase::Starting,
        watches_files: false,
        published: HashMap::new(),
        has_changed: false,
    };
    let messages = read_messages();
    loop {
        // Diagnostics wait until no message does, so that quick typing is checked once.
        let waiting = messages.try_recv().or_else(|_| {
            server.publish();
            messages.recv()
        });
        match waiting {
            Ok(Message::Request(request)) => server.answer(request),
            Ok(Message::Notification(note)) if note.method != "exit" => server.note(note),
            Ok(Message::Response(_)) => {}
            _ => return ExitCode::from(u8::from(server.phase != Phase::ShutDown)),
        }
    }
}

/// `Connection::stdio` would stop at the first message that is not JSON.
fn read_messages() -> Receiver<Message> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        loop {
            match Message::read(&mut io::stdin().lock()) {
                Ok(Some(message)) => drop(sender.send(message)),
                Err(error) if error.kind() == ErrorKind::InvalidData => log(&error),
                _ => return,
            }
        }
    });
    receiver
}

/// If the editor has gone, the end of its input ends the server.
fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

fn log(problem: &dyn std::fmt::Display) {
    let _ = writeln!(io::stderr(), "fatec lsp: {problem:.500}");
}

impl Server {
    fn answer(&mut self, Request { id, method, params }: Request) {
        let refuse = |code, message: &str| Err((code, message.to_owned()));
        let answer: Answer = match (self.phase, &*method) {
            (Phase::Starting, "initialize") => Ok(self.initialize(&params)),
            (Phase::Starting, _) => refuse(ErrorCode::ServerNotInitialized, "initialize first"),
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (_, "initialize") => refuse(ErrorCode::InvalidRequest, "already initialized"),
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ => self
                .guarded(|workspace| requests::answer(workspace, &method, params))
                .unwrap_or_else(|| refuse(ErrorCode::InternalError, BUG)),
        };
        for message in self.workspace.warnings.drain(..) {
            let params = ShowMessageParams::new(MessageType::Warning, message);
            send(Notification::new("window/showMessage".into(), params));
        }
        send(match answer {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err((code, message)) => Response::new_err(id, code as i32, message),
        });
    }

    /// It reads only what it needs, so that a client's odd capability cannot make it fail.
    fn initialize(&mut self, params: &Value) -> Value {
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let uris = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        let folders = &mut self.workspace.folders;
        folders.extend(uris.filter_map(Value::as_str).map(|it| uri::to_path(&it.into())));
        folders.sort();
        folders.dedup();
        let watching = &params["capabilities"]["workspace"]["didChangeWatchedFiles"];
        self.watches_files = watching["dynamicRegistration"] == true;
        self.phase = Phase::Running;
        json!({
            "capabilities": requests::capabilities(),
            "serverInfo": { "name": "fatec", "version": env!("CARGO_PKG_VERSION") },
        })
    }

    fn note(&mut self, Notification { method, params }: Notification) {
        if self.phase != Phase::Running {
            return;
        }
        if method == "initialized" && std::mem::take(&mut self.watches_files) {
            let registration = json!({ "registrations": [{
                "id": "files",
                "method": "workspace/didChangeWatchedFiles",
                "registerOptions": { "watchers": [{ "globPattern": "**/*.{fate,po,pot}" }] },
            }]});
            send(Request::new(0.into(), "client/registerCapability".into(), registration));
        }
        let outcome = self.guarded(|workspace| {
            match &*method {
                "textDocument/didOpen" => {
                    workspace.open(from_value::<DidOpenTextDocumentParams>(params)?.text_document)
                }
                "textDocument/didChange" => {
                    workspace.change(from_value::<DidChangeTextDocumentParams>(params)?)
                }
                "textDocument/didClose" => workspace
                    .close(&from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri),
                "textDocument/didSave" | "workspace/didChangeWatchedFiles" => workspace.forget(),
                _ => return Ok(false),
            }
            serde_json::Result::Ok(true)
        });
        match outcome {
            Some(Ok(is_change)) => self.has_changed |= is_change,
            Some(Err(error)) => log(&format_args!("{method}: {error}")),
            None => {}
        }
    }

    fn publish(&mut self) {
        if std::mem::take(&mut self.has_changed)
            && self.phase == Phase::Running
            && let Some(mut all) = self.guarded(diagnostics::all)
        {
            let open = self.workspace.documents.0.values();
            let versions: HashMap<_, _> = open.map(|it| (&it.uri, it.version)).collect();
            for uri in self.published.keys().chain(versions.keys().copied()) {
                all.entry(uri.clone()).or_default();
            }
            for (uri, diagnostics) in &all {
                let version = versions.get(uri).copied();
                if version.is_some() || self.published.get(uri) != Some(diagnostics) {
                    let (uri, diagnostics) = (uri.clone(), diagnostics.clone());
                    let params = PublishDiagnosticsParams { uri, version, diagnostics };
                    send(Notification::new("textDocument/publishDiagnostics".into(), params));
                }
            }
            all.retain(|_, diagnostics| !diagnostics.is_empty());
            self.published = all;
        }
        self.workspace.free_stale();
    }

    /// `None` after a panic, which spoils nothing but what can be worked out again.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Workspace) -> T) -> Option<T> {
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(&mut self.workspace)));
        if outcome.is_err() {
            log(&BUG);
            self.workspace.forget();
        }
        outcome.ok()
    }
}
