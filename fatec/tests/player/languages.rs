//! toll/toll.fate has a Polish translation, and the start of a Portuguese one.

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use serde_json::{Value, json};

use crate::{Folder, Played, build, fatec, feed};

static TOLL: LazyLock<PathBuf> = LazyLock::new(|| build("toll/toll.fate"));

fn play_in(folder: &Folder, arguments: &str, input: &str) -> Played {
    feed(folder.command(&*TOLL).args(arguments.split_terminator(' ')), input.as_bytes())
}

/// The rows that are not empty.
fn rows(arguments: &str, input: &str) -> Vec<String> {
    let played = play_in(&Folder::new(), arguments, input);
    played.stdout.lines().filter(|row| !row.is_empty()).map(str::to_owned).collect()
}

#[test]
fn a_code_falls_back_by_its_subtags() {
    for (code, first) in [("pl", "Stój!"), ("PT_br.UTF-8", "Alto!"), ("en-GB", "Halt!")] {
        assert_eq!(rows(&format!("--lang {code}"), "")[0], first);
    }
}

#[test]
fn an_unknown_language_lists_those_that_there_are() {
    let played = play_in(&Folder::new(), "--lang fr", "");
    let message = "error: there is no language `fr`. This story has: en, pl, pt\n";
    assert!(played.stderr.starts_with(message), "{played:?}");
    assert_eq!((played.status, &*played.stdout), (Some(2), ""));

    let rows = rows("", ":lang fr\n:lang\n");
    assert_eq!(rows[5], "There is no language `fr`. This story has: en, pl, pt.");
    assert_eq!(rows[7], "The language is en. This story has: en, pl, pt.");
}

#[test]
fn a_story_without_a_catalogue_says_so() {
    let played = crate::play("--lang fr", "");
    assert!(played.stderr.starts_with("error: this story has no translations\n"), "{played:?}");
    let shown = crate::play("", ":lang\n:lang fr\n").stdout;
    assert_eq!(shown.matches("This story has no translations.\n").count(), 2);
}

#[test]
fn the_open_question_and_the_players_words_follow_the_language() {
    let expected = [
        "> :lang pl",
        "  1. Zapłać",
        "  -  Walcz (niedostępne)",
        "  2. Odejdź",
        "> 3",
        "Wpisz liczbę od 1 do 2!",
        "> 1",
        "Ile? (od 1 do 9)",
        "> 0",
        "The answer must be a whole number from 1 to 9.",
        "> :lang en",
        "How much? (a whole number from 1 to 9)",
        "> :lang pl",
        "Ile? (od 1 do 9)",
        "> 3",
        "Płacisz 3 monety.",
        "Koniec.",
    ];
    assert_eq!(rows("", ":lang pl\n3\n1\n0\n:lang en\n:lang pl\n3\n")[4..], expected);
}

#[test]
fn help_offers_lang_only_where_there_is_a_choice() {
    assert!(rows("", ":help\n").iter().any(|row| row.starts_with("  :lang [CODE]")));
    assert!(!crate::play("", ":help\n").stdout.contains(":lang"));
}

#[test]
fn the_language_outlasts_undo_and_load() {
    let folder = Folder::new();
    for input in ["1\n:lang pl\n:undo\n", ":save s\n1\n:lang pl\n:load s\n"] {
        let played = play_in(&folder, "", input);
        let (_, since) = played.stdout.split_once(":lang pl").unwrap();
        assert!(since.contains("1. Zapłać") && !since.contains("Halt!"), "{since}");
    }
    assert!(play_in(&folder, "--load s --lang pl", "").stdout.contains("1. Zapłać"));
    assert!(play_in(&folder, "--load s", "").stdout.contains("1. Pay"));
}

#[test]
fn a_recording_keeps_to_the_language_in_which_it_began() {
    let folder = Folder::new();
    let record = |arguments: &str, input| {
        play_in(&folder, &format!("--seed 1 --record r {arguments}"), input);
        folder.read("r")
    };
    let polish = record("--lang pl-PL", "1\n5\n");
    assert!(polish.starts_with("# seed 1\n# --lang pl\n| Stój!\n"), "{polish}");
    assert!(polish.ends_with("| Płacisz 5 monet.\nend\n"), "{polish}");
    let winding = ":lang en\n:save s\n1\n:undo\n1\n:lang pt\n:load s\n1\n:lang en\n5\n";
    assert_eq!(record("--lang pl", winding), polish);
    assert_eq!(record("", ":lang pl\n1\n5\n"), record("--lang en", "1\n5\n"));
    assert!(record("--lang pl", ":load s\n").starts_with("# seed 1\n# --lang pl\n# load "));

    for name in ["toll.fate", "toll.pl.po"] {
        let fixtures = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/player/toll");
        fs::copy(fixtures.join(name), folder.path(name)).unwrap();
    }
    fs::write(folder.path("toll.transcript"), polish).unwrap();
    let tested = fatec().arg("test").arg(folder.path("toll.fate")).output().unwrap();
    assert!(tested.status.success(), "{tested:?}");
}

#[test]
fn json_has_the_same_ids_in_every_language() {
    let input = r#"{"lang":"pl"} {"languages":true} {"lang":"x"} {"choose":1}"#.replace(' ', "\n");
    let parse = |row: &String| serde_json::from_str(row).unwrap();
    let messages: Vec<Value> = rows("--json", &input).iter().map(parse).collect();
    let [text, english, polish, languages, refusal, prompt] = &messages[..] else {
        panic!("{messages:?}");
    };
    let (english, polish) = (&english["options"][0], &polish["options"][0]);
    assert_eq!((&english["text"], &polish["text"]), (&json!("Pay"), &json!("Zapłać")));
    assert_eq!(english["id"], polish["id"]);
    let catalogue = include_str!("toll/toll.pl.po");
    for (line, source) in [(text, "Halt!"), (polish, "Pay"), (prompt, "How much?")] {
        assert!(catalogue.contains(&format!("msgctxt {}\nmsgid \"{source}\"", line["id"])));
    }
    let all = json!({"type": "languages", "lang": "pl", "languages": ["en", "pl", "pt"]});
    assert_eq!((languages, &refusal["type"]), (&all, &json!("refused")));
}

#[test]
fn run_builds_in_the_pseudo_language_when_it_is_asked_for() {
    for lang in [&["--lang", "pseudo"][..], &["--lang=pseudo"]] {
        let played = fatec().args(["run", "toll/toll.fate", "--"]).args(lang).output().unwrap();
        let shown = String::from_utf8_lossy(&played.stdout);
        assert!(played.status.success(), "{played:?}");
        assert!(shown.contains("  1. ") && !shown.contains("Halt!"), "{shown}");
    }
}
