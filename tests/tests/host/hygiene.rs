//! Generated code in a scope that shadows the prelude, beside a second story.

#![deny(warnings, clippy::pedantic)]
#![forbid(unsafe_code)]

use fate_runtime::Event;

mod hostile {
    #![allow(dead_code, non_camel_case_types)]

    struct Option;
    struct Result;
    struct Vec;
    struct String;
    struct Box;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Event;
    struct Text;
    struct i64;
    trait Clone {}
    trait Default {}
    mod core {}
    mod std {}
    mod fate_runtime {}

    fate_macros::fate!(
        r"
        (declare_enum_type #step (some int) (none) (self))
        (declare_structure #list (int gen) ((maybe #step) fn) ((list string) Vec))
        (declare_alias_type string #string)
        (declare_text_effect self)
        (global #list g)
        (global #string cx Ok)
        (define_sequence rt ((int at) ((ptr #list) heap))
           (local int None (list:foldl (lambda ((int g) (int depth)) (+ g depth)) at (list:range 1 3 1)))
           (set! heap.fn (some (#step:some None)))
           (match (maybe:or heap.fn (#step:self))
              ((some locals) (var cx) (text_effect self (var locals)))
              (_)
           )
        )
        (visit! rt 1 (ptr g))
        "
    );
}

mod neighbour {
    fate_macros::fate! {
        (global int g 2)
        Also (var g).
    }
}

#[test]
fn both_stories_play() {
    let (mut first, mut second) = (hostile::Story::new(1), neighbour::Story::new(1));
    assert!(matches!(first.advance(), Ok(Event::Text(text)) if text == "Ok 7"));
    assert_eq!(first.globals().g.r#fn, Some(hostile::Step::Some(7)));
    assert_eq!(second.advance(), Ok(Event::Text("Also 2.".into())));
}

#[test]
fn a_story_can_be_written_in_a_function() {
    fate_macros::fate! { Hello. }
    assert_eq!(Story::new(1).advance().unwrap(), Event::Text("Hello.".into()));
}
