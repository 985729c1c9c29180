//! Exit statuses, the formats of messages, and the flags that judge them.

use std::io;
use std::process::Stdio;

use serde_json::Value;

use crate::folder::{Folder, Run, finish};

const TWO_MISTAKES: &str = "(set! gold 1)\n(jump_to! nowhere)";
const A_WARNING: &str = "(end!)\nNobody reads this.";

fn category_in(folder: &Folder) -> String {
    let report = folder.fatec("check tale.fate --message-format json").run().out;
    let first: Value = serde_json::from_str(report.lines().next().unwrap()).unwrap();
    first["category"].as_str().unwrap().into()
}

#[test]
fn a_good_story_passes_in_silence() {
    let outcome = Folder::with_story("Hello.").fatec("check tale.fate").run().exits(0).prints("");
    assert_eq!(outcome.err, "");
}

#[test]
fn every_command_refuses_a_bad_story_with_1() {
    let folder = Folder::with_story(TWO_MISTAKES);
    for command in ["check", "emit", "build", "run"] {
        let outcome = folder.fatec(command).arg("tale.fate").run().exits(1).prints("");
        outcome.says("tale.fate:2:").says("(set! gold 1)").says("tale.fate:3:");
    }
}

#[test]
fn bad_usage_exits_with_2() {
    let folder = Folder::with_story("Hello.");
    for arguments in ["", "dance", "check", "check tale.fate --loud", "check tale.fate -te"] {
        folder.fatec(arguments).run().exits(2).prints("");
    }
    folder.fatec("check lost.fate").run().exits(2).says("cannot read `lost.fate`");
    folder.fatec("check .").run().exits(2).says("folder");
    folder.fatec("check tale.fate -se nonsense").run().exits(2).says("no such category");
}

#[test]
fn short_and_json_give_one_line_for_each_mistake() {
    let folder = Folder::with_story(TWO_MISTAKES);
    let short = folder.fatec("check tale.fate --message-format short").run().exits(1).err;
    let places: Vec<_> = short.lines().map(|line| line.split(" error: ").next().unwrap()).collect();
    assert_eq!(places, ["tale.fate:2:7:", "tale.fate:3:11:"]);

    let json = folder.fatec("check tale.fate --message-format json").run().exits(1);
    let objects = json.out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    assert_eq!(objects.filter(|object| object["severity"] == "error").count(), 2);
    assert_eq!(json.err, "");
}

#[test]
fn warnings_can_be_made_errors_tolerated_or_silenced() {
    let folder = Folder::with_story(A_WARNING);
    let category = category_in(&folder);
    let check = |flags: &str| folder.fatec(&format!("check tale.fate {flags}")).run();
    check("").exits(0).says("warning");
    check("-s").exits(1).says("error");
    for flag in ["-te ", "-te=", "--tolerate-error "] {
        check(&format!("--strict {flag}{category}")).exits(0).says("warning");
    }
    for flag in ["-se ", "--silence-error "] {
        assert_eq!(check(&format!("-s {flag}{category}")).exits(0).err, "");
    }
}

#[test]
fn a_type_error_cannot_be_tolerated() {
    let folder = Folder::with_story("(global int gold)\n(set! gold (true))");
    let outcome = folder.fatec("check tale.fate -te").arg(category_in(&folder)).run();
    outcome.exits(1).says("cannot be tolerated");
}

#[test]
fn include_adds_a_folder_to_look_in() {
    let folder = Folder::with_story("(require shared.fate)\n(var gold)");
    folder.story("library/shared.fate", "(global int gold)");
    folder.fatec("check tale.fate").run().exits(1).says("shared.fate");
    folder.fatec("check -i elsewhere --include library tale.fate").run().exits(0);
}

#[test]
fn colour_stays_out_of_pipes_and_yields_to_no_color() {
    let folder = Folder::with_story(TWO_MISTAKES);
    let mut check = folder.fatec("check tale.fate");
    check.run().never_says("\x1b");
    check.env("CLICOLOR_FORCE", "1").run().says("\x1b[");
    check.env("NO_COLOR", "1").run().never_says("\x1b");
}

#[test]
fn closed_streams_are_no_panic() {
    let folder = Folder::with_story("Hello.");
    folder.story("bad.fate", TWO_MISTAKES);
    let closed = || Stdio::from(io::pipe().unwrap().1);
    let cases = [
        ("emit tale.fate", 0),
        ("completions bash", 0),
        ("--help", 0),
        ("check bad.fate", 1),
        ("check bad.fate --message-format json", 1),
    ];
    for (arguments, code) in cases {
        let child = folder.fatec(arguments).stdout(closed()).stderr(closed()).spawn().unwrap();
        finish(child).exits(code);
    }
}

#[test]
fn help_keeps_the_flags_for_checking_apart() {
    let help = Folder::new().fatec("translate --help").run().exits(0).out;
    let (own, checking) = help.split_once("Checking:").unwrap();
    assert!(own.contains("--source-language") && checking.contains("--strict"), "{help}");
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        Folder::new().fatec("completions").arg(shell).run().exits(0).shows("message-format");
    }
}
