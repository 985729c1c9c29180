//! What version 2 and the forms of dialogue refuse.

use crate::accept;

one_diagnostic! {
    sentence_without_its_space: "(The rain stopped.)";
    else_between_outcomes: "(if_else (true) ( Yes. ) else ( No. ))";
    unknown_speaker: "(declare_speaker anna Anna)\n(ana: Hello.)";
    undeclared_speaker: "(bob: Hello.)";
    speaker_declared_later: "(ann: Hello.)\n(declare_speaker ann Ann)";
    speaker_declared_twice: "(declare_speaker ann Ann)\n(declare_speaker ann Anne)";
    speaker_with_no_name: "(declare_speaker ann)";
    speaker_with_no_words: "(declare_speaker ann Ann)\n(ann:)";
    space_before_the_colon: "(declare_speaker ann Ann)\n(ann : Hello.)";
    no_space_after_the_colon: "(declare_speaker ann Ann)\n(ann:Hello there.)";
    speech_in_a_label: "(declare_speaker ann Ann)\n(player_choice! (option ((ann: Hello.))))";
    instruction_in_speech: "(declare_speaker ann Ann) (external int gold)\n(ann: Here. (++! gold))";
    unknown_tag: "(declare_tag mood string)\nGo. (tag mod wary)";
    tag_with_a_wrong_argument: "(declare_tag pause int)\nGo. (tag pause 1.5)";
    tag_in_a_stored_text: "(declare_tag loud) (external text line)\n(set! line (text Go. (tag loud)))";
    glue_in_mid_paragraph: "We ran (glue) home.";
    glue_in_a_label: "(player_choice! (option (Run (glue))))";
    echo_outside_an_option: "You say (echo).";
    echo_in_otherwise: "(player_choice! (option (Go)) (otherwise (echo)))";
    otherwise_first: "(player_choice! (otherwise Nothing.) (option (Go)))";
    otherwise_in_a_conditional: "(player_choice! (option (Go)) (if (true) (otherwise Nothing.)))";
    otherwise_outside_a_choice: "(otherwise Nothing.)";
    enabled_if_with_no_entry: "(player_choice! (enabled_if (true)))";
    unknown_entry: "(player_choice! (named knock (option (Knock))))\nTimes: (chosen knok)";
    entry_named_twice: "(player_choice! (named go (option (Go))) (named go (option (Run))))";
    unknown_options: "(player_choice! (options exits))";
    options_with_a_missing_argument:
        "(define_options exits ((int fee)) (option (Pay (var fee))))\n(player_choice! (options exits))";
    options_that_read_a_local: "(local int fee 1)\n(define_options exits () (option (Pay (var fee))))";
    options_that_use_themselves: "(define_options exits () (options exits))";
    pick_as_an_entry: "(player_choice! (pick ((true) (option (Go)))))";
    constant_that_is_set: "(constant int price 3)\n(set! price 4)";
    constant_that_is_changed: "(constant (list int) fees (list:of 1))\n(list:add! 2 fees)";
    constant_behind_a_pointer: "(constant int price 3) (external (ptr int) p)\n(set! p (ptr price))";
    constant_with_no_value: "(constant int price)";
    constant_from_a_global: "(global int gold 3)\n(constant int price (+ gold 1))";
    constant_from_chance: "(constant int price (rand 1 6))";
    global_from_a_local: "(fate_version 2)\n(local int roll 3)\n(global int luck roll)";
    global_from_a_later_global: "(fate_version 2)\n(global int luck gold)\n(global int gold 3)";
    global_from_the_host:
        "(fate_version 2)\n(declare_extra_computation int hour)\n(global int start (hour))";
    fixed_of_an_int: "It costs (fixed 2 (abs 3)).";
}

#[test]
fn global_from_a_global_of_version_1() {
    let story = "(fate_version 2)\n(require old.fate)\n(global int luck gold)";
    let files = [("story.fate", story), ("old.fate", "(fate_version 1)\n(global int gold 3)")];
    insta::with_settings!({ omit_expression => true }, {
        insta::assert_snapshot!(crate::report(&files, 1));
    });
}

#[test]
fn a_storys_own_declaration_wins() {
    for name in ["pick", "tag", "constant", "turns", "glue", "echo", "chosen", "fixed", "options"] {
        for version in ["(fate_version 1)", "(fate_version 2)"] {
            accept(&format!(
                "{version} (declare_computation {name} ((int n)) (+ n 1)) (local int _n ({name} 1))
                 It is ({name} 2)."
            ));
            accept(&format!(
                "{version} (declare_instruction {name} ((int n)) (var n)) ({name}! 1) Hi. ({name} 2)"
            ));
            accept(&format!("{version} (declare_extra_instruction {name}) Hi. ({name})"));
        }
    }
}
