//! Where the index says that names are declared and used.

use fatec::index::Symbol;
use fatec::source::{FileId, Span};

use crate::compile;

const EVERY_KIND: &str = include_str!("every_kind.fate");

#[test]
fn every_kind_of_name_has_its_type_and_uses() {
    let files = [("story.fate", EVERY_KIND), ("empty.fate", "(fate_version 1)")];
    let checked = compile(&files);
    assert!(checked.program.is_some(), "{:#?}", checked.diagnostics);
    let (index, partial) = (checked.index(), checked.partial());
    let place = |span: Span| {
        let location = checked.sources.locate(span);
        format!("{}:{}", location.line, location.column)
    };
    let show = |symbol: &Symbol| {
        let Symbol { kind, name, span, ty, parameters, scope, uses } = symbol;
        let mut line = format!("{} {kind:?} {name}", place(*span));
        line.extend(parameters.iter().map(|ty| format!(" <{}>", partial.type_name(ty))));
        line.extend(ty.iter().map(|ty| format!(" = {}", partial.type_name(ty))));
        line.extend(
            scope
                .map(|it| format!(", scope {}-{}", place(it), place(Span { start: it.end, ..it }))),
        );
        let uses: Vec<_> = uses.iter().map(|&span| place(span)).collect();
        format!(
            "{line}, used at {}\n",
            if uses.is_empty() { "none".into() } else { uses.join(" ") }
        )
    };
    insta::with_settings!({ omit_expression => true }, {
        insta::assert_snapshot!(index.symbols().iter().map(show).collect::<String>());
    });
}

const DECLARATIONS: &str =
    "(declare_structure #hero (int hp)) (declare_enum_type #mood (angry int))
