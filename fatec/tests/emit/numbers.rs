//! The code of a sequence depends on that sequence alone.

use crate::emitted;

/// It has one of everything that is numbered or named in turn.
const WATCHED: &str = "
    (define_sequence watched ((int a) (int b) (int c) (int d) (int e))
       (local auto twice (lambda ((int k)) (* k 2)))
       (set! gold (eval (lambda ((int k)) (+ k 1)) (eval twice a)))
       (visit! quiet b)
       ( (vary cycle Tick Tock) (+ b c d e) (described gold) )
       (player_choice! (once (option (Wait) (visit! watched 1 2 3 4 5))) (option (Go (var gold))))
    )";

const EDITS: &[&str] = &[
    "(set! gold (eval (lambda ((int k)) (- k 1)) 3))",
    "(local auto twice (lambda ((int k)) (/ k 2))) (set! gold (eval twice 1))",
    "( (vary stop One Two) )",
    "(player_choice! (once (option (Look))) (option (Leave)))",
    "(local int a) (local int b) (local int c) (local int d) (local bool e) ( Pause. ) (var e) (+ a b c d)",
    "(visit! quiet 1) ( More prose, (+ gold 1) of it. )",
];

fn story(declarations: &str, earlier: &str) -> String {
    format!(
        "(fate_version 1) (global int gold) {declarations}
        (declare_computation described ((int k)) (text (vary cycle few many) (/ 10 k)))
        (define_sequence earlier () {earlier})
        (define_sequence quiet ((int k)) (set! gold (+ gold k)))
        {WATCHED}
        (visit! earlier) (visit! watched 1 2 3 4 5)"
    )
}

/// Every function of that name.
fn code_of(name: &str, story: &str) -> String {
    let (code, head) = (emitted(story), format!("fn {name}("));
    let functions = code.split(&head).skip(1);
    let bodies: String =
        functions.filter_map(|rest| Some(rest.split_once("\n        }\n")?.0)).collect();
    assert!(!bodies.is_empty(), "no `{name}` in {code}");
    bodies
}

#[test]
fn an_edit_leaves_all_other_functions_as_they_were() {
    let plain = story("", "Hello.");
    let declarations = [
        "(define_sequence first () New.) (visit! first)",
        "(declare_computation half ((int k)) (/ k 2))",
        "(global (lambda int (int)) stored (lambda ((int k)) (* k k)))",
    ];
    let edited = EDITS.iter().map(|edit| story("", edit));
    for edited in edited.chain(declarations.map(|it| story(it, "Hello."))) {
        for function in ["watched", "quiet", "described", "watched_twice", "watched_lambda"] {
            assert_eq!(code_of(function, &plain), code_of(function, &edited), "{edited}");
        }
    }
}
