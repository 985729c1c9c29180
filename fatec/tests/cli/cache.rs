//! The life of a cache, from empty to cleaned. It is one test because the runtime is slow to build.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::build::PLAY;
use crate::folder::{Folder, Run, finish};

const CONFIG: &str = r#"
[build]
target = "wasm32-unknown-unknown"
rustc-wrapper = "/nowhere"
rustflags = ["--no-such-flag"]
[source.crates-io]
replace-with = "lost"
[source.lost]
directory = "/nowhere"
"#;

#[test]
fn a_cache_from_empty_to_cleaned() {
    let folder = Folder::with_story(&sum(1));
    folder.write(".cargo/config.toml", CONFIG);
    folder.write("rust-toolchain.toml", "[toolchain]\npath = \"/nowhere\"\n");
    folder.write("Cargo.toml", "[workspace]\nmembers = [\"lost\"]\n");
    folder.write("cache/diary.txt", "Not fatec's.");

    kill_the_first_build(&folder);
    files(&entries(&folder, "cargo")[0], ".rlib").iter().for_each(|file| cut_short(file));
    for run in [(); 2].map(|()| fatec(&folder, PLAY).start()) {
        finish(run).exits(0).prints("| 1\nend\n");
    }
    assert!(!folder.path("elsewhere").exists());
    assert_eq!(entries(&folder, "story").len(), 1);
    versions_are_those_of_our_lock_file(&folder);
    an_edit_to_logic_works_in_the_same_place(&folder);
    what_was_used_longest_ago_goes_first(&folder);
    rustc_sees_only_what_an_edit_has_changed(&folder);
    what_a_cleaner_has_damaged_is_made_again(&folder);
    a_failure_to_trim_fails_no_build(&folder);

    fatec(&folder, "clean").run().exits(0).says("Removed");
    assert_eq!(entries(&folder, ""), [""; 0].map(PathBuf::from));
    assert_eq!(folder.read("cache/diary.txt"), "Not fatec's.");
}

#[test]
fn settings_that_cannot_work_are_explained() {
    let folder = Folder::with_story("Hello.");
    let mut blocked = folder.fatec(PLAY);
    blocked.env("FATEC_CACHE_DIR", "tale.fate/cache").run().exits(1).says("FATEC_CACHE_DIR");
    folder.fatec(PLAY).env("FATEC_CACHE_LIMIT", "big").run().exits(2).says("FATEC_CACHE_LIMIT");
}

fn sum(number: u32) -> String {
    format!("(+ {number} (rand 0 0))")
}

/// With its cache inside a folder, and an environment, that would break any other cargo build.
fn fatec(folder: &Folder, arguments: &str) -> Command {
    let mut command = folder.fatec(arguments);
    command.env("FATEC_CACHE_DIR", "cache").envs([
        ("RUSTFLAGS", "--no-such-flag"),
        ("RUSTC_WRAPPER", "/nowhere"),
        ("CARGO_TARGET_DIR", "elsewhere"),
        ("CARGO_BUILD_TARGET", "wasm32-unknown-unknown"),
        ("CARGO_PROFILE_RELEASE_OPT_LEVEL", "eleven"),
    ]);
    command
}

fn entries(folder: &Folder, kind: &str) -> Vec<PathBuf> {
    let all = fs::read_dir(folder.path("cache")).unwrap().map(Result::unwrap);
    let prefix = format!("fatec-{kind}");
    all.filter(|entry| entry.file_name().to_string_lossy().starts_with(&prefix))
        .map(|entry| entry.path())
        .collect()
}

fn kill_the_first_build(folder: &Folder) {
    let mut child = fatec(folder, PLAY).process_group(0).start();
    let mut progress = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(progress.any(|line| line.contains("Compiled")));
    let kill = format!("kill -s KILL -- -{}", child.id());
    Command::new("sh").args(["-c", &kill]).run().exits(0);
    assert_eq!(child.wait().unwrap().code(), None);
}

fn versions_are_those_of_our_lock_file(folder: &Folder) {
    let checksums = |lock: &str| -> Vec<String> {
        lock.lines().filter(|line| line.starts_with("checksum")).map(Into::into).collect()
    };
    let used = fs::read_to_string(entries(folder, "cargo")[0].join("Cargo.lock")).unwrap();
    let (used, pinned) = (checksums(&used), checksums(fate_runtime::source::LOCK));
    assert!(used.len() >= 3 && used.iter().all(|checksum| pinned.contains(checksum)));
}

fn an_edit_to_logic_works_in_the_same_place(folder: &Folder) {
    folder.story("tale.fate", &sum(2));
    fatec(folder, PLAY).run().prints("| 2\nend\n").never_says("Preparing");
    let work = entries(folder, "work");
    assert!(work.len() == 1 && work[0].join("incremental").is_dir());
}

/// Forty scenes, each of which adds its own number.
fn long_story(first: u32, more: &str) -> String {
    let scene = |rank| {
        format!("(define_sequence s{rank} () (set! sum (+ sum {})) ( Next. ))", first + rank)
    };
    let visits: String = (0..40).map(|rank| format!("(visit! s{rank})")).collect();
    format!(
        "(global int sum) {} {visits} ( Done. ) {more} (var sum)",
        (0..40).map(scene).collect::<String>()
    )
}

