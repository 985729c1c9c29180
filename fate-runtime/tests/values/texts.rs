use std::convert::Infallible;

use fate_runtime::support::Gap::{Argument, Close, End, Or, Select};
use fate_runtime::support::{
    Gap, Identity, List, Message, OwnedPiece, Part, Piece, Text, join_text,
};

use crate::{AT, Dice, ok};

const fn message<'a>(words: &'a str, gaps: &'a [(Gap, &'a str)]) -> Message<'a> {
    Message(words, gaps, Identity { id: "", number: 0, shape: 0 })
}

const ONLY: Message<'_> = message("", &[(Argument(0), "")]);

fn written(message: Message<'_>, parts: &[Part<'_, char>]) -> Text<char> {
    let mut text = Text::new();
    text.rewrite(&message, parts).expect("a short text");
    text
}

fn around(effect: char, inner: &Text<char>) -> Text<char> {
    let wrapped = message("", &[(Argument(0), ""), (Argument(1), ""), (Close, "")]);
    written(wrapped, &[Part::Open(&effect), Part::Text(inner)])
}

fn append(text: &mut Text<char>, more: &Text<char>) {
    text.append(&ONLY, &[Part::Text(more)]).expect("a short text");
}

fn markup(text: &Text<char>) -> String {
    let piece = |piece| match piece {
        Piece::Open(effect) => format!("{{{effect}:"),
        Piece::Text(text) => text.to_owned(),
        Piece::Close => "}".to_owned(),
    };
    text.pieces().map(piece).collect()
}

#[test]
fn parts_stand_between_the_prose() {
    let parts = [Part::Int(i64::MIN), Part::Float(2.0), Part::Bool(true), Part::Str("é")];
    let gaps = [(Argument(0), " "), (Argument(1), ""), (Argument(2), ", "), (Argument(3), ">")];
    let text = written(message("<", &gaps), &parts);
    assert_eq!(text, "<-9223372036854775808 2.0true, é>");
    assert_eq!(format!("{:>4}|{:.1}", Text::<Infallible>::from("é"), text), "   é|<");
}

#[test]
fn words_put_before_a_text_give_what_a_new_text_would_and_seldom_move_it() {
    let gaps = [(Argument(0), ""), (Gap::Value(1), ""), (Close, " "), (Gap::Value(2), "")];
    let (mut dice, line) = (Dice::new(3), message("", &gaps));
    let (mut text, mut model, mut moves) = (Text::new(), Text::new(), 0);
    for step in 0..1500 {
        let words = ["", "é", ", and", "ten words"][dice.int(0, 3) as usize];
        let (before, copy) = (text.as_str().as_bytes().as_ptr_range().end, text.clone());
        let copy = (step % 200 == 0).then(|| (copy, model.clone()));
        model = written(line, &[Part::Open(&'b'), Part::Str(words), Part::Text(&model)]);
        text.prepend(&line, &[Part::Open(&'b'), Part::Str(words), Part::Nothing]).unwrap();
        moves += usize::from(text.as_str().as_bytes().as_ptr_range().end != before);
        assert_eq!(text, model);
        assert!(copy.is_none_or(|(copy, before)| copy == before));
    }
    assert!(moves < 150, "{moves}");
    [&mut text, &mut model].into_iter().for_each(|it| append(it, &Text::from("The end.")));
    assert_eq!(markup(&text), markup(&model));
}

#[test]
fn a_message_takes_its_arguments_in_any_order_and_shows_one_alternative() {
    let inner = [(Select(1), "b"), (Or, "c"), (Argument(2), ""), (End, "!")];
    let gaps =
        [&[(Argument(2), " "), (Select(0), "a"), (Or, "")], &inner[..], &[(Or, "d"), (End, ".")]];
    let shown = |outer, inner| {
        written(message("", &gaps.concat()), &[Part::Pick(outer), Part::Pick(inner), Part::Int(7)])
    };
    let all = [shown(0, 1), shown(1, 0), shown(1, 1), shown(1, 2), shown(2, 0), shown(3, 0)];
    assert_eq!(all, ["7 a.", "7 b!.", "7 c7!.", "7 !.", "7 d.", "7 ."]);
}

#[test]
fn rewriting_reuses_the_buffer_unless_a_copy_has_it() {
    let mut text = around('b', &"a long first paragraph, with room for those after it".into());
    let buffer = text.as_str().as_ptr();
    text.rewrite(&message("Gold: ", &[(Argument(0), ".")]), &[Part::Int(20)])
        .expect("a short text");
    assert_eq!((markup(&text).as_str(), text.as_str().as_ptr()), ("Gold: 20.", buffer));
    let copy = text.clone();
    text.rewrite(&message("[", &[(Argument(0), "]")]), &[Part::Text(&copy)]).expect("a short text");
    assert_eq!((text.as_str(), copy.as_str()), ("[Gold: 20.]", "Gold: 20."));
}

#[test]
fn effects_nest_and_survive_appending_and_joining() {
    let mut text = Text::from_static("a");
    append(&mut text, &around('i', &"é".into()));
    append(&mut text, &around('e', &Text::new()));
    let mut text = around('b', &text);
    let copy = text.clone();
    append(&mut text, &copy);
    assert_eq!(markup(&text), "{b:a{i:é}{e:}}{b:a{i:é}{e:}}");
    let spans: Vec<String> =
        text.spans().map(|span| String::from_iter(span.effects()) + ":" + span.text()).collect();
    assert_eq!(spans, ["b:a", "bi:é", "b:a", "bi:é"]);
    assert_eq!(text.plain(), "aéaé");
    assert_eq!(markup(&text.map_effects(char::to_ascii_uppercase)), "{B:a{I:é}{E:}}".repeat(2));

    let link = around('l', &",".into());
    let texts = List::from(["x".into(), around('b', &"y".into()), Text::new()]);
    assert_eq!(markup(&ok(join_text(&texts, &link, AT))), "x{l:,}{b:y}{l:,}");
    assert_eq!(ok(join_text(&List::new(), &link, AT)), Text::new());
}

#[test]
fn texts_compare_by_characters_and_then_by_effects() {
    let (a, b) = (Text::from_static("a"), Text::from_static("b"));
    assert_eq!(written(ONLY, &[Part::Str("a")]), a);
    assert_ne!(around('x', &around('y', &a)), around('y', &around('x', &a)));
    assert!([a.clone(), around('x', &a), around('y', &a), b].is_sorted_by(|a, b| a < b));
}

#[test]
fn only_balanced_pieces_make_a_text() {
    use OwnedPiece::{Close, Open};
    let word = |word: &str| OwnedPiece::Text(word.into());
    let built = Text::from_pieces([Open('b'), word("a"), word(""), word("b"), Close]);
    assert_eq!(built, Some(around('b', &"ab".into())));
    assert_eq!(Text::from_pieces([Open('b')]), None);
    assert_eq!(Text::from_pieces([Close, Open('b')]), None);
}
