//! What `build --target web` refuses before it compiles. `.ci/web` plays the pages.

use crate::folder::{Folder, Run};

#[test]
fn the_flags_of_a_page_need_its_target() {
    let folder = Folder::with_story("Hello.\n(end!)");
    for flag in ["--title", "--id", "--style", "--script"] {
        let outcome = folder.fatec(&format!("build tale.fate {flag} x")).run();
        outcome.exits(2).says(&format!("`{flag}` needs `--target web`"));
    }
}

#[test]
fn a_style_sheet_must_be_there_and_be_text() {
    let folder = Folder::with_story("Hello.\n(end!)");
    let build = "build tale.fate --target web --style look.css";
    folder.fatec(build).run().exits(2).says("cannot read `look.css`");
    folder.write("look.css", "%PDF-1.7");
    folder.fatec(build).run().exits(2).says("`look.css` is a formatted document");
}

#[test]
fn a_page_replaces_none_of_its_parts() {
    let folder = Folder::with_story("Hello.\n(end!)");
    folder.write("sound.js", "// Mine.");
    let outcome =
        folder.fatec("build tale.fate --target web --script sound.js -o ./sound.js").run();
    outcome.exits(2).says("would overwrite `sound.js`, a part of the page");
    assert_eq!(folder.read("sound.js"), "// Mine.");
    folder.fatec("build tale.fate --target web -o tale.fate").run().exits(2).says("a source file");
}
