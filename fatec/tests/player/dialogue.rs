//! Speakers, tags and options that cannot be chosen, in each mode.

use serde_json::{Value, json};

use crate::{DIALOGUE, Folder, feed};

fn play(arguments: &[&str], input: &str) -> String {
    feed(Folder::new().command(&*DIALOGUE).args(arguments), input.as_bytes()).stdout
}

#[test]
fn a_person_sees_names_and_unnumbered_options_but_no_tags() {
    let shown = "Old Ann: You again? The ferry\ndoes not wait for those who\ndawdle.\n\n  \
                 -  Pay the whole fare\n     (unavailable)\n  1. Swim\n\n> 1\n\nBrr.\n\nThe end.\n";
    assert_eq!(play(&["--width", "30"], "1\n"), shown);
}

#[test]
fn a_transcript_has_them_all() {
    let shown = "@ann | You again? The ferry does not wait for those who dawdle.\n+ mood wary\n\
                 - Pay the {red|whole} fare\n+ costs 5\n* 1 Swim\n> 2\n> 1\n| Brr.\nend\n";
    assert_eq!(play(&["--transcript"], "2\n1\n"), shown);
}

#[test]
fn json_has_them_in_members_that_other_lines_lack() {
    let output = play(&["--json"], r#"{"choose": 1}"#);
    let sent: Vec<Value> = output.lines().map(|it| serde_json::from_str(it).unwrap()).collect();
    let red = json!({"effect": "red", "args": [], "content": ["Ann"]});
    assert_eq!(
        sent[0]["speaker"],
        json!({"id": "ann", "text": "Old Ann", "content": ["Old ", red]})
    );
    assert_eq!(sent[0]["tags"], json!([{"tag": "mood", "args": ["wary"]}]));
    let swim = json!({"number": 1, "id": "top-66443ced", "text": "Swim", "content": ["Swim"]});
    assert_eq!(sent[1]["options"], json!([swim]));
    let disabled = &sent[1]["disabled"][0];
    assert_eq!((&disabled["place"], &disabled["text"]), (&json!(1), &json!("Pay the whole fare")));
    assert_eq!(disabled["tags"], json!([{"tag": "costs", "args": [5]}]));
    let id = sent[2]["id"].as_str().unwrap();
    assert_eq!(
        sent[2],
        json!({"type": "text", "id": id, "recording": format!("{id}.1"), "text": "Brr.", "content": ["Brr."]})
    );
}
