//! A story's types as Rust types.

use fate_runtime::{Dict, Event, List, Set};

use crate::paragraphs;

fate_macros::fate!(
    r#"
    (declare_alias_type int #coins)
    (declare_alias_type #coins #tips)
    (declare_enum_type #mood (calm) (angry int))
    (declare_enum_type #weather (fog) (light-rain))
    (declare_structure #cell (string type) (#coins rent) ((list int) marks))
    (declare_structure #option (int hit-points))
    (declare_text_effect bold)
    (declare_text_effect tint int string)
    (declare_extra_instruction #play string #mood)
    (external #cell room)
    (external (set string) flags)
    (external (dict string int) stock)
    (external (maybe #weather) sky)
    (external (tuple int string #mood) entry)
    (external #option 2nd?)
    (global #tips jar 4)
    (var room.type) (var room.marks.1) (var flags.0) (dict:access rope stock) (maybe:or sky (#weather:fog))
    (var entry.1) (var 2nd?.hit-points)
    (#play! reel (#mood:angry 3))
    plain (text_effect bold loud (text_effect (tint 200 red) (var jar)))!
    "#
);

fn furnished() -> Story {
    let mut story = Story::new(1);
    let globals = story.globals_mut();
    globals.room = Cell { r#type: "attic".into(), rent: Coins(3), marks: (5..8).collect() };
    globals.flags = Set::from(["wet".into(), "cold".into()]);
    globals.stock = Dict::from([("rope".into(), 2)]);
    globals.sky = Some(Weather::LightRain);
    globals.entry = (1, "door".into(), Mood::Calm);
    globals._2nd = OptionType { hit_points: 9 };
    story
}

#[test]
fn externals_are_set_with_ordinary_values() {
    let mut story = furnished();
    assert_eq!(paragraphs!(story), ["attic 6 cold 2 light-rain door 9"]);
    let globals = story.globals();
    assert_eq!((Coins::from(globals.jar), i64::from(globals.jar)), (Coins(4), 4));
    assert_eq!(globals.room.marks, List::from([5, 6, 7]));
    assert_eq!(
        format!("{:?}", globals.room),
        r#"Cell { type: "attic", rent: Coins(3), marks: [5, 6, 7] }"#
    );
}

#[test]
fn commands_and_effects_arrive_as_enums() {
    let mut story = furnished();
    story.advance().unwrap();
    assert_eq!(story.advance(), Ok(Event::Command(Command::Play("reel".into(), Mood::Angry(3)))));
    let Ok(Event::Text(text)) = story.advance() else { panic!() };
    let spans: Vec<(_, Vec<_>)> =
        text.spans().map(|span| (span.text(), span.effects().cloned().collect())).collect();
    let tint = Effect::Tint(200, "red".into());
    let expected = [
        ("plain ", vec![]),
        ("loud ", vec![Effect::Bold]),
        ("4", vec![Effect::Bold, tint]),
        ("!", vec![]),
    ];
    assert_eq!(spans, expected);
}

#[test]
fn a_story_is_plain_data() {
    fn is_plain<T: Clone + Send + Sync + 'static>(_: &T) {}
    let story = furnished();
    is_plain(&story);
    assert_eq!(story.clone().globals(), story.globals());
}
