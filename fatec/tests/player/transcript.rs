use std::io::{BufRead, BufReader, Write};

use crate::{Folder, HALL, INN, feed, play, rolls};

#[test]
fn every_event_has_its_line() {
    let played = play("--transcript --set hero=Ada --set gold=7", "3\n10\n4\n5\n2\n\n9\n");
    let expected = "\
        | Welcome, [Ada], with 7 gold.\n\
        HALL> 3\n? int 1 10 | How much?\n> 10\nassert | \\{all\\} in\n! ring bell 2.0\n\
        HALL> 4\n| A {bold|long {red|warning}} hangs {wobble 3|by} the {italic|cellar door}. \
        吾輩は猫である。名前はまだ無い。👨‍👩‍👧👨‍👩‍👧👨‍👩‍👧\n\
        HALL> 5\n| Who is there?\n\
        HALL> 2\n? string 0 20 | Name?\n>\n| Hello, [].\n\
        HALL> 9\nend\n";
    assert_eq!(played.stdout, expected.replace("HALL", HALL));
    assert_eq!((&*played.stderr, played.status), ("", Some(0)));
}

#[test]
fn an_invalid_answer_is_reported_and_the_next_line_read() {
    let played = play("--transcript", "0\n:quit\n 3\r\n11\n4");
    let tail = "> 0\n> :quit\n>  3\n? int 1 10 | How much?\n> 11\n> 4\n! ring bell 2.0\n";
    assert!(played.stdout.ends_with(&format!("{HALL}{tail}{HALL}")), "{played:?}");
    let choice = "invalid answer: the answer must be a number from 1 to 9\n";
    let prompt = "invalid answer: the answer must be a whole number from 1 to 10\n";
    assert_eq!(played.stderr, [choice, choice, prompt].concat());
    assert_eq!(played.status, Some(0));
}

#[test]
fn any_text_is_an_answer_and_none_is_a_command() {
    let input = b"2\n:undo {\x1b\n";
    let played = feed(Folder::new().command(&*INN).arg("--transcript"), input);
    let expected = "> :undo {\x1b\n| Hello, [:undo \\{\x1b].\n";
    assert!(played.stdout.contains(expected), "{played:?}");
}

#[test]
fn an_endless_line_is_refused() {
    let played = play("--transcript", &"1".repeat(17 << 20));
    assert_eq!(played.stderr, "error: a line of input is longer than 16 MiB\n");
    assert_eq!(played.status, Some(1));
}

#[test]
fn the_seed_decides_the_story() {
    let rolled = |arguments| rolls(&play(arguments, "1\n1\n1\n").stdout).concat();
    assert_eq!(rolled("--transcript --seed 5"), rolled("--seed=5"));
    assert_ne!(rolled("--seed 5"), rolled("--seed 6"));
    assert_ne!(rolled(""), rolled(""));
}

#[test]
fn a_fault_names_its_place_and_its_visits() {
    let played = play("--transcript", "6\n");
    assert!(played.stdout.ends_with("> 6\nerror\n"), "{played:?}");
    assert!(played.stderr.starts_with("error: inn.fate:17:24: "), "{played:?}");
    assert!(played.stderr.ends_with("\n  visited from inn.fate:37:25\n"), "{played:?}");
    assert_eq!(played.status, Some(1));
}

#[test]
fn lambdas_recurse_deeply_and_endless_recursion_is_a_fault() {
    let played = play("--transcript", "7\n99990\n7\n-1\n");
    assert!(played.stdout.contains("| Counted 99990.\n"), "{played:?}");
    assert!(played.stderr.starts_with("error: inn.fate:14:"), "{played:?}");
    assert_eq!(played.status, Some(1));
}

#[cfg(target_os = "linux")]
#[test]
fn a_smaller_stack_serves_where_the_large_one_is_refused() {
    let played = Folder::new().play_limited("-v 200000", "--transcript", "7\n1000\n7\n-1\n");
    assert!(played.stdout.contains("| Counted 1000.\n"), "{played:?}");
    assert!(played.stderr.starts_with("error: inn.fate:14:"), "{played:?}");
}

#[test]
fn a_question_arrives_before_its_answer_is_read_and_a_closed_pipe_ends_play() {
    let folder = Folder::new();
    let mut child = folder.command(&*INN).arg("--transcript").spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.any(|line| line == "* 9 Leave"));
    child.stdin.as_mut().unwrap().write_all(b"8\n").unwrap();
    assert!(lines.any(|line| line == "| {red|And so on.}"));
    drop(lines);
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn bad_usage_is_explained() {
    for (arguments, explanation) in [
        ("--sed 1", "--sed"),
        ("story.fate", "story.fate"),
        ("--seed", "--seed"),
        ("--seed -1", "--seed takes a whole number"),
        ("--width 0", "--width takes"),
        ("--json --transcript", "cannot be used together"),
        ("--set gold", "NAME=VALUE"),
        ("--set gold=much", "gold"),
        ("--set silver=1", "silver"),
        ("--set number=1", "number"),
        ("--load a --record a", "would overwrite"),
    ] {
        let played = play(arguments, "");
        assert!(played.stderr.contains(explanation), "{arguments}: {played:?}");
        assert_eq!((&*played.stdout, played.status), ("", Some(2)), "{arguments}");
    }
    let help = play("--help", "");
    assert!(help.stdout.starts_with("Plays inn.fate.\n") && help.status == Some(0), "{help:?}");
}
