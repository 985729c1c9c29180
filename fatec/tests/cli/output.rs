//! `emit`, and where `-o` may write.

use std::fs;

use crate::folder::{Folder, Run};

#[test]
fn emit_gives_one_module_to_a_file_or_to_standard_output() {
    let folder = Folder::with_story("Hello.");
    let printed = folder.fatec("emit tale.fate").run().exits(0).shows("Story").out;
    folder.write("old.rs", "// replaced");
    folder.fatec("emit tale.fate -o old.rs").run().exits(0).prints("");
    assert_eq!(folder.read("old.rs"), printed);
    folder.fatec("emit tale.fate -o .").run().exits(0);
    assert_eq!(folder.read("tale.rs"), printed);
}

#[test]
fn a_source_file_is_never_overwritten() {
    let folder = Folder::with_story("(include parts/part.fate)");
    folder.story("parts/part.fate", "Hello.");
    fs::hard_link(folder.path("parts/part.fate"), folder.path("hard")).unwrap();
    let mut targets = vec!["tale.fate", "./tale.fate", "parts/../parts/part.fate", "hard"];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("tale.fate", folder.path("soft")).unwrap();
        std::os::unix::fs::symlink("parts", folder.path("door")).unwrap();
        targets.extend(["soft", "door/part.fate"]);
    }
    for target in targets {
        let before = folder.read(target);
        for command in ["emit", "build"] {
            let outcome = folder.fatec(command).args(["tale.fate", "-o", target]).run();
            outcome.exits(2).says("a source file of the story");
            assert_eq!(folder.read(target), before);
        }
    }
}

#[cfg(unix)]
#[test]
fn a_story_with_no_extension_is_not_replaced_by_its_executable() {
    let folder = Folder::new();
    folder.story("tale", "Hello.");
    folder.fatec("build tale").run().exits(2).says("a source file of the story");
}

#[test]
fn a_missing_folder_is_reported_before_any_build() {
    let outcome = Folder::with_story("Hello.").fatec("build tale.fate -o lost/tale").run();
    outcome.exits(2).says("its folder does not exist").never_says("Compiling");
}

#[test]
fn no_story_transcript_or_save_is_overwritten() {
    let folder = Folder::with_story("Hello.");
    for (name, text, what) in [
        ("other.txt", ";; Mine.\n(fate_version 1)\n", "a story"),
        ("draft.fate", "To do.", "a story"),
        ("path", "| Hello.\nend\n", "a transcript"),
        ("game", "FATESAVE\x01\0", "a save"),
    ] {
        folder.write(name, text);
        for command in ["emit -o", "build -o", "graph -f dot -o", "explore --lcov"] {
            let outcome = folder.fatec(command).args([name, "tale.fate"]).run();
            outcome.exits(2).says(&format!("would overwrite {what}"));
            assert_eq!(folder.read(name), text);
        }
    }
}

#[cfg(unix)]
#[test]
fn a_file_keeps_its_permissions_and_its_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with_story("Hello.");
    symlink("out", folder.path("link")).unwrap();
    folder.fatec("emit tale.fate -o link").run().exits(0);
    for (command, before, after) in [
        ("emit", 0o600, 0o600),
        ("emit", 0o775, 0o775),
        ("build --debug", 0o744, 0o744),
        ("build --debug", 0o640, 0o750),
    ] {
        fs::set_permissions(folder.path("out"), PermissionsExt::from_mode(before)).unwrap();
        folder.fatec(&format!("{command} tale.fate -o link")).run().exits(0);
        assert_eq!(folder.path("out").metadata().unwrap().permissions().mode() & 0o777, after);
    }
    assert!(folder.path("link").is_symlink());
}
