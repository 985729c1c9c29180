//! Tools that are missing or that fail.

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
    folder.write("bin/rustc", &format!("#!/bin/sh\ncase $1 in {cases} esac\n"));
    fs::set_permissions(folder.path("bin/rustc"), Permissions::from_mode(0o755)).unwrap();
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
