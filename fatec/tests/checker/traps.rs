//! Stories that are correct and show the wrong thing, and their sound neighbours.

use crate::warnings::assert_quiet;

one_diagnostic! {
    blank_line: "The rain stopped.\n\n\"Come in,\" she said.\n\nI did.";
    groups_after_bare_prose: "Chapter One\n( It was raining. )\n( Nobody came. )";
    blank_line_in_speech: "(declare_speaker ann Ann)\n(ann: Hello.\n\n   Sit down.)";
    cond_after_prose:
        "(external int coins)\nYou count.\n(cond ((> coins 5) ( Rich. )) ((< coins 1) ( Broke. )))";
    if_else_of_bare_lines: "(external bool lit)\n(if_else lit\n   It is lit.\n   It is out.\n)";
    if_else_of_paragraphs: "(fate_version 2)\n(external bool lit)\n(if_else lit It is lit. It is out.)";
    sentence_cut_by_a_conditional: "(external bool lit)\nThe coat(if lit , dripping,) hangs there.";
    sentence_opened_by_a_conditional: "(external bool lit)\n(if_else lit Ann Someone) looks up.";
    sentence_cut_with_no_capitals: "(external bool lit)\nあなたは(if lit ランプ)を見た。";
    sentence_cut_after_a_quotation: "(external bool lit)\n\"Stop!\" (if lit she says.)";
    sentence_cut_over_lines: "(external bool wet)\nYour coat is\n(if wet soaked and)\nheavy.";
    sentence_cut_by_an_instruction:
        "(fate_version 2)\n(external bool lit)\nYou pocket it (set! lit (false)) and walk on.";
    sentence_cut_by_a_command: "(declare_extra_instruction bang)\nThe door (bang!) slams.";
    sentence_cut_by_a_conditional_that_acts:
        "(fate_version 2)\n(external int gold)\nYou pay (if (> gold 0) (--! gold) gladly) and go.";
    sentence_cut_by_a_group: "(fate_version 2)\nShe smiled ( or so I thought ) and left.";
    aside_that_vanishes: "She smiled ( or so I thought ) and left.";
    faces_that_vanish: "No cake :( but there is pie :) so come.";
    aside_that_is_a_string: "A band (string quartet) played.";
    face_that_is_a_comment: "She types ;;_;; and logs off.";
    infix_and: "(external bool key) (external bool lamp)\n(if key and not lamp ( Dark. ))";
    infix_and_in_a_loop: "(external bool key) (external bool lamp)\n(while key and lamp (break!))";
    else_after_an_if: "(fate_version 2)\n(external bool key)\n(if key Yes.) else No.";
    variable_that_opens_a_label: "(external string name)\n(player_choice! (option (var name waves)))";
    then_keyword: "(external bool key)\n(if key then It opens.)";
    else_keyword: "(external bool key)\n(if key Yes. else No.)";
    effect_as_a_label: "(declare_text_effect bold)\n(player_choice! (option (text_effect bold Run)))";
    vary_as_a_label: "(player_choice! (option (vary cycle Knock Pound)))";
    speaker_as_a_label: "(declare_speaker ann Ann)\n(player_choice! (option (ann: Hello)))";
    sum_for_a_change: "(external int gold)\nYou find a purse.\n(+ gold 5)";
    comparison_for_a_change: "(external int gold)\n(player_choice! (option (Pay) (= gold 0)))";
    joined_sum_for_a_change:
        "(fate_version 2)\n(external int gold)\nYou dig.\n(if (< gold 9) (+ gold 5))";
    wide_space_as_indentation: "(external int gold)\n(if (> gold 1)\n\u{3000}(set! gold 2))";
    wide_space_as_a_blank_line: "(fate_version 2)\nOne.\n\u{3000}\nTwo.";
    tag_with_no_words:
        "(fate_version 2)\n(declare_speaker ann Ann) (declare_tag loud)\n(ann: Go!) (tag loud)";
    misspelt_variable_in_a_test: "(external string mood)\n(if (= mod calm) Calm.)";
    misspelt_string_in_a_test: "(global string mood calm)\n(if (= mood clam) Calm.)";
    quoted_string_in_a_test: "(global string pet Rex)\n(if (= pet \"Rex\") Woof.)";
    visits_from_zero: "(define_sequence inn () (if (= (visits inn) 0) New.))\n(visit! inn)";
    chosen_from_zero: "(player_choice! (named ask (option (Ask) (if (> (chosen ask) 0) Again.))))";
    global_below_a_visit:
        "Hello.\n(visit! intro)\n(global int gold 20)\n(define_sequence intro () Gold: (var gold))";
    nothing_starts: "(define_sequence hall () Cold.)\n(define_sequence intro () (visit! hall))";
    options_that_nothing_offers: "(define_options exits () (option (Leave)))";
    forgotten_jump:
        "(define_sequence yard () The yard. (end!))\n\
         (define_sequence gate ()\n   (player_choice!\n      (option (Go in) (jump_to! yard))\n      \
         (option (Knock) Nobody comes.)))\n(jump_to! gate)";
    unknown_version: "(fate_version 2.0)\nHello.";
    divert: "(define_sequence cellar () Dark.)\n(visit! cellar)\nYou go down. -> cellar";
    speaker_as_prose: "(fate_version 2)\n(declare_speaker ann Ann)\nAnn: Hello, and\nwelcome.";
    variable_in_braces: "(external int gold)\nYou have {gold}.";
    comment_with_slashes: "// Check this scene.\nHello.";
}

