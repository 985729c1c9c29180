//! Mistakes in declarations, types and scopes.

one_diagnostic! {
    rename_without_a_kind: "(declare_rename coins gold)";
    rename_without_its_owner: "(declare_rename field hp health)";
    rename_twice:
        "(external int gold)\n\
         (declare_rename global coins gold)\n\
         (declare_rename global coins silver)";
    rename_in_an_unknown_owner: "(declare_rename field #hero hp health)";
    rename_backwards: "(external int gold)\n(declare_rename global gold coins)";
    rename_to_nothing: "(declare_rename global coins gold)";
    unknown_variable: "(++! gold)\n(--! gold)";
    word_where_no_string_fits: "(global int gold plenty)";
    unknown_type: "(global #weapon sword)";
    unknown_sequence: "(visit! cellar)";
    instruction_visited: "(declare_instruction rest () Zzz.)\n(visit! rest)";
    unknown_effect: "(text_effect bold Hush.)";
    unknown_event: "(player_choice! (event (escape) Bye.))";
    variable_declared_later: "(++! sheep)\n(global int sheep)";
    type_declared_later: "(global #coins purse)\n(declare_alias_type int #coins)";
    computation_declared_later: "(#two)\n(declare_computation #two () 2)";
    global_in_its_own_value: "(global int gold (+ gold 1))";
    computation_calls_itself: "(declare_computation #f ((int i)) (#f i))";
    instruction_calls_itself: "(declare_instruction #again () (#again!))";
    alias_of_itself: "(declare_alias_type (list #tree) #tree)";
    declared_twice: "(define_sequence hall () One.)\n(define_sequence hall () Two.)";
    local_twice: "(local int load)\n(local int load)";
    built_in_computation_redeclared: "(declare_computation max () 1)";
    built_in_instruction_redeclared: "(declare_extra_instruction set int)";
    built_in_type_redeclared: "(declare_alias_type int text)";
    dot_in_a_name: "(global int hero.age)\n(++! hero.age)";
    form_for_a_name: "(global int (gold))";
    declaration_in_a_sequence: "(define_sequence setup () (global int torches))\n(++! torches)";
    sequence_in_a_sequence:
        "(visit! inner)\n\
         (define_sequence outer () (define_sequence inner () Hi.))";
    out_of_scope: "(if (true) (local int bonus 5))\n(var bonus)";
    top_level_local_in_a_sequence: "(local int tickets)\n(define_sequence board () (var tickets))";
    top_level_local_in_a_computation: "(local int tax)\n(declare_computation #due () (+ tax 1))";
    local_in_a_lambda: "(local int k)\n(eval (lambda () k))";
    parameters_left_out: "(define_sequence hall It is cold.)\n(visit! hall)";
    parameter_without_parentheses: "(define_sequence hall (int k) Cold.)";
    not_a_type: "(global () gold)";
    type_without_its_parts: "(global list rolls)";
    type_with_wrong_parts: "(global (cons int) spot)";
    primitive_in_parentheses: "(global (int) gold)";
    set_of_structures:
        "(declare_structure #hero (int hp) (string name))\n\
         (global (set #hero) party)";
    field_misshapen: "(declare_structure #hero int hp)\n(global #hero kit)\n(var kit.hp)";
    field_twice: "(declare_structure #hero (int hp) (float hp))";
    structure_contains_itself: "(declare_structure #room ((list #room) exits))";
    extra_type_misshapen: "(declare_extra_type #pool 1)";
    extra_type_with_wrong_arity: "(declare_extra_type #pool 1 false)\n(global (#pool int int) p)";
    extra_type_without_arguments: "(declare_extra_type #pool 1 false)\n(global #pool p)";
    external_with_a_value: "(external int volume 3)";
}
