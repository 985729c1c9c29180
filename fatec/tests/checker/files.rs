//! Versions, `require` and `include`.

use fatec::check::Version;
use fatec::diagnostic::{Format, render};

use crate::fixes::assert_fixes_work;
use crate::{check_files, report};

one_diagnostic! {
    version_misplaced: "Hello.\n(fate_version 1)";
    version_without_a_word: "(fate_version)";
    path_of_two_words: "(require my story.fate)\n(visit! elsewhere)";
    missing_file_explains_missing_names: "(require town.fate)\n(++! gold)\n(visit! town)";
    require_in_a_sequence: "(define_sequence town () (require town.fate) (++! gold))";
}

#[test]
fn version_missing() {
    let files = [("story.fate", "(global int gold)")];
    let checked = check_files(&files, Version::Required);
    assert_fixes_work(&files, Version::Required, &checked);
    let [error] = &checked.diagnostics[..] else { panic!("{:?}", checked.diagnostics) };
    insta::assert_snapshot!(render(error, &checked.sources, Format::Human));
}

#[test]
fn version_missing_in_a_loaded_file() {
    insta::assert_snapshot!(report(&[("story.fate", "(require a.fate)"), ("a.fate", "Hi.")], 1));
}

#[test]
fn a_loaded_file_is_told_the_version_of_its_story() {
    let files = [("story.fate", "(fate_version 2) (require a.fate)"), ("a.fate", "(global int n)")];
    assert!(report(&files, 1).contains("add `(fate_version 2)`"));
}

#[test]
fn cycle() {
    let other = "(fate_version 1)\n(require story.fate)";
    insta::assert_snapshot!(report(&[("story.fate", "(require a.fate)"), ("a.fate", other)], 1));
}

#[test]
fn declaration_included_twice() {
    let story = "(include a.fate)\n(include a.fate)\n(var gold)";
    let other = "(fate_version 1)\n(global int gold 3)";
    insta::assert_snapshot!(report(&[("story.fate", story), ("a.fate", other)], 1));
}

#[test]
fn global_changes_type_between_includes() {
    let story = "(global int k)\n(include a.fate)\n(local float k)\n(include a.fate)";
    let other = "(fate_version 1)\n(global auto copy k)";
    insta::assert_snapshot!(report(&[("story.fate", story), ("a.fate", other)], 1));
}

#[test]
fn silence_reaches_into_a_loaded_file() {
    let story = "(include a.fate) (ignore_error! duplicate_declaration (include a.fate)) (var k)";
    let files = [("story.fate", story), ("a.fate", "(fate_version 1) (global int k)")];
    assert_eq!(check_files(&files, Version::Optional).diagnostics, []);
}

#[test]
fn a_forward_call_sees_types_of_a_later_file() {
    let story = "(visit! pay 3 Ann) (require a.fate)";
    let other = "(fate_version 1) (typedef int #coins) (typedef string #name)
                 (define_sequence pay ((#coins due) (#name who)) (var who) pays (var due))";
    let files = [("story.fate", story), ("a.fate", other)];
    assert_eq!(check_files(&files, Version::Optional).diagnostics, []);
}
