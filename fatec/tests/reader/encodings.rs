use fatec::diagnostic::Format;

use crate::{only_error, tree};

const STORY: &str = "(fate_version 1) ;; note\nCafé 日本\n😀 (end!)";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn utf32(text: &str, bytes: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_unicode_gives_the_same_tree() {
    for (mark, line_end) in
        ["", "\u{FEFF}"].into_iter().flat_map(|m| [(m, "\n"), (m, "\r\n"), (m, "\r")])
    {
        let text = format!("{mark}{}", STORY.replace('\n', line_end));
        let saved = [
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            utf32(&text, u32::to_le_bytes),
            utf32(&text, u32::to_be_bytes),
            text.into_bytes(),
        ];
        for bytes in saved {
            assert_eq!(tree(bytes), "(<fate_version> <1>) <Café> <日本> <😀> (<end!>)");
        }
    }
}

#[test]
fn marks_left_by_other_tools_are_dropped() {
    assert_eq!(tree("\u{FEFF}\u{FEFF}a\r\n\u{FEFF}b\r\n\u{1A}"), "<a> <b>");
}

#[test]
fn a_legacy_code_page_is_named_with_its_first_line() {
    let samples: &[(&str, &[u8])] = &[
        ("Windows-1252", b"O\xF9 est pass\xE9e la cl\xE9 ? D\xE9j\xE0 perdue."),
        ("Windows-1252", b"She said \x93no\x94 \x96 it\x92s late\x85"),
        ("Windows-1250", b"Wchodzisz do ma\xB3ej gospody, a go\x9C\xE6 ju\xBF \x9Cpi."),
        ("Mac Roman", b"Le caf\x8E est ferm\x8E, d\x8Esol\x8E."),
        ("850", b"Le caf\x82 est ferm\x82. Gr\x81n."),
        ("Windows-1251", b"\xC2\xFB \xE2\xF5\xEE\xE4\xE8\xF2\xE5 \xE2 \xF2\xE0\xE2\xE5\xF0\xED\xF3. \xD5\xEE\xE7\xFF\xE8\xED \xEA\xE8\xE2\xE0\xE5\xF2."),
        ("Windows-1251", b"\xDD\xF2\xEE \xE8\xF1\xF2\xEE\xF0\xE8\xFF \xEE \xEA\xEE\xF8\xEA\xE5."),
        ("ISO-2022-JP", b"\x1B$BF|K\\8l\x1B(B"),
        ("KOI8-R", b"\xF7\xD9 \xD7\xC8\xCF\xC4\xC9\xD4\xC5 \xD7 \xD4\xC1\xD7\xC5\xD2\xCE\xD5. \xE8\xCF\xDA\xD1\xC9\xCE \xCB\xC9\xD7\xC1\xC5\xD4."),
        ("866", b"\x82\xEB \xA2\xE5\xAE\xA4\xA8\xE2\xA5 \xA2 \xE2\xA0\xA2\xA5\xE0\xAD\xE3. \x95\xAE\xA7\xEF\xA8\xAD \xAA\xA8\xA2\xA0\xA5\xE2."),
        ("Windows-1253", b"\xCC\xF0\xE1\xDF\xED\xE5\xE9\xF2 \xF3\xF4\xE7\xED \xF4\xE1\xE2\xDD\xF1\xED\xE1 \xE1\xF1\xE3\xDC."),
        ("Windows-1255", b"\xE0\xFA\xE4 \xF0\xEB\xF0\xF1 \xEC\xF4\xE5\xF0\xE3\xF7 \xE1\xEC\xE9\xEC\xE4."),
        ("Windows-1256", b"\xCA\xCF\xCE\xE1 \xC7\xE1\xCD\xC7\xE4\xC9 \xDD\xED \xC7\xE1\xE1\xED\xE1."),
        ("Shift_JIS", b"\x8Fh\x89\xAE\x82\xC9\x93\xFC\x82\xE9\x82\xC6\x81A\x8E\xE5\x90l\x82\xAA\x82\xA4\x82\xC8\x82\xB8\x82\xA2\x82\xBD\x81B"),
        ("EUC-JP", b"\xBD\xC9\xB2\xB0\xA4\xCB\xC6\xFE\xA4\xEB\xA4\xC8\xA1\xA2\xBC\xE7\xBF\xCD\xA4\xAC\xA4\xA6\xA4\xCA\xA4\xBA\xA4\xA4\xA4\xBF\xA1\xA3"),
        ("EUC-KR", b"\xBF\xA9\xB0\xFC\xBF\xA1 \xB5\xE9\xBE\xEE\xBC\xAD\xC0\xDA \xC1\xD6\xC0\xCE\xC0\xCC \xBF\xF4\xBE\xFA\xB4\xD9."),
        ("GBK", b"\xC4\xE3\xD7\xDF\xBD\xF8\xBF\xCD\xD5\xBB\xA3\xAC\xC0\xCF\xB0\xE5\xCF\xF2\xC4\xE3\xB5\xE3\xC1\xCB\xB5\xE3\xCD\xB7\xA1\xA3"),
        ("Big5", b"\xA7A\xA8\xAB\xB6i\xAB\xC8\xB4\xCC\xA1A\xA6\xD1\xC1\xF3\xA6V\xA7A\xC2I\xA4F\xC2I\xC0Y\xA1C"),
    ];
    for (name, prose) in samples {
        let message = only_error([b"(fate_version 1)\r\n\r", *prose].concat(), Format::Short);
        assert!(
            message.starts_with("story.fate:3:") && message.contains(name),
            "{name}: {message}"
        );
    }
}

#[test]
fn a_legacy_code_page_is_shown() {
    insta::assert_snapshot!(only_error(b"(fate_version 1)\nThe caf\xE9 is shut.", Format::Human), @r"
    error[encoding]: this file is not UTF-8 but probably Windows-1252; line 2 is the first that cannot be read
     --> story.fate:2:8
      |
    2 | The caf� is shut.
      |        ^
      |
      = help: open it in your editor and save it with the encoding UTF-8
    ");
}

#[test]
fn pasted_bytes_in_utf8_are_told_apart() {
    let bytes = ["Déjà l’été\n".as_bytes(), b"caf\xE9 noir"].concat();
    insta::assert_snapshot!(only_error(bytes, Format::Short), @"story.fate:2:4: error: this file mixes UTF-8 with another encoding, probably Windows-1252; line 2 is the first that cannot be read");
}

#[test]
fn damaged_utf16_is_refused() {
    let whole = utf16("\u{FEFF}a\n😀", u16::to_le_bytes);
    for cut in 1..=3 {
        let message = only_error(&whole[..whole.len() - cut], Format::Short);
        assert!(
            message.starts_with("story.fate:2:1: error: this file is UTF-16, but"),
            "{message}"
        );
    }
}

#[test]
fn what_is_no_text_is_refused() {
    insta::assert_snapshot!(only_error(br"{\rtf1 (fate_version 1)}", Format::Human), @r"
    error[encoding]: this file is a formatted document or an archive, not plain text
    --> story.fate:1:1
     = help: save the story as plain text, with the encoding UTF-8
    ");
    insta::assert_snapshot!(only_error(b"\x89PNG\r\n\x1A\n\0\0", Format::Short), @"story.fate:1:1: error: this file holds binary data, not plain text");
}