const DECLARATIONS: &str = "(external int gold) (external bool lit) (external bool cold)
    (external string name) (declare_speaker ann Ann) (declare_tag mood string)
    (declare_enum_type #sky (clear) (fog)) (external #sky sky)
    (ignore_error! unused_sequence (define_sequence hall () Cold. (end!)))\n";

fn in_both_versions(story: &str) -> [String; 2] {
    [1, 2].map(|version| format!("(fate_version {version})\n{DECLARATIONS}{story}"))
}

#[test]
fn the_syntax_of_other_languages_is_pointed_out() {
    for line in [
        "-> END",
        "->hall",
        "-> Ask about the ferry",
        "* [Knock] Nobody comes.",
        "We ran <>",
        "{lit: It is bright.}",
        "{ gold > 3 : Rich. }",
        "{Once.|Again.}",
        "You have {$gold}.",
        "You have $gold.",
        "Go away. #mood wary",
        "Go away. # mood: wary",
        "Go away. // for now",
        "~ gold = 1",
        "gold += 1",
        "VAR coins = 3",
        "=== cellar ===",
        "<<set coins to 3>>",
        "jump_to! hall",
        "( ann: Hello. )",
    ] {
        for story in in_both_versions(line) {
            let report = crate::report(&[("story.fate", &story)], 1);
            assert!(report.contains("is shown to the player"), "{report}");
        }
    }
}

#[test]
fn sound_prose_draws_no_warning() {
    for story in [
        "You see (if_else lit ( a rope ) ( nothing )) on the floor.",
        "You are (cond ((> gold 5) rich) ((<= gold 5) poor)).",
        "It is (cond ((= sky (#sky:clear)) clear) ((= sky (#sky:fog)) foggy)).",
        "It is (cond (lit bright) ((not lit) dark)).",
        "You pocket it (glue) (set! lit (false)) and walk on.",
        "You pay. (--! gold) She nods.",
        "You carry:\n(if lit a lamp)\n(if cold a coat)",
        "(if_else lit\n   It is lit.\n   Dark.)",
        "(if lit Is there anything else you need?)",
        "(if lit \"What else?\" Nobody else knows.)",
        "You would have\n(+ gold 5)\ncoins. Total: (+ gold 5)",
        "( (+ gold 5) )",
        "( One. )\n\n( Two. )",
        "( \u{3000} )",
        "* * *",
        "* a rope(newline)\n* a lamp",
        "=== Chapter One ===",
        "Room #4 costs $5 -> too much. See http://example.com or #help {sic}.",
        "I said this to\nAnn: never again.",
        "Hello ;; a comment\nthere. ;;another",
        "(player_choice! (option (text her back)) (option (if you must)) (option (vary the pace)))",
        "(if (= name Rex) Woof.)",
        "(define_sequence inn () (if (= (visits inn) 1) New.)) (if (= (visits inn) 0) (visit! inn))",
        "(define_sequence a () (if lit (jump_to! hall)) (if (not lit) (end!))) (jump_to! a)",
        "(define_sequence a () (visit! hall)) (jump_to! a)",
        "(define_sequence a () (jump_to! b)) (define_sequence b () Back.) (visit! a) (visit! hall)",
    ] {
        in_both_versions(story).iter().for_each(|story| assert_quiet(story));
    }
    for story in ["You are tired (if cold and cold).", "One.\n\nTwo (if lit or three) more."] {
        assert_quiet(&in_both_versions(story)[1]);
    }
    assert_quiet("(define_sequence won () A file to load.) (define_sequence lost () Alas.)");
    assert_quiet("(define_sequence a () No ending anywhere.) (jump_to! a)");
}

#[test]
fn a_trap_is_silenced_by_its_category() {
    assert_quiet("(ignore_error! paragraph ( One.\n\nTwo. ))");
    assert_quiet("(ignore_error! lost_punctuation A band (string quartet) played.)");
}

#[test]
fn version_2_is_suggested_only_where_it_changes_nothing() {
    for (story, version) in [
        ("Hello.\nThere.", 2),
        ("( One. )\n\n( Two. ) (player_choice! (option (Go on) (end!)))", 2),
        ("One.\n\nTwo.", 1),
        ("One ( two ) three.", 1),
        ("One (if (true) two) three.", 1),
        ("(global int _gold 3)", 1),
    ] {
        let checked = crate::check_files(&[("story.fate", story)], fatec::check::Version::Required);
        let expected = format!("this file does not start with `(fate_version {version})`");
        assert_eq!(checked.errors(), [expected], "{story}");
    }
}

#[test]
fn a_face_is_blamed_for_its_parenthesis() {
    for (story, mouth) in [("( See you soon :) )", 16), ("( Oh no :( )", 9), ("( Ha ;-) Bye. )", 7)]
    {
        let checked = crate::compile(&[("story.fate", story)]);
        let places: Vec<_> = checked.diagnostics.iter().map(|each| each.span.start).collect();
        assert_eq!(places, [mouth], "{story}");
    }
}
