use fatec::diagnostic::{Diagnostic, Fix, Format, Hint, render};
use fatec::source::{FileId, Sources, Span};

use crate::only_error;

const FORMATS: [Format; 4] = [Format::Human, Format::Coloured, Format::Short, Format::Json];

fn find(sources: &Sources, file: FileId, text: &str) -> Span {
    let start = sources.file(file).text.find(text).expect("the text is there") as u32;
    Span { file, start, end: start + text.len() as u32 }
}

fn mark(source: &str, text: &str, format: Format) -> String {
    let mut sources = Sources::default();
    let file = sources.add("story.fate".into(), None, source.into());
    let error = Diagnostic::error("name", find(&sources, file, text), format!("no `{text}`"));
    render(&error, &sources, format)
}

fn in_two_files(format: Format) -> String {
    let mut sources = Sources::default();
    let main = sources.add("main.fate".into(), None, "\n(set! gold\n  \"ten\")\n".into());
    let other = sources.add("état.fate".into(), None, "(global int gold)".into());
    let warning =
        Diagnostic::warning("type", find(&sources, main, "\"ten\""), "`\"ten\"` is no int")
            .label("a string")
            .related(find(&sources, main, "gold"), "stored here")
            .related(find(&sources, other, "int"), "declared here")
            .hint(Hint::new("write 10").fix(Fix::replace(find(&sources, main, "\"ten\""), "10")));
    render(&warning, &sources, format)
}

#[test]
fn every_part_is_shown() {
    insta::assert_snapshot!(in_two_files(Format::Human), @r#"
    warning[type]: `"ten"` is no int
     --> main.fate:3:3
      |
    2 | (set! gold
      |       ---- stored here
    3 |   "ten")
      |   ^^^^^ a string
      |
     ::: état.fate:1:9
      |
    1 | (global int gold)
      |         --- declared here
      |
      = help: write 10
    "#);
    insta::assert_snapshot!(in_two_files(Format::Short), @r#"main.fate:3:3: warning: `"ten"` is no int"#);
    insta::assert_snapshot!(in_two_files(Format::Json), @r#"{"severity":"warning","category":"type","message":"`\"ten\"` is no int","file":"main.fate","line":3,"column":3,"end_line":3,"end_column":8,"label":"a string","hint":"write 10","related":[{"file":"main.fate","line":2,"column":7,"end_line":2,"end_column":11,"label":"stored here"},{"file":"état.fate","line":1,"column":9,"end_line":1,"end_column":12,"label":"declared here"}],"rendered":"warning[type]: `\"ten\"` is no int\n --> main.fate:3:3\n  |\n2 | (set! gold\n  |       ---- stored here\n3 |   \"ten\")\n  |   ^^^^^ a string\n  |\n ::: état.fate:1:9\n  |\n1 | (global int gold)\n  |         --- declared here\n  |\n  = help: write 10","fixes":[{"title":"Write `10`","edits":[{"file":"main.fate","line":3,"column":3,"end_line":3,"end_column":8,"text":"10"}]}]}"#);
}

#[test]
fn colours_are_all_that_differs() {
    let coloured = in_two_files(Format::Coloured);
    let pieces = coloured.split('\u{1B}').skip(1);
    let plain: String = pieces.filter_map(|piece| Some(piece.split_once('m')?.1)).collect();
    assert_eq!(plain, in_two_files(Format::Human));
}

#[test]
fn carets_allow_for_tabs_and_wide_characters() {
    insta::assert_snapshot!(mark("\t日本語 😀 e\u{301} 金貨 x", "金貨", Format::Human), @r"
    error[name]: no `金貨`
     --> story.fate:1:11
      |
    1 |     日本語 😀 é 金貨 x
      |                 ^^^^
    ");
}

#[test]
fn a_huge_line_is_trimmed_but_keeps_its_column() {
    let source = format!("{0}here {0}", "wörd ".repeat(100_000));
    insta::assert_snapshot!(mark(&source, "here", Format::Human), @r"
    error[name]: no `here`
     --> story.fate:1:500001
      |
    1 | … wörd wörd wörd wörd wörd wörd here wörd wörd wörd wörd wörd wörd wörd wörd wörd…
      |                                 ^^^^
    ");
    let word = "x".repeat(100_000);
    assert!(mark(&word, &word, Format::Human).len() < 1500);
}

#[test]
fn an_invisible_cause_is_shown() {
    insta::assert_snapshot!(mark("Oui\u{A0}! (var\u{A0}x)", "var\u{A0}x", Format::Human), @r"
    error[name]: no `var<U+00A0>x`
     --> story.fate:1:8
      |
    1 | Oui ! (var<U+00A0>x)
      |        ^^^^^^^^^^^^
    ");
}

#[test]
fn controls_never_reach_the_terminal() {
    let controls = "\u{1B}\u{7}\u{0}\u{8}\u{85}\u{9B}\u{202E}\u{2066}\u{200F}\u{2028}";
    let mut sources = Sources::default();
    let file = sources.add(format!("a\n{controls}"), None, format!("{controls} b{controls}"));
    let span = find(&sources, file, &format!("b{controls}"));
    let error = Diagnostic::error("name", span, controls).label(controls).hint(controls);
    let error = error.related(Span { file, start: 0, end: 1 }, controls);
    for format in [Format::Human, Format::Short, Format::Json] {
        let rendered = render(&error, &sources, format);
        assert!(!rendered.contains(|c| controls.contains(c)), "{rendered:?}");
        assert_eq!(rendered.contains('\n'), format == Format::Human);
    }
}

#[test]
fn any_span_can_be_rendered() {
    let mut sources = Sources::default();
    let text = "\n\té\u{200D}\u{301}\n\n日\n";
    let file = sources.add("a".into(), None, text.into());
    let offsets = || (0..=text.len()).filter(|&i| text.is_char_boundary(i)).map(|i| i as u32);
    for (start, end) in
        offsets().flat_map(|s| offsets().filter(move |&e| e >= s).map(move |e| (s, e)))
    {
        let error = Diagnostic::error("name", Span { file, start, end }, "oops");
        let error = error.related(Span { file, start: end, end }, "its end");
        assert!(FORMATS.iter().all(|&format| render(&error, &sources, format).contains("oops")));
    }
    assert!(only_error("(", Format::Human).contains("1 | ("));
}
