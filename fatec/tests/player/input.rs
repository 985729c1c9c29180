//! The encoding of the input, in each mode.

use crate::{Folder, INN, feed};

/// The arguments, then how to choose "Sign", and what stands around a name.
const MODES: [(&str, &str, &str, &str); 3] = [
    ("--width=80", "2", "", ""),
    ("--transcript", "2", "", ""),
    ("--json", r#"{"choose": 2}"#, r#"{"answer": ""#, r#""}"#),
];

#[test]
fn a_byte_order_mark_is_ignored() {
    for (mode, sign, before, after) in MODES {
        let input = format!("{sign}\r\n{before}Ada{after}\r\n");
        let marked = crate::play(mode, &format!("\u{feff}{input}"));
        assert!(marked.stdout.contains("Hello, [Ada]."), "{marked:?}");
        assert_eq!(marked, crate::play(mode, &input));
        assert_eq!(crate::play(mode, "\u{feff}"), crate::play(mode, ""));
    }
}

#[test]
fn an_answer_that_is_not_utf8_is_refused_and_asked_for_again() {
    for (mode, sign, before, after) in MODES {
        let line = |name: &[u8]| [before.as_bytes(), name, after.as_bytes(), b"\n"].concat();
        let utf16 = b"\0Z\0o\0e\0\n".to_vec();
        let input = [format!("{sign}\n").into(), line(b"Zo\xeb"), utf16, line("Zoë".as_bytes())];
        let played = feed(Folder::new().command(&*INN).arg(mode), &input.concat());
        let all = played.stdout + &played.stderr;
        assert_eq!(all.matches("must be UTF-8").count(), 2, "{all}");
        assert!(all.contains("Hello, [Zoë].") && !all.contains('\u{fffd}'), "{all}");
    }
}
