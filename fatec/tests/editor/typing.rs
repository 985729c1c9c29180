//! Types and deletes at random in the showcase, and asks everything at random places.

use std::fs;

use serde_json::{Value, json};

use crate::client::{Client, list, offset, position};
use crate::{reading, repository};

const KEYS: [&str; 24] = [
    "(",
    ")",
    "(",
    ")",
    " ",
    "\r\n",
    "\r\n\r\n",
    "\t",
    ";;",
    ".",
    ":",
    "!",
    "😀",
    "é",
    "日本",
    "\u{FEFF}",
    "(lp)",
    "(var ",
    "(jump_to! ",
    "minutes",
    "(match gable (",
    "(local int x",
    "(require ",
    "(#clue:",
];
const METHODS: [&str; 15] = [
    "completion",
    "signatureHelp",
    "hover",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "rename",
    "codeAction",
    "documentSymbol",
    "foldingRange",
    "codeLens",
    "formatting",
    "semanticTokens/full",
    "semanticTokens/range",
];

/// Every range must lie in its file, between whole characters.
fn check_ranges(client: &Client, name: &str, value: &Value) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| check_ranges(client, name, item)),
        Value::Object(fields) if fields.contains_key("start") => {
            let text = client.text(name);
            assert!(offset(&text, &value["start"]) <= offset(&text, &value["end"]));
        }
        Value::Object(fields) => {
            for (key, field) in fields {
                let uri = value["uri"].as_str().or(key.starts_with("file:").then_some(key));
                check_ranges(client, &uri.map_or(name.into(), |uri| client.name(uri)), field);
            }
        }
        _ => {}
    }
}

/// `FATE_TYPING_ROUNDS` makes it longer, as CI does.
#[test]
fn no_edit_and_no_request_upsets_the_server() {
    let paths = fatec::source::stories_under(&repository().join("examples/showcase"), usize::MAX);
    let read = |path| fs::read_to_string(path).unwrap().replace("\r\n", "\n").replace('\n', "\r\n");
    let texts: Vec<_> = paths.iter().map(read).collect();
    let names = paths.iter().map(|path| path.file_name().unwrap().to_str().unwrap());
    let files: Vec<_> = names.zip(texts.iter().map(String::as_str)).collect();
    let mut client = Client::start(&[], &files);
    let mut random = oorandom::Rand32::new(17);
    let mut below = |limit: usize| random.rand_range(0..limit as u32) as usize;
    let rounds = std::env::var("FATE_TYPING_ROUNDS").map_or(4, |it| it.parse().unwrap());
    let mut answered = [false; METHODS.len()];
    for _ in 0..rounds {
        files.iter().for_each(|(name, text)| client.open_as(name, text));
        for _ in 0..8 {
            let name = files[below(files.len())].0;
            let text = client.text(name);
            let places = |text: &str| -> Vec<usize> {
                let all = text.char_indices().map(|(at, _)| at).chain([text.len()]);
                all.filter(|&at| !text[..at].ends_with('\r')).collect()
            };
            let (before, key) = (places(&text), KEYS[below(KEYS.len())]);
            let at = below(before.len());
            let (length, typed) = [(0, key), (0, key), (1, ""), (below(60), "")][below(4)];
            let (start, end) = (before[at], before[(at + length).min(before.len() - 1)]);
            let range = json!({ "start": position(&text, start), "end": position(&text, end) });
            client.change(name, &range, typed);
            for (uri, diagnostic) in client.diagnostics() {
                check_ranges(&client, &client.name(uri.as_str().unwrap()), &diagnostic);
            }

            let text = client.text(name);
            let after = places(&text);
            for (index, method) in METHODS.iter().enumerate() {
                let anywhere = after[below(after.len())];
                let in_code =
                    text[anywhere..].find('(').map_or(anywhere, |open| anywhere + open + 1);
                let at = [start + typed.len(), anywhere, in_code, in_code][below(4)];
                let mut params = client.params(name, position(&text, at));
                params["newName"] = "renamed".into();
                match client.request(&format!("textDocument/{method}"), params) {
                    Ok(answer) if method.starts_with("semantic") => {
                        answered[index] |= !reading::tokens(&client, name, &answer).is_empty();
                    }
                    Ok(answer) => {
                        answered[index] |= answer.is_object() || !list(&answer).is_empty();
                        check_ranges(&client, name, &answer);
                    }
                    Err(error) => assert_eq!((*method, &error["code"]), ("rename", &json!(-32803))),
                }
            }
        }

        // The server's copy of each text has kept in step, if a fresh one gives the same.
        let incremental = client.diagnostics();
        files.iter().for_each(|(name, _)| client.open(name));
        assert_eq!(client.diagnostics(), incremental);
    }
    let silent: Vec<_> = METHODS.iter().zip(answered).filter(|(_, has)| !has).collect();
    assert!(silent.is_empty(), "{silent:?}");
}
