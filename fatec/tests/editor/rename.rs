//! Renames, and the declarations that keep saves.

use crate::client::{Client, list};

const STORY: &str = "(fate_version 2)
(declare_enum_type #mood (calm) (angry))
(declare_structure #boat (int oars))
(global int coins 3)
(global #boat boat)
(declare_speaker ann Ann)
(declare_instruction pay ((int price)) (set! coins (- coins price)))
(declare_computation twice ((int half)) (* 2 half))
(define_sequence quay ()
   (local int fare (twice boat.oars))
   (ann: 😀 Your coins, (var coins) coins, pay the fare at the quay.)
   (if (= (#mood:calm) (#mood:angry)) (pay! fare))
   (if (= (string wren) bird) Never.)
)
(visit! quay)";

fn client(arguments: &[&str]) -> Client {
    let mut client = Client::start(arguments, &[("tale.fate", STORY)]);
    client.open("tale.fate");
    client
}

#[test]
fn a_rename_leaves_prose_alone_even_with_a_parenthesis_open() {
    for ending in ["", "\n(if (> 1"] {
        let mut client = Client::start(&[], &[]);
        client.open_as("tale.fate", &format!("{STORY}{ending}"));
        let range = client.ask("prepareRename", "tale.fate", "(pa|y!");
        assert_eq!(client.slice("tale.fate", &range), "pay");
        assert!(client.ask("prepareRename", "tale.fate", "Your co|ins").is_null());
        client.rename("tale.fate", "(var co|ins", "gold").unwrap();
        client.rename("tale.fate", "(pa|y!", "spend!").unwrap();
        client.rename("tale.fate", "(an|n:", "bea").unwrap();
        let expected = STORY
            .replace("int coins", "int gold")
            .replace("coins (- coins", "gold (- gold")
            .replace("(var coins", "(var gold")
            .replace("pay (", "spend (")
            .replace("pay!", "spend!")
            .replace("ann", "bea");
        assert_eq!(client.text("tale.fate"), expected + ending);
    }
}

#[test]
fn a_rename_that_would_change_the_story_is_refused() {
    let mut client = client(&[]);
    for (marked, new, reason) in [
        ("int co|ins", "two words", "one word"),
        ("int co|ins", "a.b", "one word"),
        ("int co|ins", "", "one word"),
        ("int co|ins", "boat", "already declared"),
        ("int co|ins", "price", "means something else"),
        ("int fa|re", "coins", "means something else"),
        ("int co|ins", "7", "cannot be called `7`"),
        ("#boat bo|at", "bird", "cannot be called `bird`"),
        ("tw|ice", "not", "cannot be called `not`"),
        ("Your co|ins", "gold", "no name"),
    ] {
        let refusal = client.rename("tale.fate", marked, new).unwrap_err();
        assert!(refusal.contains(reason), "{marked} to {new}: {refusal}");
    }
}

#[test]
fn a_rename_reaches_every_story_that_shares_the_file() {
    let user = "(fate_version 2) (require shared/state.fate) (var coins)";
    let state = ("shared/state.fate", "(fate_version 2) (global int coins) (++! coins)");
    let mut client = Client::start(&[], &[("one.fate", user), ("two.fate", user), state]);
    client.open("one.fate");
    client.rename("one.fate", "co|ins", "gold").unwrap();
    assert_eq!(client.text("two.fate"), user.replace("coins", "gold"));
    assert_eq!(client.text(state.0), state.1.replace("coins", "gold"));
}

#[test]
fn keeping_saves_declares_each_kind_of_rename() {
    for (marked, declaration) in [
        ("int co|ins", "global coins fresh"),
        ("! qu|ay", "sequence quay fresh"),
        ("(pa|y!", "sequence pay! fresh!"),
        ("(#mo|od:calm", "type #mood fresh"),
        (":ca|lm", "variant #mood calm fresh"),
        (".oa|rs", "field #boat oars fresh"),
        ("int fa|re", "local quay fare fresh"),
        ("int pri|ce", "local pay! price fresh"),
        ("int ha|lf", ""),
        ("(an|n:", ""),
    ] {
        let mut client = client(&["--keep-saves"]);
        client.rename("tale.fate", marked, "fresh").unwrap();
        let text = client.text("tale.fate");
        let added = text.split_once("\n(declare_rename ").map_or("", |(_, rest)| rest);
        assert_eq!(added.trim_end_matches(")\n"), declaration);
        assert_eq!(client.errors(), [""; 0], "{text}");
    }
}

#[test]
fn the_declaration_is_offered_after_a_rename_and_goes_when_that_is_undone() {
    let mut client = client(&[]);
    client.rename("tale.fate", "int co|ins", "gold").unwrap();
    let actions = client.ask("codeAction", "tale.fate", "(var go|ld");
    assert_eq!(
        actions[0]["title"],
        "Keep saves that know `coins`: add `(declare_rename global coins gold)`"
    );
    client.apply(&actions[0]["edit"]);
    assert!(list(&client.ask("codeAction", "tale.fate", "(var go|ld")).is_empty());
    client.rename("tale.fate", "int go|ld", "pence").unwrap();
    assert!(client.text("tale.fate").ends_with("\n(declare_rename global coins pence)\n"));
    client.rename("tale.fate", "int pe|nce", "coins").unwrap();
    assert_eq!(client.text("tale.fate").trim_end(), STORY);
}
