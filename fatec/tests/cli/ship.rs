//! `build` and `emit` for other people's machines.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::folder::{Folder, Run};

const MAIN: &str = "(fate_version 1)\n(require parts/sum.fate)\n(require far.fate)\n(visit! sum)\n";
const SUM: &str = "(fate_version 1)\n(define_sequence sum () (visit! divide 0))\n";
const FAR: &str = "(fate_version 1)\n(define_sequence divide ((int n)) (/ 1 n))\n";

/// The story is in `story`, and the library that it needs in `library`.
fn project(story: &str, library: &str, line_end: &str) -> Folder {
    let folder = Folder::new();
    let files =
        [(story, "tale.fate", MAIN), (story, "parts/sum.fate", SUM), (library, "far.fate", FAR)];
    for (place, name, text) in files {
        folder.write(&format!("{place}/{name}"), &text.replace('\n', line_end));
    }
    folder
}

fn made(folder: &Folder, arguments: &str, story: &Path, library: &Path) -> Vec<u8> {
    let mut command = folder.fatec(arguments);
    command.args(["-o", "made.exe"]).arg(story).arg("-i").arg(library).run().exits(0);
    fs::read(folder.path("made.exe")).unwrap()
}

fn host() -> String {
    Command::new("rustc").args(["--print", "host-tuple"]).run().exits(0).out.trim().into()
}

fn linker_variable() -> String {
    format!("CARGO_TARGET_{}_LINKER", host().to_uppercase().replace('-', "_"))
}

#[test]
fn a_story_gives_the_same_from_any_folder() {
    let (here, there) = (project("story", "library", "\n"), project("a/b", "c", "\r\n"));
    for command in ["emit", "build"] {
        let first = made(&here, command, "story/tale.fate".as_ref(), "library".as_ref());
        let second = made(&there, command, &there.path("a/b/tale.fate"), &there.path("c"));
        assert!(first == second, "`{command}` differs");
    }
    let outcome = Command::new(there.path("made.exe")).run().exits(1);
    outcome.says(".../far.fate:2:").says(" parts/sum.fate:2:").says(" tale.fate:4:");
}

#[test]
fn an_executable_holds_no_path_of_its_author() {
    let folder = project("story", "library", "\n");
    let sysroot = Command::new("rustc").args(["--print", "sysroot"]).run().exits(0).out;
    for command in ["build", "build --debug"] {
        let bytes =
            made(&folder, command, &folder.path("story/tale.fate"), &folder.path("library"));
        let text = String::from_utf8_lossy(&bytes);
        let downloads = ["", "registry", "src"].join(std::path::MAIN_SEPARATOR_STR);
        for path in [env!("CARGO_TARGET_TMPDIR"), sysroot.trim(), &downloads] {
            assert!(!text.contains(path), "`{command}` left {path}");
        }
    }
}

#[test]
fn a_target_that_cannot_be_built_gets_one_plain_message() {
    let folder = Folder::with_story("Hello.");
    for (target, code, message) in [
        ("windows", 2, "Rust has no target `windows`"),
        ("../own.json", 2, "such as x86_64-pc-windows-gnu"),
        ("wasm32-unknown-unknown", 2, "`--target web`"),
        ("sparc64-unknown-netbsd", 1, "`rustup target add sparc64-unknown-netbsd`"),
    ] {
        let outcome = folder.fatec("build tale.fate --target").arg(target).run();
        assert_eq!(outcome.exits(code).says(message).err.matches("error").count(), 1);
    }
}

#[test]
fn the_linker_for_a_target_can_be_named() {
    let folder = Folder::with_story("Hello.");
    let mut command = folder.fatec("build tale.fate --target");
    let outcome = command.arg(host()).env(linker_variable(), "absent-linker").run().exits(1);
    outcome.says("`absent-linker` was not found").says(&linker_variable()).never_says("Preparing");
}

#[cfg(all(target_os = "linux", target_env = "gnu", target_pointer_width = "64"))]
mod linux {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    /// Whether a program header asks for the system's loader of shared libraries.
    fn is_dynamic(path: &Path) -> bool {
        const PT_INTERP: u16 = 3;
        let elf = fs::read(path).unwrap();
        let short = |at: usize| u16::from_le_bytes([elf[at], elf[at + 1]]);
        let [start, size, count] = [32, 54, 56].map(|at| usize::from(short(at)));
        (0..count).any(|index| short(start + index * size) == PT_INTERP)
    }

    #[test]
    fn the_c_library_goes_in_unless_the_machine_has_no_static_one() {
        let folder = Folder::with_story("Hello.");
        let outcome = folder.fatec("build --debug tale.fate").run().exits(0);
        assert_eq!(is_dynamic(&folder.path("tale")), outcome.err.contains("no static C library"));

        folder
            .write("cc", "#!/bin/sh\ncase \"$*\" in *' -static'*) exit 1;; esac\nexec cc \"$@\"\n");
        fs::set_permissions(folder.path("cc"), fs::Permissions::from_mode(0o755)).unwrap();
        let mut command = folder.fatec("build --debug tale.fate --target");
        command
            .arg(host())
            .env(linker_variable(), "./cc")
            .run()
            .exits(0)
            .says("no static C library");
        assert!(is_dynamic(&folder.path("tale")));
        Command::new(folder.path("tale")).arg("--transcript").run().prints("| Hello.\nend\n");
    }
}
