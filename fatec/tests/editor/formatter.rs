//! The formatter: its style, what it keeps, and its two doors.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use fatec::compile::{Settings, check_file};
use fatec::fmt::{Refusal, format, format_file};
use fatec::load::MemoryFiles;
use fatec::source::{self, stories_under};

use crate::client::Client;
use crate::repository;

const UNTIDY: &str = "\
  (fate_version   1 )  \t
(define_sequence inn ( )\t;;  The inn.  \x20
\t(  A   door,(sp)(sp)shut.)
  \x20
;; A choice.
(player_choice! (once (option (Knock )
\"(text_effect bold Who )?\"(lp )
      )))
            (
A long
        paragraph. )
   )
";
const TIDY: &str = "\
(fate_version 1)
(define_sequence inn ( ) ;;  The inn.
   ( A door,(sp)(sp)shut. )

   ;; A choice.
   (player_choice! (once (option (Knock)
      \"(text_effect bold Who)?\"(lp )
   )))
   (
      A long
      paragraph.)
)
";

#[test]
fn there_is_one_style() {
    assert_eq!(format(UNTIDY).unwrap(), TIDY);
}

#[test]
fn encodings_marks_and_line_ends_are_kept() {
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().flat_map(|it| u32::from(it).to_le_bytes()).collect(),
    ];
    for encode in encodings {
        for (mark, end, last) in
            [("", "\r\n", ""), ("\u{FEFF}", "\r", "\u{1A}"), ("\u{FEFF}", "\n", "😀")]
        {
            let saved = |text: &str| encode(&format!("{mark}{}{last}", text.replace('\n', end)));
            assert_eq!(format_file(&saved(UNTIDY)), Ok(saved(TIDY)));
        }
    }
    assert_eq!(format("(a\r\nb\nc\r)").unwrap(), "(a\r\n   b\n   c\r)");
}

#[test]
fn what_cannot_be_formatted_safely_is_refused() {
    for text in ["(a\n  (b)", "a)", "(a\n(define_sequence b ()))", &"(".repeat(300)] {
        assert!(matches!(format(text), Err(Refusal::Unreadable { .. })), "{text}");
    }
    assert!(matches!(format_file(b"caf\xE9"), Err(Refusal::Undecodable(_))));
    for text in ["a\r \nb", "a\n \u{FEFF}b", "a\u{1A} "] {
        assert_eq!(format(text), Err(Refusal::Fragile), "{text:?}");
    }
}

/// The checked program and the diagnostics, without positions.
fn meaning(files: &[(PathBuf, Vec<u8>)], root: &Path) -> String {
    let files: MemoryFiles = files.iter().map(|(path, bytes)| (path, bytes)).collect();
    let mut checked = check_file(&files, root, &Settings::default()).unwrap();
    let versions = checked.program.as_mut().map(|it| std::mem::take(&mut it.version_2).len());
    let categories: Vec<_> = checked.diagnostics.iter().map(|each| each.category).collect();
    let printed = format!("{versions:?} {categories:?} {:?}", checked.program);
    printed.split("start: ").map(|part| part.split_once('}').map_or(part, |it| it.1)).collect()
}

#[test]
fn every_story_means_the_same_after_it_and_twice_is_once() {
    let mut random = oorandom::Rand32::new(3);
    let mut count = 0;
    for folder in ["tests/stories", "examples"] {
        let paths = stories_under(&repository().join(folder), usize::MAX);
        let files: Vec<_> = paths.iter().map(|it| (it.clone(), fs::read(it).unwrap())).collect();
        let formatted = |(path, bytes): &(PathBuf, Vec<u8>)| {
            let once = format_file(bytes).unwrap_or_else(|_| bytes.clone());
            assert!(
                format_file(&once).is_err_and(|_| once == *bytes)
                    || format_file(&once).unwrap() == once,
                "{path:?}"
            );
            (path.clone(), once)
        };
        let after: Vec<_> = files.iter().map(formatted).collect();
        for (index, (path, bytes)) in files.iter().enumerate() {
            let Ok(text) = source::decode(bytes) else { continue };
            let part = if text.contains("(require") || text.contains("(include") {
                0..files.len()
            } else {
                index..index + 1
            };
            assert!(meaning(&files[part.clone()], path) == meaning(&after[part], path), "{path:?}");

            // However its lines were indented, it comes out the same.
            let mut blanks = || [" ", "\t", "     "][random.rand_range(0..3) as usize];
            let lines = text.split('\n').map(|line| format!("{}{line}{}", blanks(), blanks()));
            let ragged = lines.collect::<Vec<_>>().join("\n");
            if let Ok(tidy) = format(&text) {
                assert_eq!(format(&ragged).unwrap(), tidy, "{path:?}");
                count += 1;
            }
        }
    }
    assert!(count > 200, "{count}");
}

#[test]
fn a_tab_before_a_parenthesis_means_what_a_space_does() {
    let story =
        |blank| format!("(fate_version 2)\n(text 日本{blank})\nabc (text 日本{blank})\n(text 語)");
    let meaning = |blank| meaning(&[("a".into(), story(blank).into())], "a".as_ref());
    assert_eq!(meaning("\t"), meaning(""));
}

#[test]
fn the_command_checks_formats_and_leaves_the_rest_alone() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("a.fate", TIDY),
        ("act/b.fate", UNTIDY),
        ("open.fate", " (a"),
        ("notes.md", "  *  a"),
        (".old/c.fate", UNTIDY),
    ];
    for (name, text) in files {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), text).unwrap();
    }
    let texts = || files.map(|(name, _)| fs::read_to_string(folder.path().join(name)).unwrap());
    let fmt = |arguments: &str| {
        let mut fatec = Command::new(env!("CARGO_BIN_EXE_fatec"));
        let output =
            fatec.arg("fmt").args(arguments.split(' ')).current_dir(&folder).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap().replace('\\', "/");
        (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
    };
    assert_eq!(fmt("--check a.fate act"), (1, "act/b.fate\n".into(), "".into()));
    assert_eq!(fmt("act missing.fate").0, 2);
    assert_eq!(texts(), files.map(|file| file.1));
    let (code, _, errors) = fmt(". notes.md");
    assert!(code == 1 && errors.contains("left `./open.fate` alone: line 1: "), "{errors}");
    assert!(errors.contains("left `notes.md` alone"), "{errors}");
    assert_eq!(texts(), [TIDY, TIDY, " (a", "  *  a", UNTIDY]);
    assert_eq!(fmt("--check a.fate act"), (0, "".into(), "".into()));
}

#[test]
fn the_server_formats_too() {
    let saved = |text: &str| text.replace('\n', "\r\n").replace("door", "🚪");
    let mut client = Client::start(&[], &[]);
    client.open_as("tale.fate", &saved(UNTIDY));
    let edits = client.ask("formatting", "tale.fate", "");
    client.apply_to("tale.fate", &edits);
    assert_eq!(client.text("tale.fate"), saved(TIDY));
    client.replace("tale.fate", "(Knock", "  ((Knock");
    assert!(client.ask("formatting", "tale.fate", "").is_null());
}
