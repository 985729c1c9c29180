//! `test` and `new`.

use crate::folder::{Folder, Run};

const DOOR: &str = "(external string name)
(player_choice! (option (Knock) Go away, (var name)) (option (Roll) (rand 1 1000000)))";
const OPTIONS: &str = "* 1 Knock\n* 2 Roll\n";

#[test]
fn a_new_story_passes_its_test_and_builds_beside_itself() {
    let folder = Folder::new();
    folder.fatec("new tale").run().exits(0).says("fatec run tale");
    assert_eq!(folder.fatec("check --strict tale/tale.fate").run().exits(0).err, "");
    folder.fatec("test").run().exits(0).shows("1 passed, 0 failed");
    folder.fatec("build --debug tale/tale.fate").run().exits(0).says("Built tale");
}

#[test]
fn new_overwrites_nothing() {
    let folder = Folder::new();
    folder.write("tale/tale.transcript", "Mine.");
    folder.fatec("new tale").run().exits(2).says("already exists");
    assert_eq!(folder.read("tale/tale.transcript"), "Mine.");
    assert!(!folder.path("tale/tale.fate").exists());
    folder.fatec("new ..").run().exits(2);
    folder.fatec("new short.fate").run().exits(0);
    assert!(folder.path("short.transcript").exists());
}

#[test]
fn a_transcript_carries_its_seed_and_externals_and_may_stop_early() {
    let folder = Folder::with_story(DOOR);
    let roll =
        |seed| folder.fatec("run tale.fate -- --transcript --seed").arg(seed).answering("2\n");
    assert_ne!(roll("1").out, roll("7").out);
    folder.write("tale.transcript", &roll("1").out);
    folder.write("tale.seven.transcript", &format!("# A comment.\n# seed 7\n{}", roll("7").out));
    folder.write("tale.open.transcript", &format!("\u{feff}{}", OPTIONS.replace('\n', "\r\n")));
    let named = format!("# set name=Old Tom\n{OPTIONS}> 1\n| Go away, Old Tom\nend");
    folder.write("tale.named.transcript", &named);
    folder.fatec("test tale.fate").run().exits(0).shows("4 passed, 0 failed");
    folder.fatec("test tale.open.transcript").run().exits(0).shows("1 passed, 0 failed");

    folder.write("tale.transcript", "# set nobody=1\n");
    folder.fatec("test tale.transcript --bless").run().exits(1).shows("nobody");
    assert_eq!(folder.read("tale.transcript"), "# set nobody=1\n");
}

#[test]
fn whatever_the_player_records_is_replayed() {
    let folder = Folder::with_story(
        "(external string name)\n(while (true)\n\
         (player_choice! (option (Roll) (visits tally) (rand 1 1000000) (var name))) (visit! tally))\n\
         (define_sequence tally () Again.)",
    );
    let play = |arguments: &str, name: &str, answers| {
        let mut player = folder.fatec(&format!("run tale.fate -- {arguments} --set"));
        player.arg(format!("name={name}")).answering(answers).exits(0)
    };
    play("--save old --record tale.odd.transcript", " a=\\n\\\n{b}\r", "1\nno\n1\n1\n:undo\n");
    play("--load old --record tale.resumed.transcript", "Tom", "1\n");
    play("--record tale.loaded.transcript", "Ada", "1\n:load old\n1\n");
    assert!(folder.read("tale.odd.transcript").contains(r"# set name= a=\\n\\\n{b}\r"));
    for name in ["tale.resumed.transcript", "tale.loaded.transcript"] {
        assert!(folder.read(name).contains("\n# load "));
    }
    std::fs::remove_file(folder.path("old")).unwrap();
    folder.fatec("test").run().exits(0).shows("3 passed, 0 failed");

    for (header, reason) in [("# load 0g\n", "# load HEX"), ("# load 00\n", "cannot load")] {
        folder.write("tale.transcript", header);
        folder.fatec("test tale.transcript --bless").run().exits(1).shows(reason);
        assert_eq!(folder.read("tale.transcript"), header);
    }
}

#[test]
fn a_difference_is_shown_and_can_be_blessed() {
    let folder = Folder::with_story(DOOR);
    folder.write("tale.transcript", &format!("# set name=Tom\n{OPTIONS}> 1\n| Come in\nend\n"));
    let outcome = folder.fatec("test tale.fate").run().exits(1).shows("FAILED  tale.transcript");
    outcome.shows("      5 - | Come in\n        + | Go away, Tom\n");
    folder.fatec("test tale.fate --bless").run().exits(0).shows("1 blessed");
    let blessed = format!("# set name=Tom\n{OPTIONS}> 1\n| Go away, Tom\nend\n");
    assert_eq!(folder.read("tale.transcript"), blessed);
}

#[test]
fn bless_starts_a_transcript_for_a_story_that_has_none() {
    let folder = Folder::with_story(DOOR);
    folder.fatec("test .").run().exits(1).says("no story with a transcript");
    folder.fatec("test tale.fate").run().exits(1).shows("no transcript");
    folder.fatec("test tale.fate --bless").run().exits(0);
    assert_eq!(folder.read("tale.transcript"), OPTIONS);
    folder.fatec("test lost.fate").run().exits(2);
}

#[test]
fn bad_and_endless_stories_leave_the_rest_to_run() {
    let folder = Folder::new();
    let stories = [
        ("a", "Hello.", "| Hello.\nend\n"),
        ("a.b", "Not a path of a.", "| Not a path of a.\nend\n"),
        ("deep/fault", "(global int zero 0) (/ 1 zero)", "error\n"),
        ("bad", "(jump_to! nowhere)", "end\n"),
        ("chatty", "(while (true) Again.)", "| Again.\nend\n"),
    ];
    for (name, story, transcript) in stories {
        folder.story(&format!("{name}.fate"), story);
        folder.write(&format!("{name}.transcript"), transcript);
    }
    folder.write("part.fate", "(A file with no transcript is not looked at.");
    folder.write("orphan.transcript", "end\n");
    let outcome = folder.fatec("test .").run().exits(1).shows("3 passed, 3 failed").says("nowhere");
    outcome.shows("FAILED  bad.fate").shows("FAILED  orphan").shows("far past its transcript");
}

#[test]
fn a_story_that_never_pauses_is_stopped() {
    let folder = Folder::with_story("(global int n)\n(while (true) (set! n (- 1 n)))");
    folder.write("tale.transcript", "end\n");
    folder.fatec("test --bless --timeout 1").run().exits(1).shows("never pauses");
    assert_eq!(folder.read("tale.transcript"), "end\n");
}
