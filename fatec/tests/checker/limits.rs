//! Stories past a limit are refused by its name; large ones below it are accepted.

use fatec::check::Version;
use fatec::diagnostic::{Format, render};

use crate::{Checked, accept, check_files, check_story};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

#[track_caller]
fn only_error(checked: &Checked) -> String {
    let errors: Vec<_> = checked.diagnostics.iter().filter(|each| each.is_error()).collect();
    let [error] = errors[..] else { panic!("{:?}", checked.errors()) };
    assert_eq!(error.category, "limit");
    render(error, &checked.sources, Format::Human)
}

/// Each of `levels` files includes the next `times` times, and the last holds `leaf`.
fn chain(levels: usize, times: usize, leaf: &str) -> Checked {
    let file = |level: usize| {
        let includes = format!("(include {}.fate)\n", level + 1).repeat(times);
        let body = if level == levels { leaf } else { &includes };
        (format!("{level}.fate"), format!("(fate_version 1)\n{body}"))
    };
    let files: Vec<_> = (0..=levels).map(file).collect();
    let files: Vec<_> = files.iter().map(|(name, text)| (&**name, &**text)).collect();
    check_files(&files, Version::Required)
}

#[test]
fn too_many_includes() {
    insta::assert_snapshot!(only_error(&chain(40, 2, "Hi.")));
}

#[test]
fn too_large_after_include() {
    insta::assert_snapshot!(only_error(&chain(40, 2, &"word ".repeat(2000))));
}

#[test]
fn files_too_deep() {
    assert_eq!(chain(99, 1, "Hi.").errors(), [""; 0]);
    insta::assert_snapshot!(only_error(&chain(100, 1, "Hi.")));
}

#[test]
fn alias_doubles() {
    let story = lines(60, |i| format!("(typedef (cons t{i} t{i}) t{})", i + 1));
    insta::assert_snapshot!(only_error(&check_story(&format!("(typedef int t0)\n{story}"))));
}

#[test]
fn structure_doubles() {
    let story = lines(60, |i| format!("(declare_structure t{} (t{i} a) (t{i} b))", i + 1));
    insta::assert_snapshot!(only_error(&check_story(&format!("(typedef int t0)\n{story}"))));
}

#[test]
fn structure_too_deep() {
    let story = lines(500, |i| format!("(declare_structure t{} (t{i} inner))", i + 1));
    insta::assert_snapshot!(only_error(&check_story(&format!("(typedef int t0)\n{story}"))));
}

#[test]
fn collections_count_for_several_levels() {
    for (open, deepest) in [("(list ", 12), ("(dict int ", 8)] {
        let story = |depth| format!("(global {}int{} g)", open.repeat(depth), ")".repeat(depth));
        accept(&story(deepest));
        assert!(only_error(&check_story(&story(deepest + 1))).contains("nested too deeply"));
    }
}

#[test]
fn inferred_type_doubles() {
    for form in ["cons", "tuple"] {
        let pair = |i: usize| format!("v{} ({form} (var v{i}) (var v{i}))", i + 1);
        let locals = lines(60, |i| format!("(local auto {})", pair(i)));
        let bindings = lines(60, |i| format!("({})", pair(i)));
        for story in [format!("(local int v0) {locals}"), format!("(let ((v0 1) {bindings}) 1)")] {
            assert!(only_error(&check_story(&story)).contains("this type is too large"));
        }
    }
}

#[test]
fn path_too_long() {
    let types = "(declare_structure #n ((ptr #n) n))\n(global #n n)\n";
    let story = format!("{types}(free! n{})", ".n".repeat(101));
    insta::assert_snapshot!(only_error(&check_story(&story)));
}

#[test]
fn wide_stories_are_accepted() {
    let options = lines(5_000, |i| format!("(option (Door {i}) Opened.)"));
    accept(&format!("(player_choice! {options})"));
    accept(&format!("(global int k) {}", "(var k) ".repeat(50_000)));
    accept(&format!("(define_sequence long () {})", "( Words. )".repeat(20_000)));
    accept(&lines(5_000, |i| format!("(global int g{i} {i}) (local int l{i} g{i})")));
    accept(&lines(5_000, |i| format!("(define_sequence s{i} () (jump_to! s{}))", (i + 1) % 5_000)));
    let arms = lines(2_000, |i| format!("((= k {i}) {i})"));
    accept(&format!("(global int k) (cond {arms}) (set! k (cond {arms}))"));
}

#[test]
fn nested_forms_are_each_checked_once() {
    let nest = |open: &str, close: &str| format!("{}1{}", open.repeat(40), close.repeat(40));
    accept(&format!("Prose {}", nest("(if_else (true) ", " 2)")));
    accept(&nest("(switch 1 (1 ", ") 2)"));
    accept(&nest("(list:access 0 (list:remove_all (list:of ", ") (list:of 1)))"));
    accept(&nest("(list:foldl (lambda ((int a) (int b)) ", ") 0 (list:of 1))"));
}
