//! A game in which the story is the dialogue of several characters: `cargo run -p example-village`.
//!
//! Each character has a conversation, and all share one world. A script stands in for the player.
//! The story also plays without this game:
//! `fatec test examples/village --stubs examples/village/stubs.fate`.

use std::error::Error;
use std::path::Path;
use std::{env, fs, process};

use fate_runtime::{Event, Save};
use serde::{Deserialize, Serialize};
use village::{Command, Item, Story};

mod village {
    fate_macros::include_fate!("village.fate");
}

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// What the game knows and the story does not.
#[derive(Clone, Serialize, Deserialize)]
struct World {
    hour: i64,
    pack: Vec<Item>,
}

impl village::Host for World {
    fn hour(&mut self) -> i64 {
        self.hour
    }

    fn carries(&mut self, item: Item) -> bool {
        self.pack.contains(&item)
    }
}

#[derive(Serialize, Deserialize)]
struct SaveFile {
    world: World,
    story: Save,
}

struct Game {
    world: World,
    story: Story,
    screen: Vec<String>,
}

impl Game {
    fn new() -> Self {
        Self { world: World { hour: 17, pack: vec![] }, story: Story::new(1), screen: vec![] }
    }

    /// Goes on with a character's conversation, or begins a new one if the last is over.
    fn talk_to(&mut self, character: &str) -> Result<()> {
        self.story.switch_to(character);
        // The world may have changed since its choice was gathered.
        self.story.refresh();
        if !self.play()? {
            self.story.start(character)?;
            self.play()?;
        }
        Ok(())
    }

    fn choose(&mut self, index: usize) -> Result<()> {
        self.story.choose(index)?;
        self.play().map(drop)
    }

    /// A line in passing, which leaves the open conversation as it is.
    fn bark(&mut self, character: &str) -> Result<()> {
        let open = self.story.conversation().to_owned();
        self.story.switch_to("barks");
        self.story.start(character)?;
        self.play()?;
        self.story.switch_to(&open);
        Ok(())
    }

    /// Plays the current conversation. Tells whether it waits at a choice.
    fn play(&mut self) -> Result<bool> {
        loop {
            match self.story.advance_with(&mut self.world)? {
                Event::Text(text) => self.screen.push(match text.speaker_name() {
                    Some(name) => format!("{name}: {text}"),
                    None => text.to_string(),
                }),
                Event::Choice(options) => {
                    self.screen.extend(options.all().map(|(index, option)| match index {
                        Some(index) => format!("  {}. {option}", index + 1),
                        None => format!("  -  {option}"),
                    }));
                    return Ok(true);
                }
                Event::Command(Command::Give(item)) => self.world.pack.push(item),
                Event::End => return Ok(false),
                _ => {}
            }
            if self.story.changed_globals().contains(&"purse") {
                self.screen.push(format!("[{} coins]", self.story.globals().purse));
            }
        }
    }

    fn save(&self, path: &Path) -> Result<()> {
        let file = SaveFile { world: self.world.clone(), story: self.story.save().into() };
        Ok(fs::write(path, serde_json::to_vec(&file)?)?)
    }

    fn load(&mut self, path: &Path) -> Result<()> {
        let file: SaveFile = serde_json::from_slice(&fs::read(path)?)?;
        (self.world, self.story) = (file.world, Story::load(&file.story)?);
        for (character, reason) in self.story.lost_conversations() {
            self.screen.push(format!("The talk with {character} starts again: {reason}"));
        }
        Ok(())
    }
}

fn evening() -> Result<Game> {
    let mut game = Game::new();
    game.talk_to("chandler")?;
    game.bark("gull")?;
    game.story.globals_mut().purse = 2; // A pickpocket.
    game.world.hour = 19;
    let price = game.story.compute_price(Item::Lantern, &mut game.world)?;
    game.screen.push(format!("The sign now says: LANTERNS {price}"));

    let path = env::temp_dir().join(format!("village-{}.json", process::id()));
    game.save(&path)?;
    game.load(&path)?;
    fs::remove_file(path)?;

    game.talk_to("chandler")?;
    game.talk_to("guard")?;
    game.choose(0)?;
    game.talk_to("chandler")?;
    game.bark("gull")?;
    game.choose(0)?;
    game.talk_to("guard")?;
    game.choose(0)?;
    Ok(game)
}

fn main() -> Result<()> {
    println!("{}", evening()?.screen.join("\n"));
    Ok(())
}

#[test]
fn the_player_gets_through_the_gate() {
    let game = evening().unwrap();
    let count = |line: &str| game.screen.iter().filter(|shown| shown.ends_with(line)).count();
    assert_eq!(count("Welcome, stranger."), 1);
    assert_eq!(count("Ask for alms"), 1);
    assert_eq!(count("-  Buy a lantern for 5"), 1);
    assert_eq!(count("A gull: Mine, mine!"), 1);
    assert_eq!(game.world.pack, [Item::Lantern]);
    assert_eq!(*game.story.globals(), village::Globals { purse: 1, gate_is_open: true });
}
