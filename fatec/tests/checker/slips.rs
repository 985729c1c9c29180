//! The mistakes that writers make most.

one_diagnostic! {
    aside: "The guard nods (reluctantly) and lets you pass.";
    aside_near_a_name: "She waits (lett him go) by the door.";
    aside_with_a_keyword: "Bring rope, oil (and so on) to the gate.";
    aside_with_one_word_after_a_keyword: "It was fine (not really).";
    aside_with_an_instruction: "Open it (if you dare) and see.";
    aside_inside_a_text: "(text The road (end of the line) stops.)";
    misspelt_variable: "(global int lanterns 3)\nYou carry (var lantrens).";
    misspelt_sequence: "(define_sequence cellar () It is dark.)\n(jump_to! celar)";
    misspelt_field:
        "(declare_structure #hero (int hp) (string name))\n\
         (global #hero kit)\n\
         (set! kit.nmae Kit)";
    misspelt_type: "(declare_structure #hero (int hp) (string name))\n(global hero kit)";
    misspelt_built_in: "(global (list int) l)\n(list:revrse! l)";
    misspelt_effect: "(declare_text_effect italic)\n(text_effect itallic Hush.)";
    misspelt_event: "(declare_input_event escape)\n(player_choice! (event (excape) Bye.))";
    misspelt_entry: "(player_choice! (opton (Go) You go.))";
    type_of_another_language: "(global boolean armed)";
    forgotten_bang: "(global (list int) l)\n(list:add 1 l)";
    forgotten_bang_on_pop: "(global (list int) l)\n(global int x)\n(list:pop_left l x)";
    needless_bang_on_a_keyword: "(while! (true) Again.)";
    needless_bang_on_a_value: "(global (list int) l)\n(list:map! (lambda ((int i)) i) l)";
    bang_in_a_value: "(global (list int) l)\n(set! l (list:add! 1 l))";
    collection_first: "(global (list string) bag)\n(list:add! bag sword)";
    arguments_swapped: "(define_sequence hurt ((string who) (int hp)) Ouch.)\n(visit! hurt 3 Rolf)";
    foreach_swapped: "(global (list int) rolls)\n(foreach roll rolls (var roll))";
    field_swapped:
        "(declare_structure #hero (int hp) (string name))\n\
         (global #hero kit)\n\
         (struct:field kit hp)";
    name_before_type: "(global gold int 3)\n(++! gold)";
    type_left_out: "(global gold 3)\n(++! gold)";
    true_without_parentheses: "(global bool armed true)";
    int_for_a_float: "(global float speed 1.5)\n(set! speed 2)";
    int_variable_for_a_float: "(global int steps)\n(global float speed steps)";
    several_words_for_a_string: "(global string name Old Tam)";
    several_words_for_an_argument:
        "(define_sequence greet ((string who)) Hi.)\n\
         (visit! greet Old Tam)";
    variable_as_a_head: "(global int gold)\nYou have (gold) coins.";
    sequence_as_a_head: "(define_sequence cellar () Dark.)\n(cellar!)";
    effect_as_a_head: "(declare_text_effect bold)\nKeep (bold out).";
    lambda_as_a_head: "(global (lambda int (int)) twice)\n(twice 2)";
    not_equal: "(if (!= 1 2) Yes.)";
    else_as_a_head: "(if (true) Yes.)\n(else No.)";
    event_as_an_instruction: "(declare_input_event pause)\n(event! pause)";
    unknown_instruction: "(#shake! 2)";
    string_without_its_space: "(global string name (Old Tam))";
    unary_minus: "(global int debt (- 5))";
    no_break_space_after_a_head: "(global int gold)\n(set!\u{a0}gold 1)";
    no_break_space_between_arguments: "(global int gold)\n(set! gold\u{a0}1)";
    no_break_space_in_a_declaration: "(global int gold\u{a0}3)\n(++! gold)";
    no_break_space_as_indentation: "(if (true)\n\u{a0}\u{a0}(end!))";
    zero_width_space_in_a_name: "(global int gold)\n(++! go\u{200b}ld)";
    full_width_space: "(global int gold)\n(set! gold\u{3000}1)";
    full_width_parentheses: "(global int gold)\nYou have （var gold） coins.";
}

#[test]
fn independent_mistakes_are_all_reported() {
    let story =
        "(global intt gold 3)\n(++! gold)\n(visit! nowhere)\n(if 1 (var silver) (var silver))";
    insta::assert_snapshot!(crate::report(&[("story.fate", story)], 4));
}
