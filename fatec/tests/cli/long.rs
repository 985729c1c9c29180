//! Code that is too long for one Rust function is divided, and means the same.

use crate::build::PLAY;
use crate::folder::{Folder, Run};

const LENGTH: usize = 400;

fn repeated(form: impl Fn(usize) -> String) -> String {
    (0..LENGTH).map(|index| form(index) + "\n").collect()
}

/// Plays `body`, and checks that it was divided.
fn plays(body: &str, answers: &str, transcript: &str) {
    let folder = Folder::with_story(body);
    folder.fatec(PLAY).answering(answers).exits(0).prints(transcript);
    folder.fatec("emit tale.fate").run().exits(0).shows("#[inline(never)]");
}

#[test]
fn instructions_in_a_row() {
    let additions = repeated(|index| format!("(set! sum (+ sum step {index}))"));
    let body = format!(
        "(global int sum)
         (define_sequence plain ((int step)) {additions})
         (define_sequence pausing ((int step)) (local int sum) Before. {additions} (var sum))
         (define_sequence silent ((int step) ((ptr int) to)) (local int sum) {additions} (set! (at to) sum))
         (visit! plain 1) (var sum) (visit! pausing 2) (visit! silent 3 (ptr sum)) (var sum)"
    );
    plays(&body, "", "| 80200\n| Before.\n| 80600\n| 81000\nend\n");
}

#[test]
fn paragraphs_and_their_values() {
    let values = repeated(|index| format!("(+ n {index})"));
    let paragraphs = repeated(|index| format!("(if (= n {index}) Found (var n).)"));
    let body = format!(
        "(declare_text_effect bold)
         (local int n 399) ( All {values} (text_effect bold {values}) end) {paragraphs}"
    );
    let numbers = repeated(|index| (399 + index).to_string()).replace('\n', " ");
    let numbers = numbers.trim_end();
    plays(&body, "", &format!("| All {numbers} {{bold|{numbers}}} end\n| Found 399.\nend\n"));
}

#[test]
fn conditionals() {
    let values = repeated(|index| format!("((= (list:size l) {index}) (list:add {index} l))"));
    let blocks =
        repeated(|index| format!("((= i {index}) Round {index}. (if (= i 300) (break!)))"));
    let cases = repeated(|index| format!("({index} (jump_to! report {index}))"));
    let body = format!(
        "(global auto grow (lambda (((list int) l)) (cond {values} ((true) (var l)))))
         (define_sequence report ((int n)) Case (var n).)
         (list:access 200 (eval grow (list:range 1 200 1)))
         (for (local int i -150) (true) (set! i (+ i 150)) (cond {blocks}))
         (switch (+ 300 77) {cases} (end!))"
    );
    plays(&body, "", "| 200\n| Round 0.\n| Round 150.\n| Round 300.\n| Case 377.\nend\n");
}

#[test]
fn options() {
    let options = repeated(|index| {
        format!("(if (= (* n 100) {index}) (option (Take {index}) Took (var n) and {index}.))")
    });
    let body = format!("(player_choice! (foreach (list:of 1 3) n {options})) Done.");
    plays(&body, "2\n", "* 1 Take 100\n* 2 Take 300\n> 2\n| Took 3 and 300.\n| Done.\nend\n");
}

/// Saves at a choice, and then takes its one option from that save.
fn resumes(body: &str, shown: &str) {
    let folder = Folder::with_story(body);
    folder.fatec(&format!("{PLAY} --save progress")).run().exits(0);
    let resumed = folder.fatec("run tale.fate -- --transcript --load progress").answering("1\n");
    resumed.exits(0).prints(&format!("* 1 Go\n> 1\n| {shown}\nend\n"));
}

#[test]
fn globals_in_a_save() {
    let globals = repeated(|index| {
        format!("(global int g{index} {index}) (global text t{index} (text T{index}))")
    });
    let body =
        format!("{globals} (player_choice! (option (Go) ( (+ g1 g399) (var t0) (var t399) )))");
    resumes(&body, "400 T0 T399");
}

#[test]
fn locals_and_parameters_in_a_save() {
    let parameters: String = (0..61).map(|index| format!("(int p{index})")).collect();
    let arguments: String = (0..61).map(|index| format!(" {index}")).collect();
    let locals = repeated(|index| {
        format!("(local int n{index} {index}) (local text t{index} (text T{index}))")
    });
    let body = format!(
        "(define_sequence wide ({parameters}) {locals}
            (player_choice! (option (Go) ( (+ p1 p60 n1 n399) (var t0) (var t200) (var t399) ))))
         (visit! wide {arguments})"
    );
    resumes(&body, "461 T0 T200 T399");
}
