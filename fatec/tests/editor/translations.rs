//! A story's translations, in the editor.

use std::process::Command;

use crate::client::Client;

/// With one line, in Polish too. Nothing is open.
fn translated() -> Client {
    let story = "(fate_version 2)\n(global int coins 3)\nYou have (var coins).";
    let client = Client::start(&[], &[("tale.fate", story)]);
    let mut fatec = Command::new(env!("CARGO_BIN_EXE_fatec"));
    let output = fatec.arg("translate").arg(client.path("tale.fate")).arg("pl").output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let text = client.text("tale.pl.po");
    client.write(
        "tale.pl.po",
        &text.replace("{coins}.\"\nmsgstr \"", "{coins}.\"\nmsgstr \"😀 Masz {coins}."),
    );
    client
}

#[test]
fn a_translation_is_checked_as_it_is_typed() {
    let mut client = translated();
    client.open("tale.pl.po");
    assert!(client.diagnostics().is_empty());
    client.replace("tale.pl.po", "Masz {coins}", "Masz {monety}");
    let errors = client.errors();
    assert!(
        matches!(&errors[..], [only] if only.starts_with("tale.pl.po:") && only.ends_with(" monety")),
        "{errors:?}"
    );
    assert!(client.ask("formatting", "tale.pl.po", "").is_null());
}

#[test]
fn a_rename_says_what_it_leaves_untranslated() {
    let mut client = translated();
    client.rename("tale.fate", "int co|ins", "gold").unwrap();
    let warning = client.asked.pop().unwrap();
    assert_eq!(warning["method"], "window/showMessage");
    assert!(
        warning["params"]["message"]
            .as_str()
            .unwrap()
            .contains("`coins` no longer match the story (1)")
    );
}
