use std::fs;

use crate::{Folder, rolls};

/// Plays the recording in `folder` as its lines say, checks that it holds, and returns its answers.
fn replay(folder: &Folder) -> String {
    let recording = folder.read("recording");
    let mut arguments = String::from("--transcript");
    let (mut answers, mut events) = (String::new(), String::new());
    for line in recording.lines() {
        if let Some(hex) = line.strip_prefix("# load ") {
            let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
            let save: Vec<u8> = (0..hex.len()).step_by(2).map(byte).collect();
            fs::write(folder.path("quoted"), save).unwrap();
            arguments += " --load quoted";
        } else if let Some(option) = line.strip_prefix("# ") {
            arguments += &format!(" --{option}");
        } else {
            events += &format!("{line}\n");
            answers.extend(line.strip_prefix("> ").map(|answer| format!("{answer}\n")));
        }
    }
    assert!(recording.starts_with("# seed "), "{recording}");
    assert_eq!(folder.play(&arguments, &answers).stdout, events);
    answers.trim_end().replace('\n', " ")
}

#[test]
fn a_recording_has_the_drawn_seed_and_only_the_answers_that_counted() {
    let folder = Folder::new();
    let played = folder.play("--record recording --set gold=4", "1\nx\n:help\n 02\n::a\n9\n");
    assert_eq!(replay(&folder), "1 2 :a 9");
    let recording = folder.read("recording");
    assert_eq!(recording.lines().nth(1), Some("# set gold=4"));
    assert_eq!(rolls(&recording), rolls(&played.stdout));
}

#[test]
fn every_way_to_stop_replays() {
    for (mode, input, answers) in [
        ("--transcript", "1\n6\n", "1 6"),
        ("--width 9", "1\n3\n:quit\n", "1 3"),
        ("--json", "{\"choose\": 3}\n{\"answer\": 2}\n", "3 2"),
    ] {
        let folder = Folder::new();
        folder.play(&format!("{mode} --record recording"), input);
        assert_eq!(replay(&folder), answers);
    }
}

#[test]
fn undo_and_load_leave_the_path_that_leads_to_the_last_state() {
    for (input, answers) in [
        ("1 4 3 :undo :undo 5", "1 5"),
        ("1 :save 4 4 :load 5", "1 5"),
        ("1 4 :save :undo :undo 5 :load 1", "1 4 1"),
        ("1 :save 4 4 :load 5 :undo :undo :undo 1", "1 4 1"),
    ] {
        let folder = Folder::new();
        folder.play("--record recording", &input.replace(' ', "\n"));
        assert_eq!(replay(&folder), answers, "{input}");
    }
}

#[test]
fn a_save_from_another_run_is_quoted() {
    let folder = Folder::new();
    folder.play("--save game", "1\n3\n");
    folder.play("--load game --set hero=Ada --record recording", "5\n1\n");
    assert_eq!(replay(&folder), "5 1");
    folder.play("--record recording", "4\n:load game\n6\n1\n");
    assert_eq!(replay(&folder), "6 1");
}

#[test]
fn a_file_that_cannot_be_made_is_refused_before_play() {
    let played = Folder::new().play("--record no/where", "");
    assert!(played.stderr.starts_with("error: cannot record to no/where: "), "{played:?}");
    assert_eq!((&*played.stdout, played.status), ("", Some(1)));
}
