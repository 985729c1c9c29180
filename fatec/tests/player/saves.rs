use std::fs;
use std::io::{BufRead, BufReader, Write};

use crate::{Folder, HALL, INN, rolls};

#[test]
fn a_load_shows_the_open_question_and_goes_on_as_if_nothing_had_stopped() {
    let folder = Folder::new();
    let whole = folder.play("--transcript --seed 3", "1\n3\n5\n1\n");
    let before = folder.play("--transcript --seed 3 --save game", "1\n3\n");
    let after = folder.play("--transcript --load game --save game", "5\n1\n");
    let rest = after.stdout.strip_prefix("? int 1 10 | How much?\n").unwrap();
    assert_eq!(before.stdout + rest, whole.stdout);
    assert_eq!(folder.play("--transcript --load game", "").stdout, HALL);
    assert_eq!(folder.names(), ["game"]);
}

#[test]
fn a_setting_overrides_the_save() {
    let folder = Folder::new();
    folder.play("--set gold=1 --set hero=Ada --save game", "");
    let played = folder.play("--json --load game --set gold=2", "{\"globals\": true}\n");
    assert!(played.stdout.contains(r#""hero":"Ada","gold":2"#), "{played:?}");
}

#[test]
fn a_refused_save_is_explained_and_left_alone() {
    let folder = Folder::new();
    folder.play("--save game", "");
    let save = fs::read(folder.path("game")).unwrap();
    let mut damaged = save.clone();
    damaged[save.len() / 2] ^= 1;
    for (bytes, cause) in [
        (&save[..save.len() / 2], "truncated"),
        (&damaged, "damaged"),
        (b"Dear diary", "not a save"),
    ] {
        fs::write(folder.path("game"), bytes).unwrap();
        let played = folder.play("--transcript --load game --save game", "1\n");
        assert!(played.stderr.starts_with("error: cannot load game: "), "{played:?}");
        assert!(played.stderr.contains(cause), "{played:?}");
        assert_eq!((&*played.stdout, played.status), ("", Some(1)));
        assert_eq!(fs::read(folder.path("game")).unwrap(), bytes);
    }
    assert_eq!(folder.play("--load missing", "").status, Some(1));
}

#[test]
fn a_kill_at_any_moment_leaves_a_save_that_loads() {
    let folder = Folder::new();
    let answers = "1\n".repeat(200);
    let whole = folder.play("--transcript --seed 1", &format!("{answers}1\n")).stdout;
    for lines in (10..200).step_by(13) {
        let arguments = ["--transcript", "--seed", "1", "--save", "game"];
        let mut child = folder.command(&*INN).args(arguments).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(answers.as_bytes()).unwrap();
        BufReader::new(child.stdout.as_mut().unwrap()).lines().take(lines).for_each(drop);
        child.kill().unwrap();
        child.wait().unwrap();

        let resumed = folder.play("--transcript --load game", "1\n");
        let is_on_the_path = matches!(rolls(&resumed.stdout)[..], [roll] if whole.contains(roll));
        assert!(is_on_the_path, "{resumed:?}");
    }
    fs::write(folder.path(".game.draft-1"), "FATE").unwrap();
    folder.play("--load game --save game", "");
    assert_eq!(folder.names(), ["game"]);
}

#[cfg(unix)]
#[test]
fn a_full_disk_keeps_the_previous_save_and_the_game_in_hand() {
    let folder = Folder::new();
    folder.play("--save game", "");
    let previous = fs::read(folder.path("game")).unwrap();
    let arguments = format!("--transcript --save game --set hero={}", "x".repeat(5000));
    let played = folder.play_limited("-f 1", &arguments, "1\n1\n9\n");
    assert_eq!(played.stderr, "error: cannot save to game: file too large\n");
    assert!(played.stdout.ends_with("end\n") && played.status == Some(1), "{played:?}");
    assert_eq!(fs::read(folder.path("game")).unwrap(), previous);
    assert_eq!(folder.names(), ["game"]);
}

#[cfg(unix)]
#[test]
fn a_save_keeps_its_link_and_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    folder.play("--save game", "");
    fs::set_permissions(folder.path("game"), fs::Permissions::from_mode(0o600)).unwrap();
    symlink("game", folder.path("link")).unwrap();
    folder.play("--save link", "3\n");
    assert_eq!(folder.play("--transcript --load game", "").stdout, "? int 1 10 | How much?\n");
    assert_eq!(folder.path("game").metadata().unwrap().permissions().mode() & 0o777, 0o600);
}
