//! The lowered story, and the Rust that `fatec emit` prints of it.

#![cfg(feature = "format")]

mod numbers;

use std::path::Path;

use fatec::compile::{Checked, Settings, check_file};
use fatec::generate::{Generated, Purpose, generate};
use fatec::load::MemoryFiles;
use fatec::lower::lower;

const DIALOGUE: &str = include_str!("stories/dialogue.fate");
const DATA: &str = include_str!("stories/data.fate");

fn checked(source: &str) -> Checked {
    let files: MemoryFiles = [("story.fate", source)].into_iter().collect();
    let checked =
        check_file(&files, Path::new("story.fate"), &Settings::default()).expect("a file");
    assert!(checked.program.is_some(), "{:?}", checked.diagnostics);
    checked
}

fn generated(source: &str, purpose: Purpose) -> Generated {
    let checked = checked(source);
    generate(&checked.program.expect("a good story"), &checked.sources, purpose)
}

fn lowered(source: &str) -> String {
    lower(&checked(source).program.expect("a good story"), &Default::default()).to_string()
}

/// Without the line of the outline, whose bytes the tests of saves look after.
fn emitted(source: &str) -> String {
    let code = generated(source, Purpose::Readable).format();
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("outline: b"));
    lines.map(|line| format!("{line}\n")).collect()
}

/// The modules that hold the story's own code.
fn functions(source: &str) -> String {
    let (mut code, mut is_inside) = (String::new(), false);
    for line in emitted(source).lines() {
        let modules = ["scenes", "procedures", "lambdas", "computations"];
        is_inside |= modules.iter().any(|name| line == format!("    mod {name} {{"));
        code.extend(is_inside.then(|| format!("{}\n", line.strip_prefix("    ").unwrap_or(line))));
        is_inside &= line != "    }";
    }
    code
}

macro_rules! whole_modules {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            let module = emitted(include_str!(concat!("stories/", stringify!($name), ".fate")));
            insta::assert_snapshot!(module);
        }
    )*};
}

whole_modules!(one_line dialogue conversation data hosted documented);

/// Each snapshot has the story, its lowered form and its functions, to be read together.
macro_rules! functions_alone {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            let source = include_str!(concat!("stories/", stringify!($name), ".fate"));
            let (lowered, emitted) = (lowered(source), functions(source));
            let all = format!("{source}\n--- lowered\n\n{lowered}--- emitted\n\n{emitted}");
            insta::assert_snapshot!(all);
        }
    )*};
}

functions_alone!(order changes messages choices loops pointers callbacks unreachable);

#[test]
fn long_code_is_divided_among_functions_that_get_what_they_use() {
    let steps = "(set! sum (+ sum (* step 2)))\n".repeat(400);
    let story = format!("(fate_version 1) (local int sum) (local int step 1) {steps} (var sum)");
    let lowered = lowered(&story);
    let heads: Vec<_> = lowered.lines().filter(|line| line.starts_with("fn part")).collect();
    assert!(heads.len() > 5, "{lowered}");
    assert!(heads[1..].iter().all(|head| head.ends_with("(ref mut sum, step) {")), "{heads:?}");
}

#[test]
fn every_run_gives_the_same_code() {
    for source in [DIALOGUE, DATA] {
        let [first, second] = [(); 2].map(|()| generated(source, Purpose::Readable).format());
        assert_eq!(first, second);
    }
}

#[test]
fn an_edit_to_prose_changes_only_the_tables() {
    let edited = DIALOGUE
        .replace("are open", "are\nall shut")
        .replace("(var trader) asks", "Old (var trader) wants");
    assert_eq!(new_functions(DIALOGUE, &edited), Some(0));
}

/// How many functions of scenes an edit adds to the player. `None` if its other code changes.
fn new_functions(before: &str, after: &str) -> Option<usize> {
    let [before, after] = [before, after].map(|source| generated(source, Purpose::Player));
    assert_ne!(before.tables, after.tables);
    let new = after.scenes.iter().filter(|it| before.scenes.iter().all(|old| old.key != it.key));
    (before.tokens.to_string() == after.tokens.to_string()).then(|| new.count())
}

const INN: &str = "(fate_version 2) (global int gold 3) (declare_speaker ann Ann)
    (define_sequence pay () (set! gold (/ 9 gold)))
    (define_sequence inn () 1 ( You have (var gold). ) 2
       (player_choice! (option (Pay) 3 (visit! pay) ( Paid. ) 4) (option (Go) 5 (jump_to! yard))))
    (define_sequence yard () ( Seen (visits inn). ) (visit! inn) 6)
    (jump_to! inn)";

fn inn_with(place: char, addition: &str) -> String {
    let (head, body) = INN.split_once("(define_sequence inn").expect("it is there");
    let body = body.replace(place, addition).replace(|it: char| it.is_ascii_digit(), "");
    format!("{head}(define_sequence inn{body}")
}

#[test]
fn a_new_plain_paragraph_beside_a_pause_changes_only_the_tables() {
    for place in ['2', '3', '4', '5', '6'] {
        for paragraphs in ["( It rains. )", "(ann: Well.) ( She waits. )"] {
            let edited = inn_with(place, paragraphs);
            assert_eq!(new_functions(&inn_with('0', ""), &edited), Some(0), "{edited}");
        }
    }
}

#[test]
fn new_logic_or_a_new_scene_changes_one_function() {
    let before = inn_with('0', "");
    assert_eq!(new_functions(&before, &inn_with('1', "(++! gold)")), Some(1));
    let scene = "(define_sequence first () ( Only (var gold). )) (define_sequence pay";
    assert_eq!(new_functions(&before, &before.replace("(define_sequence pay", scene)), Some(1));
}

#[test]
fn prose_never_becomes_code() {
    let prose = "\"}; */ panic!{} // \\ \u{202e}note!(lp)0(rp);(n)fn";
    let code = generated(&format!("(fate_version 1) {prose}"), Purpose::Readable).format();
    let items = |code: &str| syn::parse_file(code).expect("Rust").items.len();
    assert_eq!(items(&code), items(&generated("(fate_version 1) Hi", Purpose::Readable).format()));
    assert!(code.contains(r#"// ""}; */ panic!{} // \ \u{202e}note!(0);\nfn""#), "{code}");
    assert!(!code.contains('\u{202e}'));
}

#[test]
fn no_doc_comment_is_split() {
    let code = emitted(DIALOGUE);
    let lines: Vec<_> = code.lines().map(str::trim).collect();
    assert!(
        lines.windows(2).all(|pair| !(pair[0].starts_with("///") && pair[1].is_empty())),
        "{code}"
    );
}
