//! Misuses of what Tonkadur does not have.

one_diagnostic! {
    enumeration_without_variants: "(declare_enum_type #mood)";
    variant_misshapen: "(declare_enum_type #mood (calm) ())";
    variant_twice: "(declare_enum_type #mood (calm) (calm int))";
    variant_named_underscore: "(declare_enum_type #mood (calm) (_))";
    enumeration_contains_itself: "(declare_enum_type #tree (leaf) (fork #tree))";
    misspelt_variant:
        "(declare_enum_type #mood (calm) (angry int))\n\
         (global #mood mood)\n\
         (set! mood (#mood:clam))";
    variant_without_parentheses:
        "(declare_enum_type #mood (calm) (angry int))\n\
         (global #mood mood)\n\
         (set! mood calm)";
    variant_without_its_value:
        "(declare_enum_type #mood (calm) (angry int))\n\
         (global #mood mood)\n\
         (set! mood (#mood:angry))";
    enumeration_with_values_displayed:
        "(declare_enum_type #mood (calm) (angry int))\n\
         (global #mood mood)\n\
         She is (var mood).";
    order_of_an_enumeration_of_lists:
        "(declare_enum_type #bag (of (list int)))\n\
         (global (set #bag) bags)";
    missing_variant:
        "(declare_enum_type #mood (calm) (angry int))\n\
         (global #mood mood)\n\
         (match mood (calm She nods.))";
    missing_none: "(match (some 1) ((some k) (var k)))";
    unknown_variant_in_a_pattern:
        "(declare_enum_type #mood (calm) (angry int))\n\
         (global #mood mood)\n\
         (match mood (calm She nods.) (sleepy She yawns.))";
    too_many_bindings:
        "(declare_enum_type #mood (calm) (angry int))\n\
         (global #mood mood)\n\
         (match mood ((angry a b) (var a) (var b)) (_ Fine.))";
    number_in_a_pattern: "(match (some 1) ((some 3) Three.) (_ Other.))";
    nested_pattern: "(match (some (some 1)) ((some (some k)) (var k)) (_ Other.))";
    empty_pattern:
        "(declare_enum_type #mood (calm) (angry int))\n\
         (global #mood mood)\n\
         (match mood (() Hm.))";
    binding_outside_its_arm:
        "(declare_enum_type #mood (calm) (angry int))\n\
         (global #mood mood)\n\
         (match mood ((angry level) Grr.) (_ (var level)))";
    match_on_an_int: "(match 3 (_ Three.))";
    struct_of_with_a_field_missing:
        "(declare_structure #hero (int hp) (string name))\n\
         (global #hero kit (struct:of #hero 3))";
    struct_of_an_int: "(global int k (struct:of int 3))";
    write_through_const_ptr:
        "(declare_structure #hero (int hp) (string name))\n\
         (global (const_ptr #hero) p)\n\
         (set! p.hp 1)";
    edit_through_const_ptr: "(global (const_ptr (list int)) p)\n(list:add! 1 (at p))";
    prompt_through_const_ptr: "(global (const_ptr int) p)\n(prompt_int! p 1 9 Well?)";
    free_through_const_ptr: "(global (const_ptr int) p)\n(free! p)";
    const_ptr_as_ptr: "(global (const_ptr int) p)\n(global (ptr int) q p)";
    ptr_into_const_ptr:
        "(declare_structure #hero (int hp) (string name))\n\
         (global (const_ptr #hero) p)\n\
         (global (ptr int) q (ptr p.hp))";
    none_without_a_type: "(local auto m (none))";
    none_for_an_int: "(global int k (none))";
    none_without_parentheses: "(global (maybe int) m none)";
    maybe_for_its_value: "(global (maybe int) m)\n(global int k m)";
    value_for_a_maybe: "(global (maybe int) m 3)";
    maybe_displayed: "(some 1)";
    maybe_or_on_an_int: "(maybe:or 1 2)";
    fallback_of_another_type: "(maybe:or (some 1) 2.5)";
    auto_without_a_value: "(local auto k)";
    try_cast_that_never_works: "(maybe:is_some (try_cast int (true)))";
    round_of_an_int: "(round 3)";
    list_of_two_types: "(list:size (list:of 1 2.5))";
    set_of_lists: "(set:size (set:of (list:of 1)))";
    slice_with_a_float_bound: "(global (list int) l)\n(set! l (list:slice 0.5 _ l))";
    splice_of_another_type: "(global (list int) l)\n(list:splice! 0 1 (list:of a) l)";
    key_not_comparable: "(global (dict (list int) int) d)";
    key_of_the_wrong_type: "(global (dict string int) d)\n(dict:set! 1 2 d)";
    entry_misshapen: "(dict:size (dict:of a 1))";
    dict_form_on_a_list: "(global (list int) l)\n(dict:size l)";
    path_into_a_dictionary: "(global (dict string int) d)\n(var d.gold)";
    part_past_the_end: "(global (tuple int int) t)\n(var t.2)";
    tuple_too_long: "(local auto t (tuple 1 2 3 4 5 6 7 8 9 10 11 12 13))";
    string_form_on_a_text: "(string:size (text Hi))";
    unknown_mode: "(vary softly loudly)";
    misspelt_mode: "(vary cylce softly loudly)";
    once_outside_a_choice: "(once (option (Go) You go.))";
    once_in_a_loop:
        "(global (list int) l)\n\
         (player_choice! (foreach l i (once (option ((var i))))))";
    visits_of_nothing: "(visits cellar)";
}
