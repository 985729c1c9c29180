//! `fatec run --watch`, with a writer at the terminal and in the editor.

use std::fs;
use std::path::Path;

use pty_process::blocking::Command;

use crate::Folder;
use crate::window::Window;

const MAIN: &str = "(fate_version 2)
(require scenes/quay.fate)
The road ends, at milestone (rand 1 1000000).
(player_choice!
   (option (Turn back) (end!))
   (option (Go down) (jump_to! quay))
)";
const QUAY: &str = "(fate_version 2)
(global int coins 5)
(define_sequence quay ()
   A ferry waits.
   (player_choice!
      (option (Swim) Too cold.)
      (option (Pay the fare) (set! coins (- coins 2)) You have (var coins) left.)
   )
   (player_choice! (option (Land) The far bank.))
)";

struct Desk {
    window: Window,
    folder: Folder,
}

impl Desk {
    fn open(quay: &str, arguments: &[&str]) -> Self {
        let folder = Folder::new();
        fs::create_dir(folder.path("scenes")).unwrap();
        fs::write(folder.path("main.fate"), MAIN).unwrap();
        fs::write(folder.path("scenes/quay.fate"), quay).unwrap();
        let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("fatec-cache");
        let fatec = Command::new(env!("CARGO_BIN_EXE_fatec")).current_dir(folder.path(""));
        let fatec = fatec.args(["run", "--watch", "main.fate", "--"]).args(arguments);
        let window = Window::open(100, fatec.env("FATEC_CACHE_DIR", cache).env("NO_COLOR", "1"));
        Self { window, folder }
    }

    /// Saves as Vim and many others do: a new file takes the old one's name.
    fn edit(&mut self, name: &str, old: &str, new: &str) -> &mut Window {
        let text = self.folder.read(name);
        assert!(text.contains(old), "{old}");
        let draft = self.folder.path(&format!("{name}~"));
        fs::write(&draft, text.replace(old, new)).unwrap();
        fs::rename(draft, self.folder.path(name)).unwrap();
        &mut self.window
    }

    fn answer(&mut self, line: &str) -> String {
        self.window.press(&format!("{line}\n")).until("\n> ")
    }
}

#[track_caller]
fn shows(screen: String, parts: &[&str]) -> String {
    let mut rest = &*screen;
    for part in parts {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("no {part:?} in:\n{screen}")).1;
    }
    screen
}

#[test]
fn play_goes_on_through_edits_to_prose_and_logic_and_a_mistake() {
    let (mut desk, quay) = (Desk::open(QUAY, &[]), "scenes/quay.fate");
    let first = desk.window.until("\n> ");
    let milestone = first.split("milestone").nth(1).unwrap().lines().next().unwrap();
    let screen = desk.edit("main.fate", "road", "lane").until("\n> ");
    shows(screen, &["Reloaded from the start", "The lane ends", milestone]);
    desk.answer("2");
    shows(desk.answer("2"), &["You have 3 left."]);

    let screen = desk.edit(quay, "You have", "Your purse has").until("\n> ");
    let screen =
        shows(screen, &["Reloaded after \"Pay the fare\"", "Your purse has 3 left.", "1. Land"]);
    assert!(!screen.contains("A ferry waits"), "{screen}");

    // Written in place this time. The option moves, and its first instruction changes.
    let edited = desk
        .folder
        .read(quay)
        .replace("(option (Swim) Too cold.)", "")
        .replace("coins 2", "coins 4");
    fs::write(desk.folder.path(quay), edited).unwrap();
    shows(
        desk.window.until("\n> "),
        &["Reloaded after \"Pay the fare\"", "Your purse has 1 left."],
    );

    let screen = desk.edit(quay, "(var coins)", "(var coisn)").until("still in play");
    shows(screen, &["unknown variable `coisn`"]);
    shows(desk.answer("1"), &["The far bank.", "The end."]);
    shows(desk.answer("1"), &["The story has stopped"]);
    let screen = desk.edit(quay, "(var coisn)", "(var coins)").until("\n> ");
    shows(screen, &["Reloaded after \"Land\"", "The far bank.", "The end."]);

    // Undo goes back through answers that earlier versions took.
    shows(desk.answer(":undo"), &["1. Land"]);
    shows(desk.answer(":undo"), &["1. Pay the fare"]);
    shows(desk.answer(":undo"), &["2. Go down"]);
    shows(desk.answer(":undo"), &["nothing to undo"]);
    assert_eq!(desk.window.press(":quit\n").finish().1, Some(0));
}

