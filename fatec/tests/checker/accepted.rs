//! The types and the shapes that accepted stories are given.

use fatec::program::{ExprKind, Program, StmtKind, TextPart};

use crate::accept;

const DECLARATIONS: &str = "
    (typedef int #coins) (typedef #coins #tips) (typedef string #name) (typedef text #line)
    (global #coins purse) (global #tips jar) (global int k) (global string word)
    (global (list int) l) (global (set int) s) (global (maybe int) m) (global (const_ptr (cons int int)) c)";

#[test]
fn values_have_these_types() {
    for (value, expected) in [
        ("(+ 1 purse)", "#coins"),
        ("(+ jar purse)", "#tips"),
        ("(+ k purse)", "int"),
        ("(if_else (true) jar purse)", "#coins"),
        ("(if_else (true) 1 purse)", "#coins"),
        ("(if_else (true) (none) (some word))", "(maybe string)"),
        ("(if_else (true) s l)", "(list int)"),
        ("(list:of 1 purse)", "(list #coins)"),
        ("(list:of (none) m)", "(list (maybe int))"),
        ("(list:of word other (text a))", "(list text)"),
        ("(dict:of (a (none)) (b (some 1.5)))", "(dict string (maybe float))"),
        ("(= (none) m)", "bool"),
        ("(= (tuple m 1) (tuple (none) 1))", "bool"),
        ("(cons k (var k))", "(cons string int)"),
        ("(tuple k other .5 +4 1e3)", "(tuple int string float int float)"),
        ("(try_cast #coins word)", "(maybe #coins)"),
        ("(cast #line (text a))", "#line"),
        ("(ptr (car (at c)))", "(const_ptr int)"),
        ("(lambda ((int a)) a)", "(lambda int (int))"),
        ("(partial (lambda ((int a) (bool b)) b) 1)", "(lambda bool (bool))"),
        ("(set:map (lambda ((int a)) (< a 1)) s)", "(list bool)"),
        ("(map (lambda ((int a) (float b)) b) l 1.5)", "(list float)"),
        ("(set:push_left 1 s)", "(list int)"),
        ("(list:pop_left l)", "(cons int (list int))"),
        ("(pop_left l)", "(list int)"),
        ("(add_all (range 0 10 1) (set int))", "(set int)"),
        ("(safe_merge_to_set (lambda ((int a) (int b)) b) 0 l 0 s)", "(set int)"),
        ("(default (ptr (cons int sequence)))", "(ptr (cons int (sequence ())))"),
        ("(default (sequence (list int)))", "(sequence ((list int)))"),
        ("(default (sequence (float string)))", "(sequence (float string))"),
    ] {
        let program = accept(&format!("{DECLARATIONS} (global auto result {value})"));
        let ty = &program.globals.values().last().unwrap().ty;
        assert_eq!(program.type_name(ty), expected, "{value}");
    }
}

#[test]
fn a_literal_takes_the_expected_subtype() {
    for (ty, value) in [
        ("#tips", "(* 2 (rand 1 6))"),
        ("#name", "( Old Tam )"),
        ("#line", "hello"),
        ("(list #coins)", "(list:add 1 (list:of 2))"),
        ("(dict #name (maybe #coins))", "(dict:of (a (some 1)) (b (none)))"),
        ("(cons #name #coins)", "(cons a 1)"),
        ("(lambda #coins ())", "(lambda () 1)"),
        ("int", "(switch purse (1 2) 3)"),
    ] {
        accept(&format!("{DECLARATIONS} (global {ty} result {value})"));
    }
}

#[test]
fn a_story_s_own_names_win() {
    let program = accept(
        "(declare_computation match ((int a)) a) (declare_computation round ((int a)) a)
         (declare_computation some () 1) (declare_computation end () 1)
         (declare_extra_computation int tuple) (declare_instruction add ((int a)))
         (typedef float auto) (typedef int maybe) (declare_extra_type dict 1 false)
         (match 1) (round 2) (some) (end) (tuple) (add! 1) (add 1)
         (global auto a 1.5) (global maybe b 1) (global (dict int) c)",
    );
    let mut calls = 0;
    program.each_expr(&mut |expr| calls += usize::from(matches!(expr.kind, ExprKind::Call(..))));
    assert_eq!(calls, 4);
    assert_eq!(program.type_name(&program.globals.values().next().unwrap().ty), "auto");
}

#[test]
fn accents_compare_composed() {
    accept(
        "(declare_structure caf\u{e9} (int th\u{e9})) (global cafe\u{301} e\u{301})
         (set! \u{e9}.the\u{301} 1) (visit! n\u{e9}) (define_sequence ne\u{301} ())",
    );
}

/// The top level's paragraphs, with `_` for each value.
fn paragraphs(story: &str) -> Vec<String> {
    let mut found = Vec::new();
    accept(story).sequences[Program::TOP_LEVEL].body.each_stmt(&mut |stmt| {
        if let StmtKind::Paragraph(parts) = &stmt.kind {
            let show = |part: &TextPart| match part {
                TextPart::Prose(words) => words.clone(),
                _ => "_".into(),
            };
            found.push(parts.iter().map(show).collect());
        }
    });
    found
}

#[test]
fn prose_is_split_and_spaced() {
    assert_eq!(paragraphs("( a b ) ( c ) x ( d ) ( e (+ 1 1) )"), ["a b", "c", "x d", "e _"]);
    assert_eq!(paragraphs("a (n) b (text (n) c) un(text do)ne 007"), ["a\nb \nc undone 007"]);
    assert_eq!(paragraphs("(if_else (true) a b c)"), ["a b", "c"]);
    assert_eq!(paragraphs("(ifElse (true) a b) c"), ["_ c"]);
    assert_eq!(paragraphs("(switch 1 (1 a) (+ 1 2) b)"), ["a", "_ b"]);
    assert_eq!(paragraphs("(switch (string n) (n a) (text b) (max c) d)"), ["a", "b", "c", "d"]);
    assert_eq!(paragraphs("(switch (string n) (text b) ( ))"), ["b"]);
}

#[test]
fn real_prose_may_hold_any_character() {
    let prose = "Vraiment\u{a0}? 彼は（if と言った）\u{3000}（笑） a\u{200b}b 👩\u{200d}🚀";
    assert_eq!(paragraphs(prose), [prose]);
    accept("(global int 👩\u{200d}🚀) (++! 👩\u{200d}🚀)");
}
