use fatec::diagnostic::Format;
use fatec::load::MAX_FILE_SIZE;
use fatec::source::{Location, Sources, Span};
use fatec::syntax::MAX_NESTING;

use crate::{only_error, tree};

#[test]
fn only_four_characters_separate() {
    assert_eq!(tree("a b\tc\r\nd"), "<a> <b> <c> <d>");
    assert_eq!(tree("a\u{3000}b\u{A0}c \"d\\ {e;"), "<a\u{3000}b\u{A0}c> <\"d\\> <{e;>");
}

#[test]
fn touching_is_kept() {
    assert_eq!(tree("(+ a) ( + a )"), "(<+> <a>) ( <+> <a>)");
    assert_eq!(tree("un(text do)ne,"), "<un>(<text> <do>)<ne,>");
}

#[test]
fn a_comment_separates_anywhere() {
    assert_eq!(tree("a;;c (\nb ;; last )"), "<a> <b>");
    assert_eq!(tree("(;; c\nhead)"), "( <head>)");
}

#[test]
fn pieces_glue_to_their_neighbours() {
    assert_eq!(tree("(lp)a(sp)b(rp) (2;)c (sp) d(tab)e"), "<(a b)> <;;c> < > <d\te>");
    assert_eq!(tree("((sp)) (sp )"), "(< >) (<sp>)");
}

#[test]
fn tab_is_a_name_where_the_writer_chooses_the_word() {
    assert_eq!(tree("(option (tab) (tab))"), "(<option> (<tab>) <\t>)");
    assert_eq!(tree("(declare_enum_type k (tab))"), "(<declare_enum_type> <k> (<tab>))");
    assert_eq!(tree("(match k ((tab) (tab)))"), "(<match> <k> ((<tab>) <\t>))");
}

#[test]
fn columns_count_characters_on_a_long_line() {
    let mut sources = Sources::default();
    let file = sources.add("a".into(), None, format!("é\n{}x", "é日😀".repeat(1000)));
    for (start, column) in [(3, 1), (5, 2), (3 + 9 * 128, 385), (9003, 3001), (9004, 3002)] {
        assert_eq!(sources.locate(Span { file, start, end: start }), Location { line: 2, column });
    }
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth| "(".repeat(depth) + &")".repeat(depth);
    assert_eq!(tree(nested(MAX_NESTING)), nested(MAX_NESTING));
    for depth in [MAX_NESTING + 1, 1_000_000] {
        assert_eq!(
            only_error(nested(depth), Format::Short),
            "story.fate:1:201: error: this is nested too deeply: the limit is 200 open parentheses"
        );
    }
}

#[test]
fn size_has_a_limit() {
    assert_eq!(
        only_error(vec![b' '; MAX_FILE_SIZE as usize + 1], Format::Short),
        "story.fate:1:1: error: this file is too large: the limit is 16 MiB"
    );
}
