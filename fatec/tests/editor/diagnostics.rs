//! Mistakes as one types, the story that a file belongs to, and fixes.

use serde_json::json;

use crate::client::{Client, list};

const NONE: [&str; 0] = [];
const PARTS: [(&str, &str); 3] = [
    (
        "main.fate",
        "(fate_version 2)\n(require state.fate)\n(require act(sp)1/inn.fate)\n(jump_to! inn)",
    ),
    ("state.fate", "(fate_version 2)\n(global int coins 3)"),
    ("act 1/inn.fate", "(fate_version 2)\n(define_sequence inn () You have (var coins).)"),
];

#[test]
fn a_part_is_checked_within_its_story_and_unsaved_text_counts() {
    let mut client = Client::start(&[], &PARTS);
    client.open("act 1/inn.fate");
    assert!(client.diagnostics().is_empty());
    client.replace("act 1/inn.fate", "inn", "tavern");
    assert_eq!(client.errors(), ["main.fate:4 inn"]);
    client.replace("state.fate", "coins", "gold");
    assert_eq!(client.errors(), ["act 1/inn.fate:2 coins", "main.fate:4 inn"]);
    client.close("act 1/inn.fate");
    client.await_diagnostics("main.fate");
    assert_eq!(client.errors(), ["act 1/inn.fate:2 coins"]);
    client.close("state.fate");
    client.await_diagnostics("act 1/inn.fate");
    assert_eq!(client.errors(), NONE);
}

#[test]
fn a_file_joins_and_leaves_a_story_as_its_require_is_typed() {
    let mut client = Client::start(&[], &PARTS);
    client.open_as("new.fate", "(fate_version 2)\n(var coins)");
    assert_eq!(client.errors(), ["new.fate:2 coins"]);
    client.replace("main.fate", "(jump", "(require new.fate)(jump");
    assert_eq!(client.errors(), NONE);
    client.replace("main.fate", "(require new.fate)", "");
    assert_eq!(client.errors(), ["new.fate:2 coins"]);
}

#[test]
fn a_change_on_the_disk_is_noticed() {
    let mut client = Client::start(&[], &PARTS);
    client.open("act 1/inn.fate");
    assert_eq!(client.errors(), NONE);
    assert_eq!(client.asked[0]["method"], "client/registerCapability");
    client.write("state.fate", "(fate_version 2)");
    let changes = json!([{ "uri": client.uri("state.fate"), "type": 2 }]);
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    client.await_diagnostics("act 1/inn.fate");
    assert_eq!(client.errors(), ["act 1/inn.fate:2 coins"]);
}

#[test]
fn a_text_that_is_in_no_file_and_files_in_a_cycle_are_checked() {
    let cycle = [
        ("a.fate", "(fate_version 2)\n(require b.fate)"),
        ("b.fate", "(fate_version 2)\n(require a.fate)"),
    ];
    let mut client = Client::start(&[], &cycle);
    client.open("a.fate");
    client.open_as("untitled:Untitled-1", "(fate_version 2)\n(var nothing)");
    assert_eq!(client.errors(), ["b.fate:2 (require a.fate)", "untitled:Untitled-1:2 nothing"]);
}

#[test]
fn fixes_land_in_place_after_emoji_and_with_any_line_end() {
    for (mark, end) in [("", "\n"), ("", "\r\n"), ("\u{FEFF}", "\r\n")] {
        let story = |first: &str, second: &str| {
            format!(
                "{mark}(fate_version 2) (global int coins 1) (var {first})\n\
                (++! coins)\n👩‍👩‍👧 é 𝔞 (text_effect loud (var {second}))\n"
            )
            .replace('\n', end)
        };
        let mut client = Client::start(&[], &[]);
        client.open_as("tale.fate", &story("coisn", "conis"));
        assert_eq!(client.errors(), ["tale.fate:1 coisn", "tale.fate:3 loud", "tale.fate:3 conis"]);
        for marked in ["coi|sn", "con|is"] {
            let actions = client.ask("codeAction", "tale.fate", marked);
            assert_eq!((list(&actions).len(), &actions[0]["title"]), (1, &json!("Write `coins`")));
            client.apply(&actions[0]["edit"]);
        }
        let actions = client.ask("codeAction", "tale.fate", "lo|ud");
        client.apply(&actions[0]["edit"]);
        let declared = format!("(declare_text_effect loud){end}(global");
        assert_eq!(client.text("tale.fate"), story("coins", "coins").replace("(global", &declared));
        assert_eq!(client.errors(), NONE);
    }
}

#[test]
fn a_missing_parenthesis_is_shown_and_mended() {
    let mut client = Client::with_story(
        "(define_sequence inn ()\n   (if (true)\n      Hello.\n)\n(visit! inn)\n",
    );
    let (_, error) = client.diagnostics().remove(0);
    let params = client.params("tale.fate", error["range"]["start"].clone());
    let actions = client.request("textDocument/codeAction", params).unwrap();
    assert_eq!(actions[0]["diagnostics"][0], error);
    client.apply(&actions[0]["edit"]);
    assert!(client.diagnostics().is_empty());
}

#[test]
fn options_add_folders_and_silence_warnings() {
    let story = "(fate_version 2)\n(require shared.fate)\n(global int idle)";
    let shared = tempfile::tempdir().unwrap();
    std::fs::write(shared.path().join("shared.fate"), "(fate_version 2)").unwrap();
    let count = |more: &[&str]| {
        let arguments = [&["-i", shared.path().to_str().unwrap()], more].concat();
        let mut client = Client::start(&arguments, &[("tale.fate", story)]);
        client.open("tale.fate");
        client
            .diagnostics()
            .into_iter()
            .map(|(_, it)| (it["code"].clone(), it["tags"].clone()))
            .collect::<Vec<_>>()
    };
    assert_eq!(count(&[]), [(json!("unused_variable"), json!([1]))]);
    assert_eq!(count(&["-se", "unused_variable"]), []);
}