#[test]
fn when_the_place_is_gone_the_answers_are_replayed_as_far_as_they_go() {
    let (mut desk, quay) = (Desk::open(QUAY, &["--seed", "4"]), "scenes/quay.fate");
    desk.window.until("\n> ");
    for answer in ["2", "2", "1"] {
        desk.answer(answer);
    }
    let (land, wrapped) = (
        "(player_choice! (option (Land) The far bank.))",
        "(if (> coins 0) (player_choice! (option (Stay) No.) (option (Land) The far bank.)))",
    );
    let screen = desk.edit(quay, land, wrapped).until("\n> ");
    shows(screen, &["the place is gone", "Replayed 3 of 3 answers", "The far bank.", "The end."]);

    let screen = desk.edit(quay, wrapped, "It sinks. (/ 1 (- coins 3))").until("\n> ");
    shows(
        screen,
        &[
            "Replayed 2 of 3 answers",
            "chooses \"Land\", but",
            "You have 3 left.",
            "error: ",
            "zero",
        ],
    );

    let fare = "(option (Pay the fare) (set! coins (- coins 2)) You have (var coins) left.)";
    let screen = desk.edit(quay, fare, "").until("\n> ");
    shows(screen, &["at the last question", "chooses \"Pay the fare\", but", "1. Swim"]);
    assert_eq!(desk.window.press("\x04").finish().1, Some(0));
}

#[test]
fn play_can_start_at_a_sequence() {
    for (arguments, report) in
        [("--start=quay", "Reloaded after"), ("--start quay --then quay", "Replayed 1 of 1")]
    {
        let mut desk = Desk::open(QUAY, &arguments.split(' ').collect::<Vec<_>>());
        shows(desk.window.until("\n> "), &["A ferry waits."]);
        desk.answer("2");
        let screen = desk.edit("scenes/quay.fate", "You have", "There are").until("\n> ");
        shows(screen, &[report, "There are 3 left.", "1. Land"]);
    }
}

#[test]
fn translations_are_watched_too() {
    let (mut desk, catalogue) = (Desk::open(QUAY, &[]), "main.pl.po");
    desk.window.until("\n> ");
    desk.answer("2");
    let mut fatec = std::process::Command::new(env!("CARGO_BIN_EXE_fatec"));
    fatec.args(["translate", "main.fate", "pl"]).current_dir(desk.folder.path(""));
    assert!(fatec.output().unwrap().status.success());
    desk.window.until("\n> ");
    desk.answer(":lang pl");
    let empty = "A ferry waits.\"\nmsgstr \"";
    desk.edit(catalogue, empty, &format!("{empty}Prom czeka.")).until("Prom czeka.");
}

#[test]
fn a_story_that_starts_with_a_mistake_is_waited_for() {
    let mut desk = Desk::open("(fate_version 2) (require new/quay.fate)", &[]);
    shows(desk.window.until("Ctrl-C stops"), &["cannot find the file `new/quay.fate`"]);
    fs::create_dir(desk.folder.path("scenes/new")).unwrap();
    fs::write(desk.folder.path("scenes/new/quay.fate"), QUAY).unwrap();
    shows(desk.window.until("\n> "), &["The road ends"]);
    assert!(matches!(desk.window.press("\x03").finish().1, None | Some(130)));

    let (screen, code) = Desk::open(QUAY, &["--json"]).window.finish();
    assert_eq!(code, Some(2));
    shows(screen, &["--watch cannot be used with"]);
}
