//! Warnings, and how to silence them.

one_diagnostic! {
    bare_word: "(external string name)\n(external string copy)\n(set! copy name)";
    word_as_a_subject: "(switch rain (rain Wet.) Dry.)";
    true_as_a_string: "(local auto _armed true)";
    else_as_a_paragraph: "(if (true) (assert! (true) Yes.) else (assert! (true) No.))";
    space_before_an_instruction: "(external int gold)\n( set! gold 1)";
    variant_as_a_binding:
        "(declare_enum_type #sky (clear) (fog))\n\
         (match (some (#sky:clear)) ((some fog) Fog.) (_ Other.))";
    label_that_shows_var: "(external string name)\n(player_choice! (option (var name) Hi.))";
    unreachable_paragraph: "(end!)\nNever.";
    unreachable_after_every_branch: "(if_else (true) (end!) (done!))\n(assert! (true) Never.)";
    unreachable_initial_value: "(while (true) Again.)\n(global int _gold 3)";
    unreachable_arm:
        "(declare_enum_type #mood (calm) (angry int))\n\
         (global #mood mood)\n\
         (match mood (_ Any.) (calm Calm.))";
    unreached_sequence: "Hello.\n(define_sequence cellar () (jump_to! cellar))";
    unread_variable: "(global (list int) rolls)\n(list:add! 1 rolls)";
    global_that_a_start_cannot_give_its_value:
        "(local int roll (rand 1 6))\n( The title. )\n(global int luck (* 2 roll))\n\
         (define_sequence town () (var luck))\n(visit! town)";
}

#[track_caller]
pub fn assert_quiet(story: &str) {
    assert_eq!(crate::check_story(story).diagnostics, [], "in {story}");
}

#[test]
fn each_category_is_silenced_by_its_name_alone() {
    for (category, before, content) in [
        ("bare_word", "(external string a)", "(set! a a)"),
        ("unreachable", "(end!)", "( Never. )"),
        ("unreachable", "", "(match (some 1) (_ Any.) (none None.))"),
        ("unused_sequence", "Hello.", "(define_sequence cellar ())"),
        ("unused_variable", "", "(global int gold)"),
    ] {
        assert_quiet(&format!("{before} (ignore_error! {category} {content})"));
        let other = crate::check_story(&format!("{before} (ignore_error! syntax {content})"));
        assert_eq!(
            other.diagnostics.iter().map(|each| each.category).collect::<Vec<_>>(),
            [category]
        );
    }
    assert_quiet("(external string a) (set! a (ignore_error bare_word a))");
}

#[test]
fn an_error_is_not_silenced() {
    let checked = crate::check_story("(ignore_error! incompatible (global int k 2.5))");
    assert_eq!(checked.errors(), ["expected `int`, found `float`"]);
}

#[test]
fn ordinary_stories_draw_none() {
    assert_quiet("(external int volume) (local int _spare) (foreach (list:of 1) i Again.)");
    assert_quiet("(jump_to! hall 1) (end!) (define_sequence hall ((int unread)) Cold.)");
    assert_quiet("(while (true) (player_choice! (option (Go) (break!)))) Out.");
    assert_quiet("( done! ) ( break! she cries ) ( local time is noon ) ( match the pair )");
    assert_quiet("(ignore_error! unused_sequence (define_sequence for_the_host () Hello.))");
    assert_quiet("(external (maybe int) m) (match m (none (end!)) (_ Some.)) After.");
}

#[test]
fn a_late_global_is_no_matter_if_it_can_be_computed_or_no_sequence_uses_it() {
    let town = "(define_sequence town () (var luck)) (visit! town)";
    assert_quiet(&format!("(local int roll 3) (global int luck roll) ( The title. ) {town}"));
    assert_quiet(&format!("(global int roll 3) ( The title. ) (global int luck roll) {town}"));
    assert_quiet(
        "(local int roll 3) ( Hi. ) (global int luck roll) (var luck) (define_sequence a ()) (visit! a)",
    );
}
