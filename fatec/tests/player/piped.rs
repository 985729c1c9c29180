//! The player for people, with its streams redirected.

use std::fs;

use crate::{Folder, play, rolls};

const HALL: &str = "  1. Roll\n  2. Sign\n  3. Bet\n  4. Read\n  5. @knock 3\n  6. Descend\n  \
    7. Count\n  8. Ramble\n  9. Leave\n";

#[test]
fn output_is_plain_and_answers_are_echoed() {
    let played = play("--set hero=\x1b[2J", "3\nlots\n10\n4\n9\n");
    let expected = "\
        Welcome, [\\x1b[2J], with 0 gold.\n\n\
        HALL\n> 3\n\n\
        How much? (a whole number from 1 to 10)\n\n\
        > lots\nThe answer must be a whole number from 1 to 10.\n\n\
        > 10\n\nAssertion failed: {all} in\n\n[ring bell 2.0]\n\n\
        HALL\n> 4\n\n\
        A long warning hangs by the cellar door. 吾輩は猫である。名前はまだ無い。👨‍👩‍👧👨‍👩‍👧👨‍👩‍👧\n\n\
        HALL\n> 9\n\nThe end.\n";
    assert_eq!(played.stdout, expected.replace("HALL", HALL));
    assert_eq!((&*played.stderr, played.status), ("", Some(0)));
}

#[test]
fn a_doubled_colon_is_an_answer_and_a_single_one_never_is() {
    let played = play("", "2\n:-)\n:help\n::undo\n2\nquit\n:quit\n1\n");
    for expected in ["no such command", ":save [FILE]", "Hello, [:undo].", "Hello, [quit]."] {
        assert!(played.stdout.contains(expected), "{expected}: {played:?}");
    }
    assert!(played.stdout.ends_with("> :quit\n") && played.status == Some(0), "{played:?}");
}

#[test]
fn undo_takes_back_chance_too() {
    let played = play("", ":undo\n1\n:undo\n1\n");
    assert!(played.stdout.contains("There is nothing to undo."), "{played:?}");
    assert!(played.stdout.contains("Undone.\n\nWelcome, [], with 0 gold.\n\n  1."), "{played:?}");
    assert!(matches!(rolls(&played.stdout)[..], [first, again] if first == again), "{played:?}");
}

#[test]
fn the_history_is_bounded() {
    let played = play("", &("5\n".repeat(105) + &":undo\n".repeat(105)));
    assert_eq!(played.stdout.matches("Undone.").count(), 100);
}

#[test]
fn a_game_is_saved_and_loaded_by_command() {
    let folder = Folder::new();
    let first = folder.play("", "1\n:save\n1\n:load\n1\n");
    let second = folder.play("", ":load inn.save\n1\n");
    let [_, after_saving, after_loading] = rolls(&first.stdout)[..] else { panic!("{first:?}") };
    assert_eq!(after_saving, after_loading);
    assert_eq!(rolls(&second.stdout), [after_saving]);
}

#[test]
fn a_command_that_fails_leaves_the_game_and_the_files_alone() {
    let folder = Folder::new();
    fs::write(folder.path("notes"), "Dear diary").unwrap();
    let played = folder.play("", ":load\n:load notes\n:save notes\n:save no/where\n9\n");
    for expected in [
        "Cannot load inn.save: ",
        "Cannot load notes: this is not a save",
        "Will not overwrite notes, which is not a save.",
        "Cannot save to no/where: ",
        "The end.",
    ] {
        assert!(played.stdout.contains(expected), "{expected}: {played:?}");
    }
    assert_eq!(folder.read("notes"), "Dear diary");
}
