//! What is said about translations, and about words that would escape them.

use fatec::compile::{Checked, Settings, check_file};
use fatec::diagnostic::{Format, render};
use fatec::load::MemoryFiles;
use fatec::translation::{Wanted, lines};

const DECLARATIONS: &str = "(fate_version 2) (declare_text_effect bold)
    (declare_enum_type #gender (she) (he)) (global #gender gender)
    (global int gold 3) (global bool wet (true)) (global string name (string Ada))\n";
const COINS: &str = "You have (var gold) (text_effect bold coins).";
const COAT: &str = "It is (if_else wet ( worth (var gold) ) ( dry )) now.";

fn check(story: &str, catalogues: &[(&str, &str)], translations: Wanted) -> Checked {
    let story = format!("{DECLARATIONS}{story}");
    let files: MemoryFiles = catalogues.iter().copied().chain([("inn.fate", &*story)]).collect();
    let silenced = vec!["unused_variable".to_owned()];
    let settings = Settings { translations, silenced, ..Settings::default() };
    check_file(&files, "inn.fate".as_ref(), &settings).expect("it is in memory")
}

fn said(checked: &Checked) -> String {
    let all = checked.diagnostics.iter().map(|it| render(it, &checked.sources, Format::Short));
    all.collect::<Vec<_>>().join("\n")
}

/// A catalogue that translates the story's first line, on its own third line.
fn catalogue(story: &str, translation: &str) -> String {
    let checked = check(story, &[], Wanted::default());
    let lines = lines(checked.program.as_ref().expect("it is sound"), &checked.sources);
    let line = lines.iter().find(|it| it.id.starts_with("top-")).expect("it has a line");
    format!("msgctxt {:?}\nmsgid {:?}\nmsgstr \"{translation}\"\n", line.id, line.source)
}

fn in_polish(story: &str, translation: &str) -> String {
    said(&check(story, &[("inn.pl.po", &catalogue(story, translation))], Wanted::default()))
}

#[test]
fn a_mistake_is_reported_at_its_place_in_the_catalogue() {
    for (story, translation, at, message) in [
        (COINS, "Masz {zloto}.", "zloto", "error: unknown placeholder `{zloto}`"),
        (COINS, "{gold} <i>monet</i>", "<i>", "error: unknown effect `<i>`"),
        (COINS, "{gender, select, ona {a} other {b}}", "ona", "error: unknown variant `ona`"),
        (COINS, "{gender, select, she {a}}", "gender", "error: this `select` has no case `other`"),
        (COINS, "{name, select, other {a}}", "name", "error: unknown placeholder or global"),
        (COINS, "{gold, select, other {a}}", "gold", "error: `gold` is no enumeration"),
        (COINS, "{gold, plural, jeden {a} other {b}}", "jeden", "error: `jeden` is no plural"),
        (
            COINS,
            "{gold, plural, one {a} other {b}}",
            "gold",
            "error: in `pl` this also needs `few` (as for 2), `many` (as for 0)",
        ),
        (COAT, "Wart {gold}.", "gold", "error: `{gold}` is known only in the cases where"),
        (COAT, "{if_wet}", "if_wet", "error: `if_wet` only selects"),
    ] {
        let column = "msgstr \"".len() + translation.find(at).unwrap() + 1;
        let said = in_polish(story, translation);
        assert!(said.starts_with(&format!("inn.pl.po:3:{column}: {message}")), "{said}");
        assert_eq!(said.lines().count(), 1, "{said}");
    }
}

#[test]
fn a_malformed_translation_is_an_error() {
    for translation in ["{gold", "gold}", "<bold>{gold}", "{gold, number}", "{gold}</bold>", "{}"] {
        let said = in_polish(COINS, translation);
        assert!(
            said.starts_with("inn.pl.po:3:") && said.contains("error"),
            "{translation}: {said}"
        );
    }
}

#[test]
fn a_translator_may_reorder_count_and_select() {
    for translation in [
        "<bold>Monet</bold> l'{gold} '{'",
        "<bold>{gold, plural, =0 {nic} one {#} few {#} many {#} other {#}}</bold>",
        "{gender, select, she {<bold>{gold}</bold>} other {{wet, select, true {a} other {b}}}}",
    ] {
        assert_eq!(in_polish(COINS, translation), "");
    }
}

#[test]
fn a_value_that_is_left_out_is_a_warning() {
    let said = in_polish(COINS, "<bold>Monety</bold>");
    assert!(said.ends_with("warning: this translation leaves out `{gold}`"), "{said}");
}

#[test]
fn a_release_needs_every_line_but_may_take_it_from_the_parent_language() {
    let (done, release) = (catalogue("Hi.", "Oi."), Wanted { complete: true, ..Wanted::default() });
    let both = [("inn.pt.po", &*done), ("inn.pt-BR.po", "")];
    assert_eq!(said(&check("Hi.", &both, release)), "");
    for (story, catalogue) in [("Hi.", format!("#, fuzzy\n{done}")), ("Hi there.", done.clone())] {
        let catalogues = [("inn.pt.po", &*catalogue)];
        assert_eq!(said(&check(story, &catalogues, Wanted::default())), "");
        let said = said(&check(story, &catalogues, release));
        assert!(said.contains("error: 1 line has no translation into `pt`"), "{said}");
    }
}

#[test]
fn words_in_strings_draw_a_warning_once_the_story_is_translated() {
    let warnings = |story, catalogues: &[_]| {
        let checked = check(story, catalogues, Wanted::default());
        assert!(checked.program.is_some(), "{}", said(&checked));
        checked.diagnostics.iter().filter(|it| it.category == "untranslated").count()
    };
    for (story, expected) in [
        ("Hello, (var name).", 1),
        ("(global (list string) bag (list:of (string rope))) (foreach bag it ( A (var it). ))", 1),
        ("(define_sequence s ((string it)) A (var it).) (visit! s (string rope))", 1),
        (
            "(declare_enum_type #lamp (out) (lit string)) (global #lamp lamp (#lamp:lit Ann))
             (match lamp ((lit by) Lit by (var by).) (_ Dark.))",
            1,
        ),
        ("(global string typed) (prompt_string! (ptr typed) 1 9 Who?)\n\nHi, (var typed).", 0),
        ("(if (= name (string Ada)) You again.)", 0),
        ("(global text rope (text rope)) A (var rope).", 0),
    ] {
        assert_eq!(warnings(story, &[("inn.fr.po", "")]), expected, "{story}");
        assert_eq!(warnings(story, &[]), 0, "{story}");
    }
}
