//! A game that styles effects, carries out commands and answers the story's questions:
//! `cargo run -p example-host`.

use std::collections::BTreeMap;
use std::error::Error;

use fate_runtime::{Choice, Event, Str};
use forge::{Command, Effect, Input};

mod forge {
    fate_macros::include_fate!("forge.fate");
}

#[derive(Debug)]
struct Sound {
    path: String,
}

struct Game {
    inventory: BTreeMap<Str, i64>,
    screen: Vec<String>,
}

impl forge::Host for Game {
    type Sound = Sound;

    fn load_sound(&mut self, name: Str) -> Sound {
        Sound { path: format!("sounds/{name}.ogg") }
    }

    fn carried(&mut self, item: Str) -> i64 {
        self.inventory.get(&item).copied().unwrap_or(0)
    }
}

impl Game {
    fn carry_out(&mut self, command: Command) {
        match command {
            Command::Play(sound) => {
                self.screen.extend(sound.get::<Self>().map(|sound| format!("[{}]", sound.path)));
            }
            Command::Trade(paid, count, bought) => {
                *self.inventory.entry(paid).or_default() -= count;
                *self.inventory.entry(bought).or_default() += 1;
            }
        }
    }
}

fn markup(text: &forge::Text) -> String {
    let style = |words: String, effect: &Effect| match effect {
        Effect::Shout => words.to_uppercase(),
        Effect::Ink(colour) => format!("<{colour}>{words}</{colour}>"),
    };
    text.spans().map(|span| span.effects().fold(span.text().to_owned(), style)).collect()
}

fn talk_to_the_smith(ore: i64) -> Result<Vec<String>, Box<dyn Error>> {
    let mut game = Game { inventory: [("ore".into(), ore)].into(), screen: Vec::new() };
    let mut story = forge::Story::new(1);
    story.globals_mut().hero = "Wren".into();
    story.start_smith(5);
    loop {
        match story.advance_with(&mut game)? {
            Event::Text(text) => game.screen.push(markup(&text)),
            Event::Command(command) => game.carry_out(command),
            Event::Choice(options) => {
                game.screen.push(match &options[0] {
                    Choice::Text(label) => format!("> {label}"),
                    Choice::Input(Input::WalkAway) => "[you walk away]".to_owned(),
                });
                story.choose(0)?;
            }
            Event::End => return Ok(game.screen),
            _ => {}
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", talk_to_the_smith(8)?.join("\n"));
    Ok(())
}

#[test]
fn the_story_sees_the_inventory_change() {
    let greeting = ["[sounds/anvil.ogg]", "WREN! A blade costs <gold>5 ore</gold>."];
    let (rich, poor) = (talk_to_the_smith(8).unwrap(), talk_to_the_smith(2).unwrap());
    assert_eq!(rich, [greeting, ["> Hand over the ore", "You have 3 ore left."]].concat());
    assert_eq!(poor, [greeting, ["[you walk away]", "The hammering starts again."]].concat());
}
