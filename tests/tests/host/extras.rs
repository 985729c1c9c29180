//! Extra computations and extra types.

use fate_runtime::{Event, Str};

fate_macros::fate!(
    r#"
    (declare_extra_type #sprite 0 true)
    (declare_extra_computation #sprite #load string)
    (declare_extra_computation int #width #sprite)
    (declare_extra_computation int #next)
    (declare_extra_instruction #draw #sprite)
    (global #sprite unset)
    (global #sprite cat (#load cat))
    (#width cat) (#width unset) (#width (#load heron)) (= cat (#load (string cat)))
    (#draw! cat)
    (list:access (#next) (list:range (#next) 9 1))
    (player_choice! (option (Take (#next))))
    "#
);

struct Game<'log> {
    calls: &'log mut Vec<String>,
    counter: i64,
}

impl Host for Game<'_> {
    type Sprite = String;

    fn load(&mut self, name: Str) -> String {
        self.calls.push(format!("load {name}"));
        format!("{name}.png")
    }

    fn width(&mut self, sprite: Option<&String>) -> i64 {
        sprite.map_or(-1, |path| path.len() as i64)
    }

    fn next(&mut self) -> i64 {
        self.counter = self.counter * 2 + 1;
        self.counter
    }
}

#[test]
fn each_call_happens_once_in_order_when_the_story_reaches_it() {
    let mut calls = Vec::new();
    let game = &mut Game { calls: &mut calls, counter: 0 };
    let mut story = Story::new(1);
    assert_eq!(story.advance_with(game), Ok(Event::Text("7 -1 9 true".into())));
    let Ok(Event::Command(Command::Draw(sprite))) = story.advance_with(game) else { panic!() };
    assert_eq!((sprite.get::<Game>().unwrap().as_str(), game.counter), ("cat.png", 0));
    assert_eq!(story.advance_with(game), Ok(Event::Text("4".into())));
    for _ in 0..2 {
        let Ok(Event::Choice(options)) = story.advance_with(game) else { panic!() };
        assert_eq!(options[0].to_string(), "Take 7");
    }
    assert_eq!(calls, ["load cat", "load heron", "load cat"]);
}

#[test]
fn a_host_can_be_behind_dyn() {
    mod dice {
        fate_macros::fate! { (declare_extra_computation int roll) (roll) }
    }
    struct Loaded;
    impl dice::Host for Loaded {
        fn roll(&mut self) -> i64 {
            6
        }
    }
    let host: &mut dyn dice::Host = &mut Loaded;
    assert_eq!(dice::Story::new(1).advance_with(host), Ok(dice::Event::Text("6".into())));
}
