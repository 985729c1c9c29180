//! Mistakes in values.

one_diagnostic! {
    int_too_large: "(global int k 9223372036854775808)";
    float_too_large: "(global float k 1e999)";
    number_for_a_string: "(global string s 3)";
    text_for_a_string: "(global string s (text Hi))";
    base_for_a_subtype: "(declare_alias_type int #coins)\n(global int k)\n(global #coins purse k)";
    sibling_subtypes:
        "(typedef int #gold)\n\
         (typedef int #mana)\n\
         (global #gold g)\n\
         (global #mana m)\n\
         (+ g m)";
    ints_with_floats: "(global int arrows)\n(* 0.25 arrows)";
    sum_of_strings: "(global string first)\n(+ first first)";
    modulo_of_floats: "(% 2.5 2)";
    order_of_lists: "(global (list int) l)\n(< l l)";
    equality_of_an_extra_type: "(declare_extra_type #sprite)\n(global #sprite s)\n(= s s)";
    cast_of_a_bool_to_an_int: "(cast int (true))";
    cast_to_a_text: "(cast text hello)";
    arguments_touch: "(global int k)\n(+ k(abs k))";
    empty_group: "(global int k ())";
    doubled_parentheses: "(global int k ((+ 1 2)))";
    space_before_a_head: "(global int k ( + 1 (abs 2)))";
    value_in_a_sentence: "(global int k)\n(global text t ( Take (var k) ))";
    value_in_a_string: "(global int k)\n(string Take (var k))";
    empty_text: "(global text t (text))";
    effect_in_needless_parentheses: "(declare_text_effect bold)\n(text_effect (bold) Hush.)";
    join_text_of_strings: "(global (list string) names)\n(join_text names and)";
    list_displayed: "(global (list int) l)\nYou rolled (var l).";
    let_without_its_list: "(let (a 1) (var a))";
    binding_misshapen: "(let ((who Old Tam)) (var who))";
    bare_word_in_a_pair: "(global int gold)\n(global (cons int int) p (cons gold 1))";
    half_of_a_list: "(global (list int) l)\n(car l)";
    path_into_an_int: "(global int gold)\n(var gold.total)";
    path_with_a_variable_index: "(global (list int) l)\n(global int i)\n(var l.i)";
    unknown_field:
        "(declare_structure #hero (int hp) (string name))\n\
         (global #hero kit)\n\
         (var kit.strength)";
    field_of_an_int: "(struct:field hp 3)";
    field_of_the_wrong_type:
        "(declare_structure #hero (int hp) (string name))\n\
         (global #hero kit)\n\
         (struct:set_fields! kit (hp (true)))";
    change_of_a_value: "(list:add! 1 (list:range 1 2 1))";
    change_of_a_set_element: "(global (set int) s)\n(set! s.0 9)";
    pointer_to_a_value: "(global (ptr int) p (ptr (+ 1 2)))";
    pointer_left_out: "(global int hp)\n(global (ptr int) p hp)";
    target_of_an_int: "(at 3)";
    pointer_for_a_list: "(global (ptr (list int)) bag)\n(list:size bag)";
    increment_of_a_float: "(global float speed)\n(++! speed)";
    list_form_on_a_set: "(global (set int) s)\n(list:size s)";
    set_reversed_in_place: "(global (set int) s)\n(set:reverse! s)";
    list_for_a_set: "(global (list int) l)\n(global (set int) s l)";
    list_with_elements: "(global (list int) l (list 1 2))";
    partition_into_itself: "(global (list int) l)\n(list:partition! (lambda ((int i)) (true)) l l)";
    eval_of_an_int: "(eval 3)";
    partial_with_too_many: "(global (lambda int (int)) f)\n(set! f (partial f 1 2))";
    callback_with_too_many_parameters:
        "(global (list int) l)\n\
         (list:filter! (lambda ((int i) (int v)) (true)) l)";
    callback_of_the_wrong_type:
        "(global (list int) l)\n\
         (list:filter! (lambda ((string v)) (true)) l)";
    callback_with_the_wrong_result:
        "(global (list int) l)\n\
         (global (lambda int (int)) f)\n\
         (list:filter! f l)";
}
