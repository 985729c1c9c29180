//! Completion and signature help, mostly in forms that are not closed yet.

use serde_json::Value;

use crate::client::{Client, list, position};

const DECLARATIONS: &str = "(fate_version 2)
(declare_enum_type #mood (calm) (angry int))
(declare_enum_type #side (left) (right))
(declare_structure #item (string label) (int weight))
(declare_structure #person (#mood mood) ((list #item) bag) ((ptr #person) friend))
(global #person hero)
(global int coins 3)
(declare_speaker ann Ann)
(declare_tag wary)
(declare_text_effect bold)
(declare_input_event key)
(define_options exits () (named out (option (Leave) (end!))))
;; Takes money away.
(declare_instruction pay ((int price) (string reason)) (set! coins (- coins price)))
(declare_computation rich () (> coins 9))
(define_sequence quay ((int tide)) (local int elsewhere))
";

/// Types `marked` after the declarations, and asks at its `|`.
fn ask(client: &mut Client, method: &str, marked: &str) -> Value {
    let text = format!("{DECLARATIONS}{marked}");
    client.open_as("tale.fate", &text.replace('|', ""));
    let params = client.params("tale.fate", position(&text, text.find('|').unwrap()));
    client.request(&format!("textDocument/{method}"), params).unwrap()
}

fn labels(client: &mut Client, marked: &str) -> Vec<String> {
    let items = ask(client, "completion", marked);
    let mut labels: Vec<String> =
        list(&items).iter().map(|it| it["label"].as_str().unwrap().into()).collect();
    labels.sort();
    labels
}

#[test]
fn each_position_offers_its_own_names() {
    let files = [("state.fate", ""), ("notes.txt", ""), ("act 1/the inn.fate", "")];
    let mut client = Client::start(&[], &files);
    for (marked, expected) in [
        ("(jump_to! |", "quay"),
        ("(visit! qu|)", "quay"),
        ("It is (visits |", "quay"),
        ("(visit! quay |", "coins hero"),
        (
            "(define_sequence inn ((int hour))\n   (local int mugs)\n   (set! |\n)",
            "coins hero hour mugs",
        ),
        ("(define_sequence inn ((int hour))\n   (if (> |", "coins hero hour"),
        (
            "(define_sequence inn () (if (true) (local int gone)) (var |) (local int later))",
            "coins hero",
        ),
        ("(foreach hero.bag thing\n   You have (var th|", "coins hero thing"),
        ("(foreach hero.bag thing (var thing.|))", "label weight"),
        ("(set! hero.|", "bag friend mood"),
        ("(var hero.friend.bag.0.we|", "label weight"),
        ("(var coins.|", ""),
        ("(match hero.mood (|", "angry calm"),
        ("(match (var hero.mood) (calm Fine.) ((an|", "angry calm"),
        ("(ann: (tag |", "wary"),
        ("(text_effect |", "bold"),
        ("(player_choice! (event (|", "key"),
        ("(player_choice! (options |", "exits"),
        ("(chosen |", "out"),
        ("(vary |", "cycle deck once random stop"),
        ("(local |", "#item #mood #person #side bool float int string text"),
        ("(local (list |", "#item #mood #person #side bool float int string text"),
        ("(pay! |", "coins hero"),
        ("(require |", "act(sp)1/ state.fate"),
        ("(require act(sp)1/|", "the(sp)inn.fate"),
    ] {
        assert_eq!(labels(&mut client, marked).join(" "), expected, "{marked}");
    }
}

#[test]
fn prose_comments_strings_and_new_names_get_nothing() {
    let mut client = Client::start(&[], &[]);
    for marked in [
        "You have co|",
        "It ends.|",
        "( co|",
        "(ann: co|",
        "(if (rich) co|",
        "(if_else (rich) ( a ) ( co|",
        "(cond ((rich) You have co|",
        "(switch coins (1 One.) (2 Two co|",
        "(text_effect bold co|",
        "(vary cycle a co|",
        "(player_choice! (option (co|",
        "(player_choice! (option (Pay) (var coins) co|",
        "(prompt_integer! coins 0 9 How many co|",
        "(pay! 3 co|",
        "(local int co|",
        "(define_sequence inn ((int co|",
        "(set! ;; co|",
    ] {
        assert_eq!(labels(&mut client, marked), [""; 0], "{marked}");
    }
}

#[test]
fn heads_are_those_that_can_stand_there() {
    let mut client = Client::start(&[], &[]);
    let probes = "#mood:calm ann: global if jump_to! list:add list:add! option pay! rich var";
    for (marked, expected) in [
        ("(|", "#mood:calm ann: global if jump_to! list:add list:add! pay! rich var"),
        ("(if (rich) (j|", "#mood:calm ann: if jump_to! list:add list:add! pay! rich var"),
        ("(set! hero.mood (#mood:|", "#mood:calm if list:add rich var"),
        ("(player_choice! (option (Pay (|", "#mood:calm if list:add rich var"),
        ("(player_choice! (|", "if option"),
        ("(player_choice! (if (rich) (once (o|", "if option"),
    ] {
        let labels = labels(&mut client, marked);
        let found: Vec<_> =
            probes.split(' ').filter(|it| labels.contains(&it.to_string())).collect();
        assert_eq!(found.join(" "), expected, "{marked}");
    }
}

#[test]
fn an_item_replaces_what_has_been_typed_of_it() {
    let mut client = Client::start(&[], &[]);
    for (marked, label, typed) in
        [("😀 (var hero.mo|)", "mood", "mo"), ("(#mood:c|", "#mood:calm", "#mood:c")]
    {
        let items = ask(&mut client, "completion", marked);
        let item = list(&items).iter().find(|item| item["label"] == label).unwrap();
        assert_eq!(client.slice("tale.fate", &item["textEdit"]["range"]), typed);
    }
}

#[test]
fn signature_help_follows_the_argument() {
    let mut client = Client::start(&[], &[]);
    for (marked, expected) in [
        ("(pay! |", "(pay! [(int price)] (string reason))"),
        ("(pay! (+ 1 2) |", "(pay! (int price) [(string reason)])"),
        ("(pay! (clamp 0 |", "(clamp LOW [NUMBER] HIGH)"),
        ("(+ 1 2 3 |", "(+ NUMBER [NUMBER+])"),
        ("(jump_to! |", "(jump_to! [SEQUENCE] VALUE*)"),
        ("(jump_to! quay |", "(quay [(int tide)])"),
        ("(set! hero.mood (#mood:angry |", "(#mood:angry [int])"),
        ("(if (rich) Some words |", ""),
    ] {
        let help = ask(&mut client, "signatureHelp", marked);
        let mut label = help["signatures"][0]["label"].as_str().unwrap_or_default().to_owned();
        if let Some(active) = help["activeParameter"].as_u64() {
            let ends = &help["signatures"][0]["parameters"][active as usize]["label"];
            label.insert(ends[1].as_u64().unwrap() as usize, ']');
            label.insert(ends[0].as_u64().unwrap() as usize, '[');
        }
        assert_eq!(label, expected, "{marked}");
    }
}
