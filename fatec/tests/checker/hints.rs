//! The fixes that one message offers for different causes.

use fatec::check::Version;

use crate::fixes::assert_fixes_work;

const DECLARATIONS: &str = "
    (declare_enum_type #sky (clear)) (declare_structure #void) (declare_extra_type #sprite)
    (global #void void) (global #sprite sprite) (global (cons int int) pair) (global (tuple int) one)
    (global (ptr int) p) (global (lambda int ()) f) (global (sequence ()) next) (global int hat)
    (global (maybe int) m) (global (set int) s) (global string name) (global text line)";

const MISTAKES: &[&str] = &[
    "(var void)",
    "(var pair)",
    "(var one)",
    "(var p)",
    "(var f)",
    "(var next)",
    "(var sprite)",
    "(var s.first)",
    "(var pair.0)",
    "(var m.0)",
    "(var void.size)",
    "(if m Yes.)",
    "(if s Yes.)",
    "(set! hat f)",
    "(set! line (#sky:clear))",
    "(set! name (#sky:clear))",
    "(set! line (cond ((true) You have (var hat))))",
    "(set! hat (set! hat 1))",
    "(set! hat (int 1.5))",
    "(if (&& (true) (true)) Yes.)",
    "(if (|| (true) (true)) Yes.)",
    "(elif (true) Yes.)",
    "(exit!)",
    "(continue!)",
    "(print Hello.)",
    "(br)",
    "She (has a cat) too.",
];

#[test]
fn each_cause_has_its_fix() {
    let explain = |mistake: &&str| {
        let story = format!("{DECLARATIONS} {mistake}");
        let checked = crate::check_story(&story);
        assert_fixes_work(&[("story.fate", &story)], Version::Optional, &checked);
        let [error] = &checked.diagnostics[..] else { panic!("not one error in {mistake}") };
        let hint = &error.hint.as_ref().expect("it has a hint").text;
        format!("{mistake}\n  error: {}\n  help: {hint}\n", error.message)
    };
    insta::with_settings!({ omit_expression => true }, {
        insta::assert_snapshot!(MISTAKES.iter().map(explain).collect::<String>());
    });
}
