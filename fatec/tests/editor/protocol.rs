//! The start and end of a conversation, and messages that make no sense.

use serde_json::{Value, json};

use crate::client::Client;

fn code(answer: Result<Value, Value>) -> Value {
    answer.unwrap_err()["code"].take()
}

#[test]
fn a_conversation_has_a_start_and_an_end() {
    let mut client = Client::launch(&["--stdio"], &[]);
    assert_eq!(code(client.request("textDocument/hover", json!({}))), -32002);
    let answer = client.request("initialize", json!({ "capabilities": { "odd": [] } })).unwrap();
    serde_json::from_value::<lsp_types::InitializeResult>(answer).unwrap();
    assert_eq!(code(client.request("initialize", json!({}))), -32600);
    assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(code(client.request("textDocument/hover", json!({}))), -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));
}

#[test]
fn the_server_ends_when_the_editor_has_gone() {
    let mut client = Client::with_story("Hello.");
    client.server.stdin.take();
    assert_eq!(client.server.wait().unwrap().code(), Some(1));
}

#[test]
fn nonsense_is_refused_and_the_server_goes_on() {
    let mut client = Client::with_story("(global int 𝔞 1) (var 𝔞)");
    client.send("{ not JSON");
    client.notify("textDocument/didChange", json!({ "textDocument": 3 }));
    client.notify("$/cancelRequest", json!({ "id": 99 }));
    assert_eq!(code(client.request("textDocument/unheardOf", json!({}))), -32601);
    assert_eq!(code(client.request("textDocument/hover", json!({ "position": -1 }))), -32602);
    let mut hover = |name, line: u32, character: u32| {
        let params = client.params(name, json!({ "line": line, "character": character }));
        client.request("textDocument/hover", params).unwrap()
    };
    assert!(hover("missing.fate", 0, 0).is_null());
    assert!(hover("", 0, 0).is_null());
    assert!(hover("tale.fate", u32::MAX, u32::MAX).is_null());
    assert!(hover("tale.fate", 1, u32::MAX).is_null());
    // Between the halves of one character.
    assert_eq!(hover("tale.fate", 1, 13)["contents"]["value"], "```fate\nglobal 𝔞: int\n```");
}
