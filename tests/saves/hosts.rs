//! What a game does with saves besides loading them.

use fate_runtime::player::session::start;
use fate_runtime::{LoadError, Save};

use crate::compiled::{chains, hosted, tour};
use crate::play;

#[derive(Default)]
struct Game {
    calls: Vec<&'static str>,
    has_lost_its_sprites: bool,
}

impl hosted::Host for Game {
    type Sprite = String;
    type Sound = ();

    fn draw(&mut self, name: fate_runtime::Str) -> String {
        name.to_uppercase()
    }

    fn clock(&mut self) -> i64 {
        self.calls.push("clock");
        self.calls.len() as i64
    }

    fn name_of(&mut self, sprite: Option<&String>) -> fate_runtime::Str {
        sprite.map_or("nothing".into(), Into::into)
    }
}

impl hosted::SaveHost for Game {
    fn save_sprite(&mut self, sprite: &String) -> Vec<u8> {
        self.calls.push("save");
        sprite.clone().into_bytes()
    }

    fn load_sprite(&mut self, bytes: &[u8]) -> Option<String> {
        self.calls.push("load");
        String::from_utf8(bytes.to_vec()).ok().filter(|_| !self.has_lost_its_sprites)
    }

    fn save_sound(&mut self, (): &()) -> Vec<u8> {
        unreachable!("the story never sets one")
    }

    fn load_sound(&mut self, _: &[u8]) -> Option<()> {
        unreachable!("the story never sets one")
    }
}

#[test]
fn extra_types_go_through_the_host_and_no_call_is_repeated() {
    let (mut game, mut story) = (Game::default(), hosted::Story::new(1));
    let choice = story.advance_with(&mut game);
    let save = story.save_with(&mut game);
    let mut loaded = hosted::Story::load_with(&save, &mut game).expect("the host has the sprite");
    assert_eq!(loaded.advance_with(&mut game), choice);
    assert_eq!(game.calls, ["clock", "save", "load"]);
    loaded.choose(0).expect("it is offered");
    assert_eq!(loaded.advance_with(&mut game), Ok(hosted::Event::Text("SMILE true".into())));

    game.has_lost_its_sprites = true;
    let error = hosted::Story::load_with(&save, &mut game).expect_err("the host refuses");
    assert_eq!(error, LoadError::Extra("#sprite".into()));
    let lost = hosted::Story::recover_with(&save, &mut game).expect("sound").lost;
    assert_eq!(lost.iter().map(|lost| &lost.0).collect::<Vec<_>>(), ["face", "twin"]);
}

#[test]
fn a_save_fits_in_a_serde_structure() {
    let mut story = tour::Story::new(1);
    let prompt = story.advance();
    let json = serde_json::to_string(&(90, Save::from(story.save()))).expect("it serializes");
    assert!(json.starts_with("[90,\"4641544553415645"));
    let (_, save): (u32, Save) = serde_json::from_str(&json).expect("it deserializes");
    assert_eq!(tour::Story::load(&save).expect("it loads").advance(), prompt);
    for wrong in ["\"abc\"", "\"zz\"", "\"éé\"", "7"] {
        assert!(serde_json::from_str::<Save>(wrong).is_err());
    }
}

#[test]
fn long_and_shared_chains_of_lambdas_are_saved_once_and_without_recursion() {
    let mut story = start::<chains::Story>(1);
    play(&mut *story, &["50000"]);
    let save = story.save();
    assert!(save.len() < 50_000 * 150);
    assert_eq!(story.load(&save).expect("it loads").save(), save);

    let mut story = start::<chains::Story>(1);
    play(&mut *story, &["200"]);
    let mut loaded = story.load(&story.save()).expect("it loads");
    assert_eq!(play(&mut *loaded, &["1"]), "* 1 Count\n| 200\nend\n");
}

#[test]
fn externals_are_set_from_strings() {
    let mut story = start::<chains::Story>(1);
    for (name, value) in [
        ("purse", " -7"),
        ("speed", "1.5"),
        ("hard", "True"),
        ("name", " A b"),
        ("title", "Sir"),
        ("pace", "fast"),
    ] {
        assert_eq!(story.set(name, value), Ok(()));
    }
    let set = "((purse -7) (speed 1.5) (hard true) (name  A b) (title Sir) (pace fast) ";
    assert!(story.view().globals.to_data().to_string().starts_with(set));
    for (name, value, error) in [
        ("purse", "1.5", "`purse` takes a whole number, not `1.5`"),
        ("speed", "NaN", "`speed` takes a number, not `NaN`"),
        ("hard", "yes", "`hard` takes `true` or `false`, not `yes`"),
        ("pace", "exact", "`pace` takes one of `slow`, `fast`, not `exact`"),
        ("rolls", "1", "`rolls` is of type `(list int)`, which only a host can set"),
        (
            "chain",
            "1",
            "`chain` is a global, and only an external can be set; it declares `purse`, ",
        ),
        ("gold", "1", "the story has no external `gold`; it declares `purse`, "),
    ] {
        let found = story.set(name, value).expect_err(error);
        assert!(found.starts_with(error), "{found}");
    }
}
