//! The player as a person meets it.

use std::os::unix::process::ExitStatusExt;
use std::path::Path;

use pty_process::Size;
use pty_process::blocking::Command;

use crate::window::Window;
use crate::{DIALOGUE, Folder, INN};

const SIGINT: i32 = 2;

fn open(columns: u16, arguments: &[&str], variables: &[(&str, &str)]) -> (Window, Folder) {
    play(&INN, columns, arguments, variables)
}

fn play(
    story: &Path,
    columns: u16,
    arguments: &[&str],
    variables: &[(&str, &str)],
) -> (Window, Folder) {
    let folder = Folder::new();
    let command = Command::new(story).args(arguments).current_dir(folder.path(""));
    let command = command.env("TERM", "xterm").env_remove("NO_COLOR");
    (Window::open(columns, command.envs(variables.iter().copied())), folder)
}

#[test]
fn prose_is_wrapped_to_the_window_as_it_is_now() {
    let (mut window, _folder) = open(80, &[], &[("NO_COLOR", "1")]);
    assert!(window.until("> ").ends_with("\nType :help for undo, save, load and quit.\n\n> "));
    window.pty.resize(Size::new(24, 15)).unwrap();
    assert_eq!(
        window.press("4\n").until("1. Roll"),
        "4\n\nA long warning\nhangs by the\ncellar door. 吾\n輩は猫である。\n名前はまだ無\n\
        い。👨‍👩‍👧👨‍👩‍👧👨‍👩‍👧\n\n  1. Roll"
    );
}

#[test]
fn effects_are_styles_unless_the_user_or_the_terminal_declines() {
    let read = |variable| {
        let (mut window, _folder) = open(80, &[], &[variable]);
        window.until("> ") + &window.press("4\n").until("吾輩")
    };
    let styled =
        "A \x1b[1mlong \x1b[0m\x1b[1;31mwarning\x1b[0m hangs by the \x1b[3mcellar door\x1b[0m.";
    assert!(read(("NO_COLOR", "")).contains(styled));
    assert!(!read(("NO_COLOR", "1")).contains('\x1b'));
    assert!(!read(("TERM", "dumb")).contains('\x1b'));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    for mode in ["--width=70", "--transcript", "--json"] {
        let arguments = [mode, "--set", "hero=\x1b]0;title\x07\u{9b}2J\x7f"];
        let shown = open(80, &arguments, &[("NO_COLOR", "1")]).0.until("Leave");
        assert!(shown.contains("]0;title"), "{shown:?}");
        assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
    }
    let (mut window, _folder) = open(80, &[], &[]);
    window.until("> ");
    window.press("2\n").until("Name?");
    assert!(window.press("\x1b[2J\n").until("].").ends_with("Hello, [\\x1b[2J]."));
}

#[test]
fn commands_work_at_a_prompt() {
    let (mut window, _folder) = open(80, &[], &[]);
    window.press("3\n").until("How much?");
    window.press(":save\n").until("Saved to inn.save.");
    window.press(":undo\n").until("Leave");
    window.press(":load\n").until("How much?");
    assert_eq!(window.press(":quit\n").finish().1, Some(0));
}

#[test]
fn ctrl_d_ends_play_on_a_new_line() {
    let (mut window, _folder) = open(80, &[], &[("NO_COLOR", "1")]);
    window.until("> ");
    assert_eq!(window.press("\x04").finish(), ("\r\n".to_owned(), Some(0)));
}

#[test]
fn ctrl_c_leaves_a_plain_terminal_and_whole_files() {
    for (keys, sign) in [("3\n", "How much?"), ("8\n", "And so on.")] {
        let (mut window, folder) = open(80, &["--save", "game", "--record", "recording"], &[]);
        window.until("> ");
        window.press(keys).until(sign);
        let (rest, _) = window.press("\x03").finish();
        // The terminal's own echo of the key may come before the player's last words, or after.
        assert!(rest.trim_end_matches("^C").ends_with("\x1b[0m\r\n"), "{rest:?}");
        assert_eq!(window.child.wait().unwrap().signal(), Some(SIGINT));
        assert_eq!(folder.play("--load game", "").status, Some(0));
        assert!(folder.read("recording").contains("* 9 Leave\n"));
        assert_eq!(folder.names().len(), 2);
    }
}

#[test]
fn a_name_is_bold_and_a_disabled_option_faint() {
    let shown = play(&DIALOGUE, 80, &[], &[]).0.until("Swim");
    assert!(shown.starts_with("\x1b[1mOld "), "{shown:?}");
    assert!(
        shown.contains("\x1b[2m  -  \x1b[0m\x1b[2mPay the whole fare (unavailable)"),
        "{shown:?}"
    );
}
