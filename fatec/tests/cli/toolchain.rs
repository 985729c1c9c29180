//! Tools that are missing or that fail.

use std::env;
use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::build::PLAY;
use crate::folder::{Folder, Outcome, Run};

/// No test builds it, so it is never in the cache.
const NEVER_BUILT: &str = "(+ 404 (rand 0 0))";

fn real(tool: &str) -> PathBuf {
    let sysroot = Command::new("rustc").args(["--print", "sysroot"]).run().exits(0).out;
    Path::new(sysroot.trim_end()).join("bin").join(tool)
}

/// With the runtime built, and only `tools` in `bin`.
fn folder_with(tools: &[&str]) -> Folder {
    let folder = Folder::with_story("Hello.");
    folder.fatec(PLAY).run().exits(0);
    folder.story("tale.fate", NEVER_BUILT);
    fs::create_dir(folder.path("bin")).unwrap();
    for tool in tools {
        symlink(real(tool), folder.path("bin").join(tool)).unwrap();
    }
    folder
}

fn run_with_bin(folder: &Folder) -> Outcome {
    let mut command = folder.fatec(PLAY);
    // A home of its own keeps this toolchain from being remembered for the other tests.
    command.env("PATH", folder.path("bin")).env("RUSTUP_HOME", folder.path("rustup"));
    command.env("RUSTUP_TOOLCHAIN", folder.path("bin")).run().exits(1).prints("")
}

fn fake_rustc(folder: &Folder, version: &str, otherwise: &str) {
    let cases = format!("--print) echo /nowhere;; -vV) {version};; *) {otherwise};;");
    script(folder, "bin/rustc", &format!("case $1 in {cases} esac"));
}

fn script(folder: &Folder, name: &str, body: &str) {
    folder.write(name, &format!("#!/bin/sh\n{body}\n"));
    fs::set_permissions(folder.path(name), Permissions::from_mode(0o755)).unwrap();
}

/// With `bin` ahead of the usual PATH.
fn fatec_with_bin(folder: &Folder) -> Command {
    let usual = env::var_os("PATH").unwrap();
    let path = env::join_paths([folder.path("bin")].into_iter().chain(env::split_paths(&usual)));
    let mut command = folder.fatec(PLAY);
    command.env("PATH", path.unwrap());
    command
}

#[test]
fn a_missing_cargo_gets_one_plain_message() {
    let outcome = run_with_bin(&folder_with(&[])).says("`cargo` was not found").says("rustup.rs");
    assert_eq!(outcome.err.matches("error").count(), 1);
}

#[test]
fn a_missing_linker_gets_one_plain_message() {
    let outcome = run_with_bin(&folder_with(&["cargo", "rustc"])).says("needs a linker");
    assert_eq!(outcome.err.matches("error").count(), 1);
}

#[test]
fn an_old_rust_is_named() {
    let folder = folder_with(&["cargo"]);
    fake_rustc(&folder, "echo release: 1.70.0", "exit 1");
    run_with_bin(&folder).says("this is Rust 1.70.0");
}

#[test]
fn what_rustc_says_goes_to_a_log() {
    let folder = folder_with(&["cargo"]);
    let version = format!("'{}' -vV", real("rustc").display());
    fake_rustc(&folder, &version, "echo 'error[E0308]: mismatched types' >&2; exit 1");
    let outcome = run_with_bin(&folder).says("this is a bug in fatec").never_says("E0308");
    let log = outcome.err.split("log at ").nth(1).unwrap().trim_end();
    assert!(fs::read_to_string(log).unwrap().contains("E0308"));
}

#[test]
fn another_rust_on_the_path_is_noticed_though_the_story_is_cached() {
    let folder = Folder::with_story("Hello.");
    folder.fatec(PLAY).run().exits(0);
    fake_rustc(&folder, "echo release: 1.70.0", "exit 1");
    fatec_with_bin(&folder).run().exits(1).says("this is Rust 1.70.0");
}

#[test]
fn what_rustup_and_cargo_say_is_shown() {
    let folder = Folder::with_story("Hello.");
    script(&folder, "bin/rustc", "echo 'error: toolchain 1.2 is not installed' >&2; exit 1");
    fatec_with_bin(&folder).run().exits(1).says("toolchain 1.2 is not installed");

    fs::remove_file(folder.path("bin/rustc")).unwrap();
    for subcommand in ["fetch", "build"] {
        let failure = format!("echo 'error: no luck with {subcommand}' >&2; exit 1");
        script(&folder, "bin/cargo", &format!("if [ $1 = {subcommand} ]; then {failure}; fi"));
        let outcome = fatec_with_bin(&folder).env("FATEC_CACHE_DIR", "cache").run().exits(1);
        outcome.says(&format!("no luck with {subcommand}")).never_says("a bug in fatec");
    }
}

#[test]
fn no_profile_in_cargos_home_reaches_the_runtime() {
    let folder = folder_with(&[]);
    let home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.unwrap_or_else(|| env::home_dir().unwrap().join(".cargo"));
    // The crates still come from where they did.
    let usual = fs::read_to_string(home.join("config.toml")).unwrap_or_default();
    let profiles = "[profile.fatec]\nopt-level = 2\nlto = true\npanic = 'unwind'\n\
        [profile.fatec.package.'*']\nopt-level = 1\ndebug-assertions = true\n";
    folder.write("home/config.toml", &format!("{usual}\n{profiles}"));
    symlink(home.join("registry"), folder.path("home/registry")).unwrap();

    // It notes how the first library would be compiled, and spares the time that that takes.
    let (rustc, noted) = (real("rustc"), folder.path("arguments"));
    let (rustc, noted) = (rustc.display(), noted.display());
    let is_library = "*--emit=*--target*";
    let note = format!("echo \"$*\" >>'{noted}'; exit 1");
    let otherwise = format!("case \"$*\" in {is_library}) {note};; esac; exec '{rustc}' \"$@\"");
    fake_rustc(&folder, &format!("'{rustc}' -vV"), &otherwise);
    let mut command = fatec_with_bin(&folder);
    command.env("CARGO_HOME", folder.path("home")).env("FATEC_CACHE_DIR", "cache").run().exits(1);

    let noted = folder.read("arguments");
    let call = noted.lines().next().unwrap();
    let last = |setting| call.rsplit_once(setting).unwrap().1.split(' ').next().unwrap();
    assert_eq!(["opt-level=", "debug-assertions=", "panic="].map(last), ["0", "off", "abort"]);
    assert!(!call.contains("linker-plugin-lto"), "{call}");
}