(external int gold) (external #hero kit) (external (list int) rolls) (external string name)
(declare_instruction pay ((int _sum))) (define_sequence inn ())\n";

/// `«` and `»` are around each use of something in `DECLARATIONS`, and around nothing else.
#[track_caller]
fn assert_uses(marked: &str, has_errors: bool) {
    let mut story = format!("{DECLARATIONS}{}", marked.replace(['«', '»'], ""));
    let checked = compile(&[("story.fate", &story)]);
    assert_eq!(checked.program.is_none(), has_errors, "{marked}: {:#?}", checked.diagnostics);
    let (index, start) = (checked.index(), DECLARATIONS.len() as u32);
    let declared = index.symbols().iter().filter(|symbol| symbol.span.start < start);
    let mut uses: Vec<_> =
        declared.flat_map(|it| &it.uses).filter(|it| it.start >= start).collect();
    uses.sort();
    for span in uses.into_iter().rev() {
        story.insert(span.end as usize, '»');
        story.insert(span.start as usize, '«');
    }
    assert_eq!(&story[DECLARATIONS.len()..], marked);
}

#[test]
fn prose_and_strings_are_no_uses() {
    for marked in [
        "The gold is in the inn, and kit.hp is (var «kit».«hp»).",
        "(set! «name» gold) (set! «name» ( the gold )) (set! «name» (string inn))",
        "(switch «name» (gold gold) (inn (var «gold»)) pay)",
        "(player_choice! (option (gold) gold) (option (pay (var «gold»)) («pay»! «gold»)))",
        "(vary cycle gold inn) (if_else (> «gold» 1) gold inn)",
        ";; (var gold)\n(local int gold «gold») (var gold)",
    ] {
        assert_uses(marked, false);
    }
}

#[test]
fn uses_are_found_inside_forms_that_fail() {
    for marked in [
        "(set! «gold» «kit».«hp» «gold»)",
        "(set! glod (+ «gold» «kit».hpp))",
        "(visit! nowhere «gold» (var «kit».«hp»))",
        "(visit! «inn» «gold»)",
        "(«pay»! «gold» «gold»)",
        "(paay! «gold»)",
        "(vsit! «inn»)",
        "(defin_sequence hall ((int gold)) (var gold) (var «name»))",
        "(lsit:add! sword «rolls»)",
        "(list:add! «rolls» «gold»)",
        "(set! «gold» («pay»! «gold»))",
        "(set! «gold» («#mood»:angyr «gold»))",
        "(set! «gold» («#mood»:«angry» «gold» «gold»))",
        "(set! «gold» ((+ «gold» 1)))",
        "(if «gold» > «kit».«hp» The gold.)",
        "(if_else (> «gold» 1) (++! «gold»))",
        "(cond oops ((> «gold» 1) The gold is (var «gold»).))",
        "(switch «gold» (1 gold) (2 (++! «gold»)))",
        "(player_choice! (opton (Take the gold) (++! «gold») (jump_to! «inn»)))",
        "(player_choice! ((Take the gold) (++! «gold»)))",
        "(player_choice! ( option (gold) (++! «gold»)))",
        "(player_choice! (event (nothing «gold») gold))",
        "(text_effect (shaky «gold») gold)",
        "(struct:set_fields! «kit» (hpp «gold») («hp» «gold»))",
        "(list:size (list:map (lambda ((int a) (int gold)) (+ gold «kit».«hp»)) «rolls»))",
        "(local «#hero» other «kit» «kit»)",
        "(global other «#hero»)",
        "(declare_instruction pay ((int gold)) (var gold) (jump_to! «inn»))",
        "(define_sequence hall (++! «gold») gold)",
        "(if (true) (define_sequence hall () (++! «gold»)))",
        "(if (> «gold» 1)\n  (++! «gold»)\n(jump_to! «inn»)",
    ] {
        assert_uses(marked, true);
    }
}

#[test]
fn a_word_in_doubt_is_no_use() {
    for marked in [
        "He took it (mostly gold) and (not the gold) ran.",
        "(set! «name» (Old gold))",
        "(prompt_string! «name» Your name)",
        "(print! The gold is (var «gold»).)",
        "(set! «gold» (let (gold 1) (+ gold «kit».«hp»)))",
        "(define_sequence hall (int gold) (var gold) (var «name»))",
        "(for gold 0 10 (var gold))",
        "(match (some 1) oops ((some gold) (var gold) (var «name»)))",
        // Only a trial of the other order reads `gold` as a variable.
        "(cast gold string)",
    ] {
        assert_uses(marked, true);
    }
}

#[test]
fn a_name_that_is_used_too_early_is_still_found() {
    let story = "(bow!) (var late) (visit! hall 1) (global int late)
        (declare_instruction bow ()) (define_sequence hall oops)";
    let index = compile(&[("story.fate", story)]).index();
    let uses: Vec<_> = index.symbols()[1..].iter().map(|it| (&*it.name, it.uses.len())).collect();
    assert_eq!(uses, [("late", 1), ("bow", 1), ("hall", 1)]);
}

#[test]
fn a_file_that_is_included_twice_counts_once() {
    let other = "(fate_version 1) (global int k) (if (true) (local int n k) (var n))";
    let files = [("story.fate", "(include a.fate) (include a.fate)"), ("a.fate", other)];
    let index = compile(&files).index();
    let uses: Vec<_> = index.symbols().iter().map(|it| (&*it.name, it.uses.len())).collect();
    assert_eq!(uses, [("story.fate", 0), ("a.fate", 2), ("k", 1), ("n", 1)]);
}

#[test]
fn a_cursor_finds_the_name_that_it_touches() {
    let story = format!("{DECLARATIONS}(pay! kit.hp) gold");
    let checked = compile(&[("story.fate", &story)]);
    let index = checked.index();
    let initial = |offset| {
        let found = index.at(FileId(0), offset as u32);
        found.map_or("-", |(span, symbol)| {
            assert_eq!(checked.sources.text(span), symbol.name);
            &symbol.name[..1]
        })
    };
    let found: String = (DECLARATIONS.len()..=story.len()).map(initial).collect();
    assert_eq!(found, "-pppp-kkkkhhh------");
}

#[test]
fn locals_are_offered_where_they_can_be_named() {
    for (marked, expected) in [
        ("(local int a) |", "a"),
        ("(local int a |)", ""),
        ("| (local int a)", ""),
        ("(local int a) (if (true) (local int b) |)", "a b"),
        ("(local int a) (if (true) (local int b) )|", "a"),
        ("(local int a) (if (true) (local float a) |)", "a"),
        ("(local int a) (define_sequence s ((int b)) |)", "b"),
        ("(local int a) (local auto f (lambda ((int b)) b|))", "b"),
        ("(let ((a 1) (b |2)) b)", "a"),
        ("(match (some 1) ((some a) |) (none))", "a"),
        ("(match (some 1) ((some a)) (none |))", ""),
        ("(foreach (list:of 1) a (var |))", "a"),
        ("(define_sequence s ((int a))\n  (local int b)\n  (set! b|", "a b"),
    ] {
        let (offset, story) = (marked.find('|').unwrap(), marked.replace('|', ""));
        let index = compile(&[("story.fate", &story)]).index();
        let locals = index.locals_at(FileId(0), offset as u32);
        let names: Vec<_> = locals.iter().map(|local| &*local.name).collect();
        assert_eq!(names.join(" "), expected, "{marked}");
    }
}
