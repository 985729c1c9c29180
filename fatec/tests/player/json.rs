use serde_json::{Value, json};

use crate::{Folder, INN, feed, play};

/// What the story says after its first choice, with each further choice reduced to its type.
fn replies(requests: &[&str]) -> Vec<Value> {
    let played = play("--json", &requests.join("\n"));
    let messages = played.stdout.lines().skip(2).map(|line| serde_json::from_str(line).unwrap());
    let shorten = |message: Value| match message["type"].as_str() {
        Some("choice") => json!("choice"),
        _ => message,
    };
    messages.map(shorten).collect()
}

#[test]
fn options_are_numbered_labels_or_events() {
    let played = play("--json", "");
    let choice: Value = serde_json::from_str(played.stdout.lines().nth(1).unwrap()).unwrap();
    let roll = json!({"number": 1, "text": "Roll", "content": ["Roll"], "id": "hall-0141ca2c"});
    assert_eq!(choice["options"][0], roll);
    assert_eq!(choice["options"][4], json!({"number": 5, "event": "knock", "args": [3]}));
    assert_eq!(played.status, Some(0));
}

#[test]
fn effects_are_a_tree() {
    let text = &replies(&[r#"{"choose": 4}"#])[0];
    assert!(text["text"].as_str().unwrap().starts_with("A long warning hangs by the"));
    let red = json!({"effect": "red", "args": [], "content": ["warning"]});
    let expected = [
        json!("A "),
        json!({"effect": "bold", "args": [], "content": ["long ", red]}),
        json!(" hangs "),
        json!({"effect": "wobble", "args": [3], "content": ["by"]}),
    ];
    assert_eq!(text["content"].as_array().unwrap()[..4], expected);
}

#[test]
fn every_event_has_its_message() {
    let expected = [
        json!({"type": "prompt", "kind": "int", "min": 1, "max": 10,
            "text": "How much?", "content": ["How much?"], "id": "hall-7f0e5fbe"}),
        json!({"type": "assertion", "text": "{all} in", "content": ["{all} in"]}),
        json!({"type": "command", "name": "ring", "args": ["bell", 2.0]}),
        json!("choice"),
        json!({"type": "end"}),
    ];
    assert_eq!(
        replies(&[r#"{"choose":3}"#, r#"{ "answer" : 10.0 } "#, r#"{"choose":9}"#]),
        expected
    );

    let fault = &replies(&[r#"{"choose": 6}"#])[0];
    assert_eq!((&fault["type"], &fault["line"]), (&json!("fault"), &json!(17)));
    assert_eq!(fault["visits"], json!([{"file": "inn.fate", "line": 37, "column": 25}]));
}

#[test]
fn a_bad_request_is_refused_and_the_question_stays_open() {
    let deep = "[".repeat(100_000);
    for request in [
        "",
        "1",
        "{",
        "{}",
        &deep,
        r#"{"choose": 0}"#,
        r#"{"choose": 1.5}"#,
        r#"{"choose": 1e999999}"#,
        r#"{"choose": "1"}"#,
        r#"{"choose": 1, "undo": true}"#,
        r#"{"answer": "1"}"#,
        r#"{"answer": "\ud800"}"#,
        r#"{"undo": true}"#,
        r#"{"quit": false}"#,
        r#"{"load": "missing"}"#,
    ] {
        let replies = replies(&[request, r#"{"choose": 9}"#]);
        let types: Vec<_> = replies.iter().map(|reply| &reply["type"]).collect();
        assert_eq!(types, ["refused", "end"], "{request}");
    }
    let replies = replies(&[r#"{"choose": 2}"#, r#"{"answer": "a\nb"}"#]);
    assert_eq!(replies[1]["message"], "the answer must be one line");
}

#[test]
fn an_engine_can_save_load_undo_and_read_globals() {
    let replies = replies(&[
        r#"{"save": "game"}"#,
        r#"{"choose": 2}"#,
        r#"{"answer": ":\u001b\ud83d\ude00"}"#,
        r#"{"load": "game"}"#,
        r#"{"globals": true}"#,
        r#"{"undo": true}"#,
        r#"{"globals": true}"#,
        r#"{"quit": true}"#,
        r#"{"choose": 1}"#,
    ]);
    assert_eq!(replies[0], json!({"type": "saved"}));
    assert_eq!(replies[5]["globals"]["hero"], "");
    assert_eq!(replies[7]["globals"]["hero"], ":\x1b😀");
    assert_eq!(replies.len(), 8);
}

/// Needs Python 3.9 or later, and fails without it.
#[test]
fn the_python_client_plays_to_the_end() {
    let folder = Folder::new();
    let mut client = folder.command(if cfg!(windows) { "python" } else { "python3" });
    client.env("PYTHONUTF8", "1");
    client.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/json_client.py")).arg(&*INN);
    let played = feed(&mut client, b"4\nundo\nx\n2\nAda\n3\n5\n9\n");
    for expected in [
        "5) <knock>",
        "A **long warning** hangs by the *cellar door*. 吾輩",
        "Refused: the answer must be a number from 1 to 9",
        "Hello, [Ada].",
        "ring['bell', 2.0]",
    ] {
        assert!(played.stdout.contains(expected), "{expected}: {played:?}");
    }
    assert_eq!((&*played.stderr, played.status), ("", Some(0)));
}
