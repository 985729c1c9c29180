//! Reading and writing PO files.

use fatec::diagnostic::{Format, render};
use fatec::source::Sources;
use fatec::translation::po::{self, Entry, Po};

const HEAD: &str = "msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=UTF-8\\n\"\n\n";

const FULL: &str = r#"# Our French.
msgid ""
msgstr ""
"Language: fr\n"
"X-Generator: Poedit 3.4\n"

# Too formal?
#
#   Ask.
#. Paragraph
#: tale.fate:3
#, fuzzy, max-length:40, placeholders:"a,b", regex:"a\",b"
#| msgid "Hi."
msgctxt "top-1"
msgid "Say \"hello\"."
msgstr ""
"Dis\t« bonjour »,\n"
"\\ {name}."

#, fuzzy
#~| msgid "Went."
#~ msgctxt "top-2"
#~ msgid "Gone."
#~ msgstr "Parti."

# The end.
"#;

fn open(bytes: &[u8]) -> (Po, Sources, Vec<String>) {
    let mut sources = Sources::default();
    let (po, mistakes) = po::open(&mut sources, "fr.po".into(), None, bytes);
    let shown = mistakes.iter().map(|it| render(it, &sources, Format::Short)).collect();
    (po, sources, shown)
}

fn read(bytes: &[u8]) -> Po {
    let (po, _, mistakes) = open(bytes);
    assert_eq!(mistakes, [""; 0]);
    po
}

#[test]
fn every_part_is_read_and_written_back() {
    let po = read(FULL.as_bytes());
    let [live, obsolete] = &po.entries[..] else { panic!("{po:?}") };
    assert_eq!((po.header("language"), po.header("Plural-Forms")), (Some("fr"), None));
    assert_eq!(
        (&*live.source, &*live.translation),
        ("Say \"hello\".", "Dis\t« bonjour »,\n\\ {name}.")
    );
    assert_eq!(live.comments, ["Too formal?", "", "  Ask."]);
    assert_eq!(live.flags, ["max-length:40", "placeholders:\"a,b\"", r#"regex:"a\",b""#]);
    assert!(live.is_fuzzy && !live.is_obsolete && obsolete.is_obsolete);
    assert_eq!(obsolete.previous_source.as_deref(), Some("Went."));
    assert_eq!(po.write(), FULL);
}

#[test]
fn files_are_read_as_editors_save_them() {
    let utf16 = format!("\u{FEFF}{FULL}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts = [
        format!("\u{FEFF}{}", FULL.replace('\n', "\r\n")),
        FULL.replace("\n\n", "\n"),
        FULL.replace('\n', " \t\n").replace("\nmsg", "\n  msg"),
        FULL.replace("\"Parti.\"", "\"\"\n#~ \"Par\" \"t\\151\\x2e\"")
            .replace("msgid \"", "msgid\""),
        FULL.trim_end().to_owned(),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16]) {
        assert_eq!(read(&bytes).write(), FULL);
    }
}

#[test]
fn any_words_survive_wrapping() {
    for words in
        ["\0\x1B1\x7F\r\n\n", "\u{FEFF} \u{A0}", &"a \"b\" \\ ".repeat(40), &"語".repeat(200)]
    {
        let entry =
            Entry { context: Some("id".into()), translation: words.into(), ..Entry::default() };
        let text = Po { entries: vec![entry], ..Po::default() }.write();
        assert_eq!(read(text.as_bytes()).entries[0].translation, words);
    }
}

#[test]
fn a_part_of_a_translation_is_found_past_escapes_and_breaks() {
    let (po, sources, _) = open(FULL.as_bytes());
    let entry = &po.entries[0];
    let written = |part: &str| {
        let start = entry.translation.find(part).unwrap();
        sources.text(entry.span_at(&sources, start..start + part.len()))
    };
    assert_eq!(
        [written("{name}"), written("\t«"), written("\n\\")],
        ["{name}", "\\t«", "\\n\"\n\"\\\\"]
    );
    let end = entry.span_at(&sources, entry.translation.len()..entry.translation.len());
    assert_eq!((end.start, end.end), (entry.span.end - 1, entry.span.end - 1));
}

#[test]
fn a_mistake_is_named_at_its_line() {
    let cases = [
        ("<<<<<<< HEAD\nmsgid \"a\"\nmsgstr \"\"\n\n=======\n", 4, "merge conflict"),
        ("msgid \"a\"\n<<<<<<< HEAD\nmsgstr \"b\"\n=======\n", 5, "merge conflict"),
        ("msgid \"a\"\nmsgid_plural \"b\"\nmsgstr[0] \"\"\n", 5, "gettext's plural forms"),
        ("msgid \"a\"\nmsgstr \"say \"b\" now\"\n", 5, "this quote ends the string"),
        ("msgid \"a\"\nmsgstr \"b\nc\"\n", 5, "no closing quote"),
        ("msgid \"a\"\nmsgstr “b”\n", 5, "a string in quotes is missing"),
        ("msgid \"a\"\nmsgstr \"l\\'a\"\n", 5, "no such escape"),
        ("msgid \"a\"\nmsgstr \"\\351\"\n", 5, "no such escape"),
        ("msgid \"a\"\n", 4, "has no `msgstr`"),
        ("msgctxt \"a\"\n\nmsgctxt \"b\"\nmsgid \"b\"\nmsgstr \"\"\n", 4, "has no `msgid`"),
        ("msgid \"a\"\nmsgstr \"b\"\nmsgstr \"c\"\n", 6, "follows no `msgid`"),
        ("msgid \"a\"\n#~ msgstr \"b\"\n", 5, "only a part"),
        ("# a\n\"b\"\n", 5, "belongs to no entry"),
        ("#, regex:\"a, fuzzy\nmsgid \"a\"\nmsgstr \"b\"\n", 4, "never closed"),
        ("Bonjour\n", 4, "not a line of a PO file"),
        (HEAD, 5, "a second header"),
        (&"msgctxt \"a\"\nmsgid \"b\"\nmsgstr \"\"\n".repeat(2), 9, "`a` has two entries"),
    ];
    for (text, line, cause) in cases {
        let (.., mistakes) = open(format!("{HEAD}{text}").as_bytes());
        let is_named = |it: &str| it.starts_with(&format!("fr.po:{line}:")) && it.contains(cause);
        assert!(matches!(&mistakes[..], [only] if is_named(only)), "{text}: {mistakes:?}");
    }
}

#[test]
fn another_kind_of_file_is_named() {
    let latin = HEAD.replace("UTF-8", "ISO-8859-1");
    let cases: [(&[u8], _); 5] = [
        (latin.as_bytes(), "fr.po:2:35: error: this file declares the encoding ISO-8859-1"),
        (b"msgid \"a\"\nmsgstr \"d\xE9j\xE0\"\n", "fr.po:2:10: error: this file is not UTF-8"),
        (b"\xDE\x12\x04\x95\0\0\0\0", "a compiled MO file"),
        (b"PK\x03\x04", "a formatted document or an archive"),
        (b"<?xml version=\"1.0\"?>\n\n<xliff>\n", "XML or HTML"),
    ];
    for (bytes, cause) in cases {
        let (.., mistakes) = open(bytes);
        assert!(matches!(&mistakes[..], [only] if only.contains(cause)), "{mistakes:?}");
    }
}
