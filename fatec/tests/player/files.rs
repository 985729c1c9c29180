//! What `--record` and the ways to save may replace.

use std::fs;

use crate::Folder;

const STORY: &str = "(fate_version 1)\nHello.\n";

#[track_caller]
fn assert_refused(folder: &Folder, arguments: &str, reason: &str, status: i32) {
    let played = folder.play(arguments, "1\n");
    assert!(played.stderr.contains(reason), "{arguments}: {played:?}");
    assert_eq!((&*played.stdout, played.status), ("", Some(status)), "{arguments}");
}

#[test]
fn another_kind_of_file_is_refused_before_play_by_any_name() {
    let folder = Folder::new();
    fs::write(folder.path("tale"), "").unwrap();
    fs::hard_link(folder.path("tale"), folder.path("hard")).unwrap();
    let mut names = vec!["tale", "./hard"];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("tale", folder.path("soft")).unwrap();
        names.push("soft");
    }
    for opening in ["", "# seed 1\n", "| "] {
        let story = format!("{opening}{STORY}");
        fs::write(folder.path("tale"), &story).unwrap();
        for name in &names {
            assert_refused(&folder, &format!("--record {name}"), "not a transcript", 1);
            assert_refused(&folder, &format!("--record new --save {name}"), "not a save", 1);
            let typed = folder.play("", &format!(":save {name}\n"));
            let sent = folder.play("--json", &format!("{{\"save\": \"{name}\"}}\n"));
            assert!(typed.stdout.contains("not a save") && sent.stdout.contains("not a save"));
            assert_eq!(folder.read(name), story);
        }
    }
    assert!(!folder.path("new").exists());
    assert_refused(&folder, "--save .", "not a save", 1);
}

#[test]
fn each_replaces_its_own_kind_or_an_empty_file() {
    let folder = Folder::new();
    for name in ["game", "path"] {
        fs::write(folder.path(name), "").unwrap();
    }
    for answers in ["1\n", "3\n"] {
        assert_eq!(folder.play("--save game --record path", answers).status, Some(0));
    }
    let recording = folder.read("path");
    assert!(recording.ends_with("How much?\n"), "{recording}");
    assert_refused(&folder, "--save path", "not a save", 1);
    assert_refused(&folder, "--record game", "not a transcript", 1);

    let utf16 = format!("\u{feff}{recording}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for edited in [utf16, recording.replace('\n', " \r").into_bytes()] {
        fs::write(folder.path("path"), edited).unwrap();
        assert_eq!(folder.play("--record path", "").status, Some(0));
    }
    assert!(folder.play("--record path", ":save path\n").stdout.contains("not a save"));
}

#[cfg(unix)]
#[test]
fn a_recording_and_a_save_never_share_a_file() {
    use std::os::unix::fs::symlink;

    let folder = Folder::new();
    symlink("unmade", folder.path("link")).unwrap();
    symlink(".", folder.path("here")).unwrap();
    fs::write(folder.path("empty"), "").unwrap();
    fs::hard_link(folder.path("empty"), folder.path("hard")).unwrap();
    for (record, save) in [("unmade", "here/unmade"), ("link", "unmade"), ("empty", "hard")] {
        for flag in ["--save", "--load"] {
            assert_refused(&folder, &format!("--record {record} {flag} {save}"), "overwrite", 2);
        }
    }
    assert!(!folder.path("unmade").exists());

    folder.play("--save link", "");
    assert!(folder.path("link").is_symlink() && folder.path("unmade").is_file());
}

#[cfg(unix)]
#[test]
fn devices_and_pipes_are_written_to_and_what_cannot_be_read_is_not() {
    let folder = Folder::new();
    let played = folder.play("--seed 4 --record /dev/stderr --save /dev/null", "9\n");
    assert!(played.stderr.starts_with("# seed 4\n") && played.stderr.ends_with("> 9\nend\n"));
    assert_eq!(played.status, Some(0));

    // Unlike a file with no permissions, this is unreadable to root too.
    std::os::unix::fs::symlink("circle", folder.path("circle")).unwrap();
    assert_refused(&folder, "--save circle", "cannot save to circle", 1);
    assert!(folder.path("circle").is_symlink());
}
