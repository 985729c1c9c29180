//! Stories that are played without their game.

use crate::folder::{Folder, Run};

const TALE: &str = "(declare_extra_computation int weather string)
(global int warmth 3)
(define_sequence inn () Warmth is (var warmth).)
(define_sequence smith ((string who) (int price)) (var who) asks (var price).)
(player_choice! (option (Stay) ( Dry. )) (option (Look) It is (weather sea) degrees.))";
const VILLAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/village");

#[test]
fn an_extra_computation_needs_a_stub_only_when_play_reaches_it() {
    let folder = Folder::with_story(TALE);
    let play = |more: &str| folder.fatec(&format!("run tale.fate {more} --transcript"));
    play("--").answering("1\n").exits(0).shows("| Dry.\nend\n");
    play("--").answering("2\n").exits(1).says("tale.fate:6:").says("`weather`").says("--stubs");
    play("-- --give weather=-4").answering("2\n").exits(0).shows("| It is -4 degrees.");
    play("-- --give weather=mild").answering("2\n").exits(1).says("\"mild\" is not of the type");
    folder.story(
        "stubs.fate",
        "(declare_computation twice ((int n)) (* 2 n))
         (declare_computation weather ((string place)) (if_else (= place sea) (twice warmth) 0))",
    );
    play("--stubs stubs.fate --").answering("2\n").exits(0).shows("| It is 6 degrees.");
}

#[test]
fn stubs_are_checked() {
    let folder = Folder::with_story(TALE);
    let stub = "(declare_computation weather ((string _place)) 1)";
    for (stubs, message) in [
        ("(declare_computation weather () 1)", "does not take what `weather` does"),
        ("(declare_computation weather ((string place)) (true))", "int"),
        (&format!("{stub} {stub}"), "has a stub already"),
        ("Some prose.", "can hold only computations"),
    ] {
        folder.story("stubs.fate", stubs);
        let built = folder.fatec("build tale.fate --stubs stubs.fate").run();
        built.exits(1).says("stubs.fate:2:").says(message);
    }
    folder.fatec("run tale.fate --stubs gone.fate").run().exits(2).says("gone.fate");
}

#[test]
fn the_player_starts_at_a_sequence_and_its_recording_keeps_that() {
    let folder = Folder::with_story(TALE);
    let play = |more: &str| folder.fatec(&format!("run tale.fate -- --transcript {more}")).run();
    let options = "--start inn --then smith --give smith.who=Wren --give smith.price=2";
    let played = play(&format!("{options} --record tale.transcript"));
    played.exits(0).prints("| Warmth is 3.\n| Wren asks 2.\nend\n");
    assert!(folder.read("tale.transcript").contains("# --start inn\n# --then smith\n"));
    folder.fatec("test tale.fate").run().exits(0).shows("1 passed");
    play("--start cellar").exits(2).says("no sequence `cellar`");
    play("--start smith").exits(2).says("--give smith.who=VALUE");
}

#[test]
fn the_village_plays_its_transcripts() {
    let stubs = format!("--stubs={VILLAGE}/stubs.fate");
    Folder::new().fatec("test").args([VILLAGE, &stubs]).run().exits(0).shows("2 passed");
}
