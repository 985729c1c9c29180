//! Mistakes in conditionals, loops, choices and prompts.

one_diagnostic! {
    condition_not_a_bool: "(global int keys)\n(if keys Open.)";
    if_else_with_one_outcome: "(if_else (true) (end!))";
    if_else_with_three_outcomes: "(if_else (true) (end!) (done!) (end!))";
    value_without_its_else: "(global int k (if (true) 1))";
    value_with_too_many_outcomes: "It is (if_else (true) very hot cold).";
    result_of_several_words: "(global string s (cond ((true) very hot)))";
    results_of_two_types: "(local auto k (if_else (true) 1 2.5))";
    arm_without_parentheses: "(cond (true) Yes.)";
    else_in_cond: "(cond ((false) No.) (else Yes.))";
    switch_without_a_default: "(global int k)\n(switch k (1 One.) (2 Two.))";
    value_switch_without_a_default: "(global int k)\n(set! k (switch k (1 10) (2 20)))";
    case_of_another_type: "(global string door)\n(switch door (1 One.) (2 Two.) ( ))";
    break_outside_a_loop: "(break!)";
    break_in_a_loop_of_options:
        "(global (list int) l)\n\
         (player_choice! (foreach l i (option (Go) (break!))))";
    foreach_over_an_int: "(foreach 3 i (var i))";
    option_outside_a_choice: "(option (Run) You flee.)";
    prose_among_entries: "(player_choice! Pick one: (option (Go) You go.))";
    instruction_among_entries: "(player_choice! (local int k) (option (Go) You go.))";
    label_without_parentheses: "(player_choice! (option Go You go.))";
    choice_for_changes_a_global:
        "(global int page)\n\
         (player_choice! (for ((i 0)) (< i 3) ((page i)) (option (Go))))";
    prompt_into_the_wrong_type: "(global string guess)\n(prompt_integer! (ptr guess) 1 9 Well?)";
    prompt_without_a_message: "(global int age)\n(prompt_integer! age 1 9)";
    visit_of_an_int: "(visit! (+ 1 2))";
    too_few_arguments: "(define_sequence hurt ((string who) (int hp)) Ouch.)\n(visit! hurt Rolf)";
    argument_of_the_wrong_type: "(visit! heal 2.5)\n(define_sequence heal ((int hp)) Better.)";
    sequence_name_as_a_value: "(define_sequence hall () Cold.)\n(global sequence next hall)";
    new_in_a_loop_condition: "(global (ptr int) p)\n(while (= p (new int)) Again.)";
    new_in_a_lambda: "(global (lambda (ptr int) ()) make (lambda () (new int)))";
}
