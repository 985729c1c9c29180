use fatec::diagnostic::Format;

use crate::{only_error, read, tree};

const INN: &str = "\
(define_sequence inn ()
   (if (< gold 3)
      You have (var gold) coins.
      (done!)
   )
   (player_choice!
      (option (Drink)
         (set! gold (- gold 3))
      )
      (option (Leave) (end!))
   )
)
(define_sequence road () Dust.)
";

/// Makes one mistake in `INN`, and checks that the repair undoes it.
#[track_caller]
fn mistake(right: &str, wrong: &str) -> String {
    let story = INN.replacen(right, wrong, 1);
    let repaired = read(&story, Format::Short).tree;
    assert_eq!(repaired.replace(' ', ""), tree(INN).replace(' ', ""));
    only_error(story, Format::Human)
}

#[test]
fn a_missing_close_on_its_own_line() {
    insta::assert_snapshot!(mistake("(done!)\n   )", "(done!)"), @r"
    error[syntax]: missing `)`: `(if` is never closed
     --> story.fate:4:14
      |
    2 |    (if (< gold 3)
      |    --- opened here
    3 |       You have (var gold) coins.
    4 |       (done!)
      |              ^ the closing parenthesis probably belongs here
      |
      = help: add the `)`; or, to show an opening parenthesis in prose, write `(lp)`
    ");
}

#[test]
fn a_missing_close_in_prose() {
    insta::assert_snapshot!(mistake("(var gold)", "(var gold"), @r"
    error[syntax]: missing `)`: `(var` is never closed
     --> story.fate:3:25
      |
    3 |       You have (var gold coins.
      |                ----     ^ the closing parenthesis probably belongs here
      |                |
      |                opened here
      |
      = help: add the `)`; or, to show an opening parenthesis in prose, write `(lp)`
    ");
}

#[test]
fn a_close_inside_a_comment() {
    insta::assert_snapshot!(mistake("gold 3))", "gold 3) ;; pay)"), @r"
    error[syntax]: missing `)`: `(set!` is never closed
     --> story.fate:8:31
      |
    8 |          (set! gold (- gold 3) ;; pay)
      |          ----- opened here    ^ the closing parenthesis probably belongs here
      |
      = help: a `)` after `;;` is part of the comment; move it before the `;;`
    ");
}

#[test]
fn an_extra_close() {
    insta::assert_snapshot!(mistake("gold 3))", "gold 3)))"), @r"
    error[syntax]: extra `)`: it has nothing to close
     --> story.fate:8:31
      |
    8 |          (set! gold (- gold 3)))
      |                               ^ this parenthesis has no partner
      |
      = help: remove it; or, to show it in prose, write `(rp)`
    ");
}

#[test]
fn a_missing_open() {
    insta::assert_snapshot!(mistake("(set!", "set!"), @r"
    error[syntax]: missing `(` before `set!`
     --> story.fate:8:10
      |
    8 |          set! gold (- gold 3))
      |          ^^^^ the opening parenthesis probably belongs before this
      |
      = help: write `(set!`; or, if this is prose, remove the extra `)` after it
    ");
}

#[test]
fn an_extra_open() {
    insta::assert_snapshot!(mistake("(set!", "((set!"), @r"
    error[syntax]: extra `(`: it is never closed
     --> story.fate:8:10
      |
    8 |          ((set! gold (- gold 3))
      |          ^ this parenthesis has no partner
      |
      = help: remove it; or, to show it in prose, write `(lp)`
    ");
    assert!(mistake("Dust.)\n", "Dust.)\n\n(\n").contains("story.fate:15:1"));
}

#[test]
fn parentheses_in_prose() {
    assert!(mistake("coins.", "coins.)").contains("write `(rp)`"));
    assert!(mistake("coins.", "coins.(").contains("write `(lp)`"));
}

#[test]
fn full_width_parentheses() {
    insta::assert_snapshot!(only_error(INN.replace("(done!)", "(done!）"), Format::Human), @r"
    error[syntax]: `）` is a full-width parenthesis (U+FF09), not `)`
     --> story.fate:4:13
      |
    4 |       (done!）
      |       ------^^
      |       |     |
      |       |     this is read as a letter
      |       so this is never closed
      |
      = help: type `)` instead
    ");
    insta::assert_snapshot!(only_error(INN.replace("(done!)", "（done!)"), Format::Short), @"story.fate:4:7: error: `（` is a full-width parenthesis (U+FF08), not `(`");
}

#[test]
fn mistakes_that_cancel_out_are_both_found() {
    let story = INN.replace("(done!)", "(done!").replace("Dust.)", "Dust.))");
    insta::assert_snapshot!(read(story, Format::Short).messages.join("\n"), @r"
    story.fate:4:13: error: missing `)`: `(done!` is never closed
    story.fate:13:32: error: extra `)`: it has nothing to close
    ");
}

#[test]
fn a_balanced_story_is_read_however_it_is_indented() {
    assert_eq!(tree("(a\n(b\n      )\nc)"), "(<a> (<b>) <c>)");
    let wrapped = "(ignore_error! unused\n(define_sequence a ()))";
    assert_eq!(tree(wrapped), "(<ignore_error!> <unused> (<define_sequence> <a> ()))");
}

#[test]
fn without_indentation_the_guess_is_called_one() {
    let story = "(if a\nb\n(if c\nd\n(e)\n(f)\n(g)\n(h)\n(i))\n";
    assert!(only_error(story, Format::Human).contains("this is a guess"));
}

#[test]
fn guessing_stops_in_what_is_no_story() {
    insta::assert_snapshot!(only_error("a) ".repeat(50_000), Format::Short), @"story.fate:1:2: error: more than 20 parentheses in this file have no partner");
}

#[test]
fn whatever_is_unbalanced_is_reported() {
    let parts = ["(", ")", " ", "\n", "set!", "(sp)", "（", "）", ";;", "\n(defseq ", "ignore"];
    for number in (0..parts.len().pow(6)).step_by(211) {
        let digits = (0..6).map(|place| number / parts.len().pow(place) % parts.len());
        let story: String = digits.map(|digit| parts[digit]).collect();
        let code: String = story.lines().filter_map(|line| line.split(";;").next()).collect();
        let is_reported = !read(&story, Format::Human).messages.is_empty();
        assert!(is_reported || code.matches('(').count() == code.matches(')').count(), "{story:?}");
    }
}
