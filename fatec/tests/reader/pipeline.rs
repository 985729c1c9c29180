//! What happens to diagnostics between the checker and the user.

use fatec::compile::{Checked, Settings, check_file, check_text};
use fatec::diagnostic::CATEGORIES;
use fatec::diagnostic::{Format, Severity, render};
use fatec::load::{MAX_FILE_SIZE, MemoryFiles};
use fatec::syntax::MAX_NESTING;

const UNREACHABLE: &str = "(end!) Never shown.";

fn check(story: &str, settings: &Settings) -> Checked {
    check_text(&MemoryFiles::default(), "story.fate", story, settings)
}

fn lines(checked: &Checked) -> Vec<u32> {
    checked.diagnostics.iter().map(|each| checked.sources.locate(each.span).line).collect()
}

fn category_of(story: &str) -> Vec<String> {
    vec![check(story, &Settings::default()).diagnostics[0].category.into()]
}

#[test]
fn settings_decide_what_becomes_of_a_warning() {
    let outcome = |strict, tolerated, silenced| {
        let checked =
            check(UNREACHABLE, &Settings { strict, tolerated, silenced, ..Settings::default() });
        (checked.diagnostics.first().map(|each| each.severity), checked.program.is_some())
    };
    let named = || category_of(UNREACHABLE);
    assert_eq!(outcome(false, vec![], vec![]), (Some(Severity::Warning), true));
    assert_eq!(outcome(true, vec![], vec![]), (Some(Severity::Error), false));
    assert_eq!(outcome(true, named(), vec![]), (Some(Severity::Warning), true));
    assert_eq!(outcome(true, vec![], named()), (None, true));
}

#[test]
fn a_real_error_stays_and_says_why() {
    let story = "(+ 1 2.0)";
    let tolerated = Settings { tolerated: category_of(story), ..Settings::default() };
    let silenced = Settings { silenced: category_of(story), ..Settings::default() };
    for (settings, words) in [(tolerated, "cannot be tolerated"), (silenced, "cannot be silenced")]
    {
        let checked = check(story, &settings);
        assert!(checked.program.is_none());
        assert!(render(&checked.diagnostics[0], &checked.sources, Format::Short).contains(words));
    }
}

#[test]
fn a_parenthesis_gives_one_error_and_hides_no_other() {
    let story = "(var a)\n(if (true)\n   (text (var b and more)\n)\n(var c)\n";
    assert_eq!(lines(&check(story, &Settings::default())), [1, 3, 5]);
}

#[test]
fn a_name_from_a_damaged_declaration_is_not_called_unknown() {
    let story = "(global (tuple int int int size)\n(var size.0)\n(var other)";
    assert_eq!(lines(&check(story, &Settings::default())), [1, 3]);
}

#[test]
fn a_file_included_twice_reports_a_mistake_once() {
    let main = "(fate_version 1) (include a.fate) (include a.fate)";
    let files: MemoryFiles =
        [("main.fate", main), ("a.fate", "(fate_version 1)\n(var x)")].into_iter().collect();
    assert_eq!(
        lines(&check_file(&files, "main.fate".as_ref(), &Settings::default()).unwrap()),
        [2]
    );
}

#[test]
fn a_story_keeps_its_own_tab() {
    let own = "(fate_version 1) (declare_computation tab () 4)";
    let files: MemoryFiles = [("own.fate", own)].into_iter().collect();
    let checked =
        check_text(&files, "main", "(require own.fate) (+ (tab) 1)", &Settings::default());
    assert_eq!(checked.diagnostics, []);
    assert!(check("(+ (tab) 1)", &Settings::default()).program.is_none());
}

#[test]
fn the_deepest_nesting_fits_the_stack() {
    for head in ["(if (true) ", "(text ", "(+ 1 "] {
        let story = format!("{}1{}", head.repeat(MAX_NESTING - 1), ")".repeat(MAX_NESTING - 1));
        assert!(check(&story, &Settings::default()).program.is_some(), "{head}");
    }
}

#[test]
fn the_manual_lists_every_category_and_the_limits() {
    let page = include_str!("../../../docs/errors.md");
    let rows: Vec<_> = page
        .lines()
        .filter(|row| row.contains("| error |") || row.contains("| warning |"))
        .collect();
    assert_eq!(rows.len(), CATEGORIES.len());
    for (row, (name, severity, _)) in rows.iter().zip(CATEGORIES) {
        assert!(row.starts_with(&format!("| `{name}` | {severity} |")), "{row}");
    }
    assert!(page.contains(&format!("| Size of one file | {} MiB |", MAX_FILE_SIZE >> 20)));
    assert!(page.contains(&format!("| Parentheses open at once | {MAX_NESTING} |")));
}
