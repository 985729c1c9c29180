//! Makes the edits that diagnostics offer, and checks the story again.

use fatec::check::Version;

use fatec::diagnostic::{Diagnostic, Fix, HintKind};

use fatec::source::Sources;

use crate::{Checked, check_files, compile, edited};

/// Parts of stories whose one error hides a second mistake: another case of the wrong type, a
/// variable that is not declared, and two files that do not exist.
const SECOND_MISTAKES: [&str; 4] =
    ["(switch door (1 ", "(he had (var gold)", "(reqire hall.fate)", "(require my story.fate)"];

/// Every fix must remove its diagnostic, and if the story has one mistake, some fix must leave no
/// error. `files` are those that gave `checked`.
#[track_caller]
pub fn assert_fixes_work(files: &[(&str, &str)], version: Version, checked: &Checked) {
    let count = |checked: &Checked, message: &str| {
        checked.diagnostics.iter().filter(|each| each.message == message).count()
    };
    let hides_another = SECOND_MISTAKES.iter().any(|mistake| files[0].1.contains(mistake));
    for diagnostic in &checked.diagnostics {
        assert!(!diagnostic.fixes().is_empty() || !names_its_fix(diagnostic), "{diagnostic:#?}");
        let mut errors_left = Vec::new();
        for fix in diagnostic.fixes() {
            let fixed = apply(files, &checked.sources, fix);
            let fixed: Vec<_> = fixed.iter().map(|(name, text)| (*name, &**text)).collect();
            let after = check_files(&fixed, version);
            let message = &diagnostic.message;
            let is_same = |each: &Diagnostic| {
                each.message == *message && each.span.start == diagnostic.span.start
            };
            let is_gone = match hides_another {
                true => !after.diagnostics.iter().any(is_same),
                false => count(&after, message) < count(checked, message),
            };
            assert!(is_gone, "{message}: {fixed:?}");
            errors_left.push(after.errors().join("; "));
        }
        if checked.diagnostics.len() == 1 && !hides_another && !errors_left.is_empty() {
            assert!(errors_left.iter().any(String::is_empty), "{files:?}: {errors_left:?}");
        }
    }
}

/// Whether the hint gives code with nothing left to fill in.
fn names_its_fix(diagnostic: &Diagnostic) -> bool {
    diagnostic.hint.as_ref().is_some_and(|hint| {
        let code = hint.text.split_once("write `").and_then(|(_, rest)| rest.split_once('`'));
        hint.kind != HintKind::Advice
            || code.is_some_and(|(code, rest)| {
                !code.contains("...") && !code.contains(char::is_uppercase) && rest.is_empty()
            })
    })
}

fn apply<'n>(files: &[(&'n str, &str)], sources: &Sources, fix: &Fix) -> Vec<(&'n str, String)> {
    assert!(!fix.title.is_empty() && !fix.title.contains('\n'), "{fix:?}");
    edited(files, sources, &fix.edits)
}