fn rustc_sees_only_what_an_edit_has_changed(folder: &Folder) {
    let shared = || {
        let mut all =
            entries(folder, "work").into_iter().map(|it| it.join("crates/libshared.rlib"));
        all.find(|library| library.exists()).unwrap()
    };
    // Gives the sources that rustc was handed.
    let play = |first, more, shown: &str| {
        entries(folder, "work")
            .iter()
            .flat_map(|it| files(it, ".rs"))
            .for_each(|it| fs::remove_file(it).unwrap());
        folder.story("tale.fate", &long_story(first, more));
        fatec(folder, PLAY).run().exits(0).shows(shown);
        let work = shared().ancestors().nth(2).unwrap().to_owned();
        ["shared.rs", "group_0.rs", "story.rs"].map(|name| work.join(name).exists())
    };
    assert_eq!(play(0, "", "| 780\n"), [true; 3]);
    assert_eq!(play(0, "( Or nearly. )", "| Or nearly.\n| 780\n"), [false; 3]);
    assert_eq!(play(1, "", "| 820\n"), [false, false, true]);
    assert_eq!(play(100, "", "| 4780\n"), [false, true, true]);
    assert_eq!(play(100, "(global int new 2) (var new)", "| 2"), [true; 3]);
    cut_short(&shared());
    assert_eq!(play(101, "(global int new 2) (var new)", "4820\n"), [true; 3]);
}

fn what_was_used_longest_ago_goes_first(folder: &Folder) {
    let is_cached = |number| {
        folder.story("tale.fate", &sum(number));
        fatec(folder, PLAY).env("PATH", "").run().code == Some(0)
    };
    // Padding makes each of the two stories outweigh all the rest, and only one of them fit.
    for entry in entries(folder, "story") {
        pad(&entry, 4 << 30);
    }
    assert!(is_cached(2) && is_cached(1));
    folder.write("cache/fatec.growth", &format!("{}\n", 8u64 << 30));
    fatec(folder, PLAY).env("FATEC_CACHE_LIMIT", "100000").run().exits(0);
    assert_eq!(entries(folder, "story").len(), 2);

    folder.write("cache/fatec.growth", &format!("{}\n", 8u64 << 30));
    folder.story("tale.fate", &sum(3));
    fatec(folder, PLAY).env("FATEC_CACHE_LIMIT", "6000").run().prints("| 3\nend\n");
    assert_eq!([1, 2, 3].map(is_cached), [true, false, true]);

    folder.story("tale.fate", &sum(4));
    fatec(folder, PLAY).env("FATEC_CACHE_LIMIT", "1").run().prints("| 4\nend\n");
    assert_eq!(entries(folder, "story").len(), 1);
}

/// It uses the tests' shared cache, which has the optimised runtime anyway.
#[test]
fn the_explorer_is_built_once_and_again_if_it_is_damaged() {
    let folder = Folder::new();
    let explore = |number: u32| {
        // A story that an earlier run of the tests has left in the cache would need no explorer.
        folder.story("tale.fate", &sum(std::process::id() * 4 + number));
        folder.fatec("explore tale.fate --runs 1").run().exits(0)
    };
    explore(0);
    explore(1).never_says("Preparing");
    let shared = Path::new(env!("CARGO_TARGET_TMPDIR")).join("fatec-cache");
    let runtimes = fs::read_dir(shared).unwrap().map(|entry| entry.unwrap().path());
    let runtimes = runtimes.filter(|entry| entry.to_string_lossy().contains("fatec-runtime"));
    runtimes.flat_map(|it| files(&it, "libfate_explorer.rlib")).for_each(|it| cut_short(&it));
    explore(2).says("Preparing the explorer").never_says("Preparing the runtime");
}

fn what_a_cleaner_has_damaged_is_made_again(folder: &Folder) {
    let damage = |kind, ending, harm: fn(&Path)| {
        let found: Vec<_> = entries(folder, kind).iter().flat_map(|it| files(it, ending)).collect();
        assert!(!found.is_empty(), "no {ending} in {kind}");
        found.iter().for_each(|file| harm(file));
    };
    folder.story("tale.fate", &sum(6));
    let play = || fatec(folder, PLAY).run().exits(0).prints("| 6\nend\n");
    play();
    damage("tables", "tables", |file| {
        fs::write(file, vec![7; fs::read(file).unwrap().len()]).unwrap();
    });
    damage("story", "story", cut_short);
    damage("work", ".o", cut_short);
    damage("work", ".bin", cut_short);
    damage("toolchain", "record", cut_short);
    play().never_says("Preparing");

    folder.story("tale.fate", &sum(7));
    damage("runtime", "libjzon.rlib", |file| fs::remove_file(file).unwrap());
    damage("runtime", "libfate_runtime.rlib", cut_short);
    fatec(folder, PLAY).run().prints("| 7\nend\n").says("Preparing the runtime");
}

fn a_failure_to_trim_fails_no_build(folder: &Folder) {
    // It is named as an entry is, but cannot be removed as one.
    folder.write(&format!("cache/fatec-odd-{:032}", 0), "");
    folder.write("cache/fatec.growth", &format!("{0}\n{0}\n", u64::MAX));
    fatec(folder, PLAY).env("FATEC_CACHE_LIMIT", "0").run().exits(0).prints("| 7\nend\n");
    entries(folder, "removed").iter().for_each(|left| fs::remove_file(left).unwrap());
}

/// Those in or below `path` whose names have this ending.
fn files(path: &Path, ending: &str) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path(), ending)).collect(),
        Err(_) => Vec::from_iter(path.to_string_lossy().ends_with(ending).then(|| path.into())),
    }
}

/// Keeps the time of the file, by which cargo might have noticed.
fn cut_short(path: &Path) {
    let (file, before) =
        (fs::File::options().write(true).open(path).unwrap(), path.metadata().unwrap());
    file.set_len(before.len() / 2).unwrap();
    file.set_modified(before.modified().unwrap()).unwrap();
}

/// With a sparse file, which takes no room on the disk.
fn pad(entry: &Path, bytes: u64) {
    fs::File::create(entry.join("padding")).unwrap().set_len(bytes).unwrap();
}
