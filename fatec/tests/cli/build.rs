//! `run` and `build`.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::process::Command;

use crate::folder::{Folder, Run, finish};

pub const PLAY: &str = "run tale.fate -- --transcript --seed 1";
const DOOR: &str = "(player_choice! (option (Knock) Nobody answers.) (option (Leave) (end!)))";
const KNOCKING: &str = "* 1 Knock\n* 2 Leave\n> 1\n| Nobody answers.\nend\n";

#[test]
fn standard_output_belongs_to_the_story() {
    let folder = Folder::with_story(&format!("{DOOR}\n(end!)\nNobody reads this."));
    folder.fatec(PLAY).answering("1\n").exits(0).prints(KNOCKING).says("warning");
    let as_json = "run tale.fate --message-format json -- --transcript";
    folder.fatec(as_json).answering("1\n").exits(0).prints(KNOCKING).says("\"warning\"");
}

#[test]
fn the_players_exit_status_comes_through() {
    let folder = Folder::with_story("(global int zero 0)\n(/ 1 zero)");
    folder.fatec(PLAY).run().exits(1).prints("error\n").says("tale.fate:3:1");
    folder.fatec("run tale.fate -- -te").run().exits(2).never_says("tolerate");
}

#[test]
fn an_edit_to_prose_calls_no_compiler() {
    let folder = Folder::with_story("(global int zero 0)\nOne word.\n(set! zero (/ 1 zero))");
    folder.fatec(PLAY).run().prints("| One word.\nerror\n").says("tale.fate:4:");
    folder.fatec(PLAY).env("PATH", "").run().prints("| One word.\nerror\n");

    folder.story("tale.fate", "(global int zero 0)\nSeveral\nnew words.\n(set! zero (/ 1 zero))");
    let outcome = folder.fatec(PLAY).env("PATH", "").run();
    outcome.prints("| Several new words.\nerror\n").says("tale.fate:5:");
}

#[test]
fn a_built_story_needs_nothing_beside_it() {
    for flag in ["", "--debug"] {
        let folder = Folder::with_story(DOOR);
        folder.fatec(&format!("build tale.fate {flag}")).run().exits(0).prints("").says("Built");
        fs::remove_file(folder.path("tale.fate")).unwrap();
        let mut built = Command::new(folder.path(&format!("tale{EXE_SUFFIX}")));
        built.env_clear().arg("--transcript").answering("1\n").exits(0).prints(KNOCKING);
    }
}

#[cfg(unix)]
#[test]
fn names_of_files_never_alter_the_build() {
    let folder = Folder::new();
    for name in ["a \"b\"\n[package] é\\{}*", "fate-runtime", "1"] {
        let story = format!("{name}.fate");
        folder.story(&story, "Hello.");
        folder.fatec("build --debug").arg(&story).run().exits(0);
        Command::new(folder.path(name)).arg("--transcript").run().prints("| Hello.\nend\n");
    }
}

#[test]
fn runs_at_once_each_play_their_own_story() {
    // New logic each time, or an earlier run of this test would have left nothing to build.
    let base = std::process::id();
    let stories = [base, base + 1].map(|n| (n, Folder::with_story(&format!("(+ {n} (rand 0 0))"))));
    let twice = stories.iter().chain(&stories);
    let runs: Vec<_> = twice.map(|(number, folder)| (number, folder.fatec(PLAY).start())).collect();
    for (number, run) in runs {
        finish(run).exits(0).prints(&format!("| {number}\nend\n"));
    }
}
