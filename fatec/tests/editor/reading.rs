//! The requests that read a story. Each is asked of a sound one, and again with a parenthesis open.

use serde_json::{Value, json};

use crate::client::{Client, list};

const STATE: &str = "(fate_version 2)
;; What the purse holds,
;; in pennies.
(global int coins 3)
(declare_speaker ann Ann) ;; The ferrywoman.
(declare_structure #boat
   (int oars)
)
(declare_computation affords ((int price)) (>= coins price))
";
const MAIN: &str = "(fate_version 2)
(require state.fate)
(define_sequence quay ((#boat boat))
   😀 Your coins — (var coins) of them. ;; Count.
   (ann: Two oars, (if (affords 2) two coins)!)
   (player_choice!
      (option (Row (var boat.oars))
         (ann: 日本語)
      )
   )
)
(visit! quay (default #boat))
";

fn both(test: impl Fn(&mut Client)) {
    for ending in ["", "(if (> 1"] {
        let mut client = Client::start(&[], &[("state.fate", STATE)]);
        client.open_as("main.fate", &format!("{MAIN}{ending}").replace('\n', "\r\n"));
        test(&mut client);
    }
}

#[test]
fn hover_gives_the_type_the_comment_and_the_words() {
    both(|client| {
        for (marked, code, notes) in [
            ("(var co|ins", "global coins: int", "\n\nWhat the purse holds,\nin pennies."),
            ("(an|n:", "speaker ann:", "\n\nThe ferrywoman.\n\n7 words in 2 lines"),
            ("! qu|ay", "sequence quay (#boat boat)", "\n\n12 words"),
            ("aff|ords", "computation affords (int price): bool", ""),
            ("boat.o|ars", "field oars: int", ""),
            ("bo|at.oars", "parameter boat: #boat", ""),
            ("(vis|it!", "(visit! SEQUENCE VALUE*)", "\n\nRuns a sequence and comes back."),
        ] {
            let hover = client.ask("hover", "main.fate", marked);
            assert_eq!(hover["contents"]["value"], format!("```fate\n{code}\n```{notes}"));
        }
        assert!(client.ask("hover", "main.fate", "Your co|ins").is_null());
    });
}

#[test]
fn names_lead_to_their_declarations_and_uses() {
    both(|client| {
        let mut places = |method, marked| {
            let found = client.ask(method, "main.fate", marked);
            let found = if found.is_array() { found } else { json!([found]) };
            let shown = |it: &Value| {
                client.show(it.get("uri").unwrap_or(&json!("main.fate")), &it["range"])
            };
            list(&found).iter().map(shown).collect::<Vec<_>>().join(", ")
        };
        assert_eq!(places("definition", "(var coins|)"), "state.fate:4 coins");
        assert_eq!(places("definition", "sta|te.fate"), "state.fate:1 ");
        assert_eq!(
            places("references", "(var |coins"),
            "main.fate:4 coins, state.fate:4 coins, state.fate:9 coins"
        );
        assert_eq!(places("documentHighlight", "(a|nn"), "main.fate:5 ann, main.fate:8 ann");
    });
}

#[test]
fn a_file_has_an_outline_folds_and_counts() {
    both(|client| {
        let symbols = client.ask("documentSymbol", "state.fate", "");
        let names: Vec<_> = list(&symbols).iter().map(|it| it["name"].as_str().unwrap()).collect();
        assert_eq!(names, ["coins", "ann", "#boat", "affords"]);
        assert_eq!(symbols[1]["detail"], "7 words in 2 lines");
        assert_eq!(symbols[2]["children"][0]["name"], "oars");
        assert_eq!(client.ask("codeLens", "main.fate", "")[0]["command"]["title"], "12 words");
        let found = client.request("workspace/symbol", json!({ "query": "AFD" })).unwrap();
        assert_eq!((list(&found).len(), &found[0]["name"]), (1, &json!("affords")));
        let mut folds = |name| {
            let folds = client.ask("foldingRange", name, "");
            let folds =
                list(&folds).iter().map(|it| format!("{}-{}", it["startLine"], it["endLine"]));
            folds.collect::<Vec<_>>()
        };
        assert_eq!(folds("main.fate"), ["2-9", "5-8", "6-7"]);
        assert_eq!(folds("state.fate"), ["5-6", "1-2"]);
    });
}

#[test]
fn commands_can_find_the_main_file_and_the_sequence() {
    both(|client| {
        for (name, marked, sequence) in [
            ("main.fate", "R|ow", json!("quay")),
            ("main.fate", "(visit! q|", Value::Null),
            ("state.fate", "", Value::Null),
        ] {
            let found = client.request("fate/locate", client.at(name, marked)).unwrap();
            assert_eq!(found, json!({ "main": client.uri("main.fate"), "sequence": sequence }));
        }
    });
}

/// Each token's type and text. It panics if one is out of order or of bounds.
pub fn tokens(client: &Client, name: &str, answer: &Value) -> Vec<(u64, String)> {
    let numbers: Vec<_> = list(&answer["data"]).iter().map(|it| it.as_u64().unwrap()).collect();
    let text = client.text(name);
    let lines: Vec<Vec<_>> = text.lines().map(|line| line.encode_utf16().collect()).collect();
    let (mut line, mut start, mut end) = (0, 0, 0);
    let token = |numbers: &[u64]| {
        if numbers[0] > 0 {
            (line, start, end) = (line + numbers[0] as usize, 0, 0);
        }
        start += numbers[1] as usize;
        assert!(start >= end && numbers[2] > 0);
        end = start + numbers[2] as usize;
        (numbers[3], String::from_utf16(&lines[line][start..end]).unwrap())
    };
    numbers.chunks(5).map(token).collect()
}

#[test]
fn tokens_set_prose_apart_from_code() {
    let answer = Client::launch(&[], &[]).request("initialize", json!({})).unwrap();
    let legend = &answer["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
    both(|client| {
        let mut params = client.at("main.fate", "😀");
        params["range"]["end"]["line"] = 6.into();
        let some = client.request("textDocument/semanticTokens/range", params).unwrap();
        let some = tokens(client, "main.fate", &some);
        let shown = some
            .iter()
            .map(|(kind, text)| format!("{} {text}", legend[*kind as usize].as_str().unwrap()));
        assert_eq!(
            shown.collect::<Vec<_>>().join(" | "),
            "prose 😀 Your coins — | keyword var | variable coins | prose of them. | comment ;; Count. \
             | class ann | prose Two oars, | keyword if | function affords | number 2 | prose two coins \
             | prose ! | keyword player_choice! | keyword option | prose Row | keyword var \
             | parameter boat | property oars"
        );
        let all = client.ask("semanticTokens/full", "main.fate", "");
        assert!(tokens(client, "main.fate", &all).windows(some.len()).any(|run| run == some));
    });
}
