//! The mistakes that writers make most.

one_diagnostic! {
    aside: "The guard nods (reluctantly) and lets you pass.";
    aside_near_a_name: "She waits (lett him go) by the door.";
    aside_with_a_keyword: "Bring rope, oil (and so on) to the gate.";
    aside_with_one_word_after_a_keyword: "It was fine (not really).";
    aside_with_an_instruction: "Open it (if you dare) and see.";
    aside_inside_a_text: "(text The road (end of the line) stops.)";
    aside_with_a_value: "He left (he had (var gold) coins) and ran.";
    aside_inside_an_aside: "He left (or so (they say) I think) at dawn.";
    aside_that_is_a_value: "It is cursed (some say).";
    aside_of_punctuation: "A door (?) opens.";
    space_before_a_declaration: "( global (list int) rolls (list:of 1))\n(list:add! 1 rolls)";
    space_before_an_option: "(player_choice! ( option (Go) You go.))";
    option_left_out: "(player_choice! ((Leave now) (end!)))";
    misspelt_declared_name: "(global int glod)\n(set! gold (+ gold 1))\nYou have (var gold).";
    misspelt_short_name: "(global int hp)\n(++! ph)";
    misspelt_global: "(globl int gold 1)\n(++! gold)";
    misspelt_definition: "(visit! hall)\n(defin_sequence hall () Cold.)";
    misspelt_enumeration:
        "(declare_enum_typ #sky (clear))\n\
         (global #sky sky)\n\
         (set! sky (#sky:clear))";
    misspelt_require: "(reqire hall.fate)\n(visit! hall)";
    misspelt_version: "(fate_verison 1)\nHello.";
    misspelt_number: "(global float speed 1,5)";
    operation_of_another_language: "(global (list int) l)\n(list:append! 1 l)";
    operation_that_fate_lacks: "(global string s (string:replace a b c))";
    prefix_left_out: "(global string name)\nHail, (upper name)!";
    variant_without_its_type:
        "(declare_enum_type #mood (calm) (angry int))\n\
         (global #mood mood (angry 3))";
    structure_as_a_head: "(declare_structure #cat (int age))\n(global #cat bob (#cat 5))";
    type_as_a_head: "(for (int i 0) (< i 3) (++! i) (var i))";
    return_for_done: "(return!)";
    infix_in_parentheses: "(global int gold)\n(if (gold > 3) Rich.)";
    infix_condition: "(global int gold)\n(while gold > 3 (--! gold))";
    infix_value: "(global int gold)\n(set! gold gold + 1)";
    equals_sign: "(global int gold = 3)\n(++! gold)";
    not_without_parentheses: "(global bool armed)\n(if not armed Run.)";
    for_with_bounds: "(for i 0 10 (var i))";
    for_of_a_choice: "(for ((i 0)) (< i 3) ((i (+ i 1))) (var i))";
    foreach_with_in: "(global (list int) rolls)\n(foreach roll in rolls (var roll))";
    pattern_without_parentheses: "(match (some 1) (some k (var k)) (none Nothing.))";
    pattern_else: "(match (some 1) (none Nothing.) (else Something.))";
    prompt_without_bounds: "(global int age)\n(prompt_integer! age How old are you?)";
    prompt_target_last: "(global int age)\n(prompt_integer! 1 99 (ptr age) How old?)";
    string_first: "(global string name)\n(string:slice name 0 1)";
    cast_swapped: "(global int gold)\n(cast gold string)";
    set_swapped: "(global int gold)\n(set! 3 gold)";
    field_name_before_type: "(declare_structure #hero (hp int))\n(global #hero kit)\n(++! kit.hp)";
    parameter_name_before_type: "(define_sequence show ((rolls (list int))) (var rolls.0))";
    alias_name_before_type: "(declare_alias_type #coins int)\n(global #coins purse)";
    type_without_parentheses: "(global list int rolls)\n(list:add! 1 rolls)";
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

#[test]
fn a_body_is_checked_though_its_parameters_are_left_out() {
    let errors = ["expected a list of parameters", "unknown variable `gold`"];
    assert_eq!(crate::check_story("(define_sequence hall Cold. (var gold))").errors(), errors);
}

#[test]
fn only_an_order_that_works_is_blamed() {
    for (story, error) in [
        (
            "(global string s) (global text t) (set! (var s) (var t))",
            "expected `string`, found `text`",
        ),
        (
            "(global (const_ptr int) p) (global int k) (set! (at p) k)",
            "this cannot be changed through a read-only `const_ptr`",
        ),
        ("(maybe:or 1 2)", "expected a maybe, found `int`"),
        ("(global bool armed) (assert! ready armed is false)", "unknown variable `ready`"),
    ] {
        assert_eq!(crate::check_story(story).errors(), [error]);
    }
    // The second `nothing` has no error of its own, and is still no maybe.
    let checked = crate::check_story("(var nothing) (maybe:or 1 nothing)");
    assert_eq!(checked.errors(), ["unknown variable `nothing`", "expected a maybe, found `int`"]);
}
