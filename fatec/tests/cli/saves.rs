//! `show-save` and `check-saves`.

use std::fs;

use crate::folder::{Folder, Run};

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/saves/samples");

const RELEASED: &str = "(global int gold 3)
(define_sequence docks ()
   (player_choice!
      (option ( Fight ) Steel rings.)
      (option ( Flee ) You run with (var gold) gold.)
   )
)
(visit! docks)";

fn patched(story: &str) -> Folder {
    let folder = Folder::with_story(RELEASED);
    folder.story("new.fate", story);
    folder
}

#[test]
fn a_save_is_shown_and_a_bad_one_is_refused() {
    let (folder, save) =
        (Folder::new(), fs::read(format!("{SAMPLES}/nested-choice.save")).unwrap());
    fs::write(folder.path("whole"), &save).unwrap();
    fs::write(folder.path("half"), &save[..save.len() / 2]).unwrap();
    folder.write("prose", "Dear diary,");
    let shown = fs::read_to_string(format!("{SAMPLES}/nested-choice.txt")).unwrap();
    folder.fatec("show-save whole").run().exits(0).prints(&shown);
    folder.fatec("show-save half").run().exits(1).says("the save is truncated");
    folder.fatec("show-save prose").run().exits(1).says("not a save");
    folder.fatec("show-save nothing").run().exits(2).says("cannot read `nothing`");
}

#[test]
fn a_harmless_patch_passes() {
    let story = RELEASED.replace("Fight", "Draw").replace("docks", "harbour");
    let folder = patched(&format!("{story} (declare_rename sequence docks harbour)"));
    let outcome = folder.fatec("check-saves tale.fate new.fate").run().exits(0);
    assert_eq!(outcome.err, "Found 8 of the old version's 8 places in the new one.\n");
}

#[test]
fn each_lost_place_is_reported_at_its_old_line() {
    let folder = patched(&RELEASED.replace("(option ( Fight ) Steel rings.)", ""));
    let outcome = folder.fatec("check-saves tale.fate new.fate --message-format short").run();
    assert_eq!(
        outcome.exits(1).err,
        "tale.fate:5:7: error: a save made as this option is chosen does not resume: the option is gone\n\
         tale.fate:5:25: error: a save made here does not resume: the option around the paragraph is gone\n"
    );
}

#[test]
fn changes_to_declarations_are_reported() {
    let check = |story: String, options: &str| {
        patched(&story).fatec(&format!("check-saves tale.fate new.fate {options}")).run()
    };
    check(RELEASED.replace("int gold 3", "float gold 3.0"), "")
        .exits(1)
        .says("no save loads: global `gold` was of type `int` and is now of type `float`");
    check(RELEASED.replace("docks", "harbour"), "")
        .exits(1)
        .says("the story needs `(declare_rename sequence docks harbour)`");
    let renamed = || RELEASED.replace("gold", "coins");
    check(renamed(), "").exits(0).says("global `gold` is gone: saves drop its value");
    check(renamed(), "--strict").exits(1);
    check("(visit! nowhere)".into(), "").exits(1).says("new.fate");
}

#[test]
fn a_vary_that_is_never_evaluated_is_no_loss() {
    let story = "(+ 1 (cond ((= (rand 1 2) 1) 2) ((= (text a) (vary cycle a b)) 3)))";
    Folder::with_story(story).fatec("check-saves --strict tale.fate tale.fate").run().exits(0);
}