const DECLARATIONS: &str = "(declare_structure #hero (int hp) ((list int) bag))
    (declare_enum_type #mood (calm) (angry int)) (declare_enum_type #sky (clear)) (typedef int #coins)
    (declare_text_effect bold) (declare_instruction cheer () Hurrah.)
    (ignore_error! unused_sequence (define_sequence hall () Cold.))
    (external #hero kit) (external int gold) (external float speed) (external string name)
    (external text line) (external (list int) rolls) (external (set int) seen) (external #mood mood)
    (external #sky sky) (external (ptr int) p) (external #coins purse) (external (maybe int) prize)
    (external (sequence ()) next) (external (lambda int ()) f) (external int odd(sp)one)
    (external int a_name_that_is_far_too_long_to_be_quoted_in_any_hint)\n";

const MISTAKES: &[&str] = &[
    "(++! kti.bag.0)",
    "(++! kit.bga.0)",
    "(++! odd(sp)oen)",
    "(++! glod) (--! glod) (++! glod) (--! glod) (++! glod) (--! glod) (var glod)",
    "(set! mood (#mood:angyr 1))",
    "(set! mood calm)",
    "(set! next hall)",
    "(set! prize none)",
    "(set! prize 3)",
    "(set! p gold)",
    "(set! gold p)",
    "(set! gold f)",
    "(set! gold speed)",
    "(set! purse gold)",
    "(set! seen rolls)",
    "(set! name 12)",
    "(set! name (var line))",
    "(set! name (var sky))",
    "(set! line (var gold))",
    "(set! speed a_name_that_is_far_too_long_to_be_quoted_in_any_hint)",
    "(set! speed (+ 1 ;; one\n 2))",
    "(set! speed (- 2.5))",
    "(set! gold (cast int (true)))",
    "(set! purse (cast #coins (true)))",
    "(set! line (cast text (var name)))",
    "(set! gold ((+ 1 2)))",
    "(set! gold ( + 1 (var gold)))",
    "(set! gold (+ gold(abs 1)))",
    "(set! line ( You have (var gold) ))",
    "(set! name \"Old Tam\")",
    "(set! name name)",
    "(set! line (text))",
    "(set! rolls (list int 1 2))",
    "(local auto _armed true)",
    "(if 0 No.)",
    "(if gold Yes.)",
    "(list:add! rolls ;; the dice\n (+ 1\n 2))",
    "(set! gold (list:size seen))",
    "(gold = 3)",
    "(visit! cheer)",
    "( ;; pay\n set! gold 1)",
    "(cond ((false) No.) (else Yes.))",
    "(match mood (calm Calm.) (_ Other.) (angry Angry.))",
    "(vary cylce a b)",
    "(text_effect (bold) Go.)",
    "(text_effect shaky Go.)",
    "(player_choice! (event (escape) Bye.))",
    "(player_choice! (option (var gold) Rich.))",
    "(declare_instruction pay (int sum) (var sum))",
    "(declare_structure #node (#node next))",
    "(declare_extra_type #sprite true)",
    "(declare_computation + () 1)",
    "(declare_rename global silver glod)",
    "(declare_rename global silver copper)",
    "(local _spare (maybe int))",
    "(local (int) _spare)",
    "Hello. (define_sequence attic () Dusty.)",
    "(global int spare) (set! spare 1)",
    "(declare_instruction bow.low! () Bows.) (bow.low!)",
    "(require tonw.fate)",
    "(require old town.fate)",
];

#[test]
fn each_fix_writes_what_its_hint_says() {
    let show = |mistake: &&str| {
        let story = format!("{DECLARATIONS}{mistake}");
        let version = "(fate_version 1)";
        let files = [("story.fate", &*story), ("town.fate", version), ("old town.fate", version)];
        let checked = check_files(&files, Version::Optional);
        assert_fixes_work(&files, Version::Optional, &checked);
        let mut shown = format!("{mistake:?}\n");
        for fix in checked.diagnostics.iter().flat_map(Diagnostic::fixes) {
            let (_, fixed) = apply(&files, &checked.sources, fix).swap_remove(0);
            shown += &format!("  {}: {:?}\n", fix.title, fixed.replace(DECLARATIONS, ""));
        }
        assert!(shown.lines().count() > 1, "no fix for {mistake}: {:#?}", checked.diagnostics);
        shown
    };
    insta::with_settings!({ omit_expression => true }, {
        insta::assert_snapshot!(MISTAKES.iter().map(show).collect::<String>());
    });
}

#[test]
fn a_parenthesis_is_added_moved_or_removed() {
    let check = |story: &str| compile(&[("story.fate", story)]);
    let cases: [(&str, &[&str]); 7] = [
        ("It is (abs 1 past noon.", &["It is (abs 1) past noon.", "It is (lp)abs 1 past noon."]),
        ("(if (true)\n  Yes. ;; always)\nDone.", &["(if (true)\n  Yes.) ;; always\nDone."]),
        ("(external int k)\nset! k 1)", &["(external int k)\n(set! k 1)"]),
        ("(if (true) Yes.))", &["(if (true) Yes.)", "(if (true) Yes.)(rp)"]),
        ("Sad :( indeed.", &["Sad :(lp) indeed."]),
        ("(abs 1）", &["(abs 1)"]),
        ("（abs 1)", &["(abs 1)"]),
    ];
    for (story, expected) in cases {
        let checked = check(story);
        let [error] = &checked.diagnostics[..] else { panic!("{:#?}", checked.diagnostics) };
        let fixed = |fix| apply(&[("story.fate", story)], &checked.sources, fix).swap_remove(0).1;
        assert_eq!(error.fixes().iter().map(fixed).collect::<Vec<_>>(), expected);
        for story in expected {
            assert_eq!(check(story).diagnostics, [], "{story}");
        }
    }
}
