//! What the checker keeps of a story that has errors.

use fatec::program::{Program, StmtKind, TextPart};

use crate::compile;

#[test]
fn declarations_and_locals_keep_their_types() {
    let story = "(declare_structure #hero (int hp) (strnig name)) (global #hero kit 3)
        (declare_extra_computation float weigh #hero)
        (define_sequence inn ((int cost)) (local auto total (weigh kit)) (opton (Go) (local bool gone)))";
    let checked = compile(&[("story.fate", story)]);
    assert!(checked.program.is_none());
    let partial = checked.partial();
    let show = |name: &str, ty| format!("{} {name}", partial.type_name(ty));
    let fields =
        partial.structs.values().flat_map(|it| &it.fields).map(|it| show(&it.name, &it.ty));
    let globals = partial.globals.values().map(|it| show(&it.name, &it.ty));
    let locals = partial.locals.values().map(|it| show(&it.name, &it.ty));
    assert_eq!(
        fields.chain(globals).chain(locals).collect::<Vec<_>>(),
        ["int hp", "? name", "#hero kit", "int cost", "float total", "bool gone"]
    );
    assert_eq!(partial.sequences.values().map(|it| &*it.name).collect::<Vec<_>>(), ["", "inn"]);
}

#[test]
fn a_story_without_errors_has_the_same_view() {
    let checked = compile(&[("story.fate", "(external int gold)")]);
    assert!(checked.program.is_some());
    assert_eq!(checked.partial().globals.len(), 1);
}

#[test]
fn a_form_that_fails_keeps_the_paragraphs_in_it() {
    for story in [
        "(match (some 1) ((some _) Kept.))",
        "(match (some 1) (smoe Kept.) (none))",
        "(match 1 (some Kept.))",
        "(switch 1 (1 Kept.) (2 (end!)))",
        "(switch 1 (1 (end!)) (2 Kept.))",
        "(cond oops ((true) Kept.))",
        "(if_else (true) (end!) (end!) ( Kept. ))",
        "(player_choice! (opton (Go) (if (true) Kept.)))",
        "(player_choice! (event (nothing) Kept.))",
        "(player_choice! (option Go Kept.))",
        "(player_choice! (foreach (list:of 1) k (once (option (Go) Kept.))))",
        "(option (Go) Kept.)",
        "(for k 0 10 (if (true) Kept.))",
        "(whlie! (true) (if (true) Kept.))",
    ] {
        let checked = compile(&[("story.fate", story)]);
        assert!(checked.program.is_none(), "{story}");
        let mut kept = 0;
        checked.partial().sequences[Program::TOP_LEVEL].body.each_stmt(&mut |stmt| {
            if let StmtKind::Paragraph(parts) = &stmt.kind {
                kept += usize::from(matches!(&parts[..], [TextPart::Prose(it)] if it == "Kept."));
            }
        });
        assert_eq!(kept, 1, "{story}");
    }
}

/// Reading a part twice would double the time at each level.
#[test]
fn forms_that_fail_inside_one_another_are_read_once() {
    for (open, close) in [
        ("(unheard_of! ", ")"),
        ("(set! ", ")"),
        ("(if_else (true) (end!) (end!) ", ")"),
        ("(switch 1 (1 ", "))"),
        ("(if 1 > ", ")"),
        ("(player_choice! (opton (Go) ", "))"),
        ("(list:map (lambda () ", ") (list:of 1))"),
        ("(define_sequence ", ")"),
    ] {
        let story = format!("{}(let ((once 1)) once){}", open.repeat(60), close.repeat(60));
        let checked = compile(&[("story.fate", &story)]);
        let locals = checked.partial().locals.values().filter(|local| local.name == "once");
        assert!(checked.program.is_none() && locals.count() <= 1, "{open}");
    }
}

#[test]
fn what_is_read_again_changes_no_message() {
    let story = "(define_sequence hall (local int k) (local int k))";
    assert_eq!(crate::check_story(story).errors(), ["expected a list of parameters"]);
}
