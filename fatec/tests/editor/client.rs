//! An editor, as far as the tests need one. It shares no code with the server: it has its own
//! framing and URIs, and its own count of UTF-16 units.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

/// Only a test that has already failed waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub server: Child,
    messages: Receiver<Value>,
    folder: TempDir,
    next_id: i32,
    /// The open files, with their versions.
    texts: BTreeMap<String, (String, i32)>,
    /// The last parameters of `publishDiagnostics` for each file.
    published: HashMap<String, Value>,
    /// What the server has asked for.
    pub asked: Vec<Value>,
}

impl Client {
    /// The folder's name has a space, an accent and a `#` in it.
    pub fn launch(arguments: &[&str], files: &[(&str, &str)]) -> Self {
        let mut server = Command::new(env!("CARGO_BIN_EXE_fatec"));
        server.arg("lsp").args(arguments).env("PATH", "");
        let mut server = server.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (sender, messages) = mpsc::channel();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 {
                let length = header.trim().strip_prefix("Content-Length: ").unwrap();
                let mut body = vec![0; 2 + length.parse::<usize>().unwrap()];
                output.read_exact(&mut body).unwrap();
                let _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        let folder = TempDir::with_prefix("my récit #").unwrap();
        let (texts, published, asked) = Default::default();
        let client = Self { server, messages, folder, next_id: 0, texts, published, asked };
        files.iter().for_each(|(name, text)| client.write(name, text));
        client
    }

    /// The files are on the disk, and not open.
    pub fn start(arguments: &[&str], files: &[(&str, &str)]) -> Self {
        let mut client = Self::launch(arguments, files);
        let watching = json!({ "didChangeWatchedFiles": { "dynamicRegistration": true } });
        let params =
            json!({ "rootUri": client.uri(""), "capabilities": { "workspace": watching } });
        client.request("initialize", params).unwrap();
        client.notify("initialized", json!({}));
        client
    }

    /// With `tale.fate` open, in version 2. `body` starts on the second line.
    pub fn with_story(body: &str) -> Self {
        let mut client = Self::start(&[], &[("tale.fate", &format!("(fate_version 2)\n{body}"))]);
        client.open("tale.fate");
        client
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().canonicalize().unwrap().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn uri(&self, name: &str) -> String {
        if name.starts_with("untitled:") {
            return name.into();
        }
        let path = self.path(name).to_str().unwrap().replace(r"\\?\", "/").replace('\\', "/");
        let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/:.-_".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        };
        format!("file://{}", path.bytes().map(escape).collect::<String>())
    }

    pub fn name(&self, uri: &str) -> String {
        let name = uri.strip_prefix(self.uri("").trim_end_matches('/')).map_or(uri, |it| &it[1..]);
        name.replace("%20", " ")
    }

    /// As the editor has it, or else the disk.
    pub fn text(&self, name: &str) -> String {
        let open = self.texts.get(name).map(|(text, _)| text.clone());
        open.unwrap_or_else(|| fs::read_to_string(self.path(name)).unwrap())
    }

    pub fn send(&mut self, body: &str) {
        let input = self.server.stdin.as_mut().unwrap();
        input
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
            .unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// The result, or the error.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        self.next_id += 1;
        let id = self.next_id;
        self.send(
            &json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string(),
        );
        loop {
            let mut message = self.receive();
            if message["id"] == id && message["method"].is_null() {
                return message.get_mut("result").map(Value::take).ok_or(message["error"].take());
            }
        }
    }

    fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(PATIENCE).expect("the server answers");
        if message["method"] == "textDocument/publishDiagnostics" {
            let name = self.name(message["params"]["uri"].as_str().unwrap());
            self.published.insert(name, message["params"].clone());
        } else if message["method"].is_string() {
            self.asked.push(message.clone());
        }
        message
    }

    pub fn open(&mut self, name: &str) {
        self.open_as(name, &self.text(name));
    }

    pub fn open_as(&mut self, name: &str, text: &str) {
        self.next_id += 1;
        self.texts.insert(name.into(), (text.into(), self.next_id));
        let (uri, version) = (self.uri(name), self.next_id);
        let document =
            json!({ "uri": uri, "languageId": "fate", "version": version, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn close(&mut self, name: &str) {
        self.texts.remove(name);
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Replaces a range, and tells the server of that alone.
    pub fn change(&mut self, name: &str, range: &Value, new: &str) {
        if !self.texts.contains_key(name) {
            self.open(name);
        }
        let (uri, (text, version)) = (self.uri(name), self.texts.get_mut(name).unwrap());
        text.replace_range(offset(text, &range["start"])..offset(text, &range["end"]), new);
        self.next_id += 1;
        *version = self.next_id;
        let document = json!({ "uri": uri, "version": version });
        let changes = json!([{ "range": range, "text": new }]);
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let text = self.text(name);
        let start = text.find(old).unwrap();
        let range =
            json!({ "start": position(&text, start), "end": position(&text, start + old.len()) });
        self.change(name, &range, new);
    }

    pub fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap() {
            self.apply_to(&self.name(uri), edits);
        }
    }

    pub fn apply_to(&mut self, name: &str, edits: &Value) {
        let (text, mut edits) = (self.text(name), list(edits).to_vec());
        edits.sort_by_key(|edit| offset(&text, &edit["range"]["start"]));
        for edit in edits.iter().rev() {
            self.change(name, &edit["range"], edit["newText"].as_str().unwrap());
        }
    }

    /// Parameters for any request, at the `|` in `marked`, which is otherwise a part of the text.
    pub fn at(&self, name: &str, marked: &str) -> Value {
        let text = self.text(name);
        let start = text.find(&marked.replace('|', "")).unwrap_or_else(|| panic!("no {marked}"));
        self.params(name, position(&text, start + marked.find('|').unwrap_or(0)))
    }

    pub fn params(&self, name: &str, position: Value) -> Value {
        json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false },
            "options": { "tabSize": 8, "insertSpaces": false },
        })
    }

    pub fn ask(&mut self, method: &str, name: &str, marked: &str) -> Value {
        self.request(&format!("textDocument/{method}"), self.at(name, marked)).unwrap()
    }

    pub fn rename(&mut self, name: &str, marked: &str, new: &str) -> Result<(), String> {
        let mut params = self.at(name, marked);
        params["newName"] = new.into();
        let edit = self.request("textDocument/rename", params);
        edit.map(|edit| self.apply(&edit))
            .map_err(|error| error["message"].as_str().unwrap().into())
    }

    /// What a range holds.
    pub fn slice(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        text[offset(&text, &range["start"])..offset(&text, &range["end"])].into()
    }

    /// Such as `tale.fate:3 coins`.
    pub fn show(&self, uri: &Value, range: &Value) -> String {
        let (name, line) = (self.name(uri.as_str().unwrap()), range["start"]["line"].as_u64());
        format!("{name}:{} {}", line.unwrap() + 1, self.slice(&name, range))
    }

    /// Waits until every open file has diagnostics for its version, and gives those of all files.
    pub fn diagnostics(&mut self) -> Vec<(Value, Value)> {
        while self.texts.iter().any(|(name, (_, version))| {
            self.published.get(name).is_none_or(|last| last["version"] != *version)
        }) {
            self.receive();
        }
        // The rest of that round comes before any answer.
        self.request("test/nothing", json!({})).unwrap_err();
        let mut files: Vec<_> = self.published.iter().collect();
        files.sort_by_key(|(name, _)| *name);
        let of = |file: &Value| {
            list(&file["diagnostics"])
                .iter()
                .map(|it| (file["uri"].clone(), it.clone()))
                .collect::<Vec<_>>()
        };
        files.into_iter().flat_map(|(_, file)| of(file)).collect()
    }

    /// Where the errors are.
    pub fn errors(&mut self) -> Vec<String> {
        let errors = self.diagnostics().into_iter().filter(|(_, each)| each["severity"] == 1);
        errors.map(|(uri, each)| self.show(&uri, &each["range"])).collect()
    }

    /// For a change that makes no new version.
    pub fn await_diagnostics(&mut self, name: &str) {
        self.published.remove(name);
        while !self.published.contains_key(name) {
            self.receive();
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

/// `null` is an empty list.
pub fn list(value: &Value) -> &[Value] {
    if value.is_null() { &[] } else { value.as_array().unwrap() }
}

pub fn position(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({ "line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count() })
}

/// Panics unless the position is in the text, and between two characters.
pub fn offset(text: &str, position: &Value) -> usize {
    let number = |key: &str| position[key].as_u64().unwrap() as usize;
    let start: usize = text.split_inclusive('\n').take(number("line")).map(str::len).sum();
    let line: Vec<_> = text.split('\n').nth(number("line")).unwrap().encode_utf16().collect();
    start + String::from_utf16(&line[..number("character")]).unwrap().len()
}
