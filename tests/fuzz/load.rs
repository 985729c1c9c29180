//! Any bytes as a save: loaded or recovered, then played on and started at its sequences.
//!
//! The first byte picks the story. The rest is given a right length and checksum before it is read.

#![no_main]

use std::hint::black_box;
use std::{env, fs};

use fate_runtime::support::outline::seal;
use fate_runtime::{Event, Fault, InputError, LoadError, PromptKind};

/// Makes a [`Game`] of a generated module, with the calls that start its sequences.
macro_rules! game {
    ($module:ident, [$($start:ident($($argument:expr),*)),*]) => {
        impl Game for $module::Story {
            const STARTS: &[fn(&mut Self)] = &[$(|story| story.$start($($argument),*)),*];

            fn new(seed: u64) -> Self {
                Self::new(seed)
            }

            fn open(save: &[u8], recovers: bool) -> Result<Self, LoadError> {
                if recovers { Self::recover(save).map(|it| it.story) } else { Self::load(save) }
            }

            fn save(&self) -> Vec<u8> {
                self.save()
            }

            fn turn(&mut self, seed: usize) -> Result<Turn, Fault> {
                self.set_budget(Some(20));
                Ok(match self.advance()? {
                    Event::Choice(options) => Turn::Choose(seed % options.len()),
                    Event::Prompt(prompt) => Turn::Answer(prompt.kind),
                    Event::Text(text) => Turn::Read(format!("{text} {text:?} {:?} {:?}", text.speaker(), text.tags())),
                    Event::End => Turn::End,
                    _ => Turn::Read(String::new()),
                })
            }

            fn choose(&mut self, index: usize) -> Result<(), InputError> {
                self.choose(index)
            }

            fn answer(&mut self, line: &str) -> Result<(), InputError> {
                self.answer(line)
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/stories.rs"));

const EVENTS: usize = 60;
/// A save whose fingerprint differs from the story's is loaded as one of an older version.
const FINGERPRINT: usize = 18;

libfuzzer_sys::fuzz_target!(init: write_seeds(), |bytes: &[u8]| {
    if let Some((&story, save)) = bytes.split_first() {
        let mut save = save.to_vec();
        seal(&mut save);
        (STORIES[usize::from(story) % STORIES.len()].resume)(&save);
    }
});

/// Fills the folder that `FATE_FUZZ_SEEDS` names with the saves of some playthroughs.
fn write_seeds() {
    let Ok(folder) = env::var("FATE_FUZZ_SEEDS") else { return };
    fs::create_dir_all(&folder).expect("a folder for the seeds");
    for (story, Story { saves, .. }) in STORIES.iter().enumerate() {
        for (index, mut save) in (0..3).flat_map(saves).enumerate() {
            save[FINGERPRINT] ^= index as u8 % 2;
            save.insert(0, story as u8);
            fs::write(format!("{folder}/seed-{story}-{index}"), save).expect("a seed file");
        }
    }
}

struct Story {
    resume: fn(&[u8]),
    saves: fn(usize) -> Vec<Vec<u8>>,
}

/// What generated stories have in common.
trait Game: Clone + 'static {
    const STARTS: &[fn(&mut Self)];

    fn new(seed: u64) -> Self;
    fn open(save: &[u8], recovers: bool) -> Result<Self, LoadError>;
    fn save(&self) -> Vec<u8>;
    fn turn(&mut self, seed: usize) -> Result<Turn, Fault>;
    fn choose(&mut self, index: usize) -> Result<(), InputError>;
    fn answer(&mut self, line: &str) -> Result<(), InputError>;
}

enum Turn {
    Read(String),
    Choose(usize),
    Answer(PromptKind),
    End,
}

fn resume<G: Game>(save: &[u8]) {
    let opened = G::open(save, false).or_else(|error| {
        assert!(!error.to_string().is_empty());
        G::open(save, true)
    });
    let Ok(mut story) = opened else { return };
    G::open(&story.save(), false).expect("what was loaded can be saved again");
    // The seed says at which event the host changes course.
    let (seed, mut step) = (save.len(), 0);
    let mut started = story.clone();
    play(&mut story, seed, |story| {
        step += 1;
        if step == seed % 8 {
            started = story.clone();
        }
    });
    for mut story in [started, story] {
        if let Some(start) = G::STARTS.get(seed % G::STARTS.len().max(1)) {
            start(&mut story);
            play(&mut story, seed, |_| {});
        }
        story.save();
    }
}

fn saves<G: Game>(seed: usize) -> Vec<Vec<u8>> {
    let (mut story, mut saves) = (G::new(seed as u64), Vec::new());
    if let Some(start) = G::STARTS.first().filter(|_| seed == 2) {
        start(&mut story);
        saves.push(story.save());
    }
    play(&mut story, seed, |story| saves.push(story.save()));
    saves
}

fn play<G: Game>(story: &mut G, seed: usize, mut observe: impl FnMut(&G)) {
    for step in 0..EVENTS {
        let turn = story.turn(seed + step);
        observe(story);
        match turn {
            Ok(Turn::Choose(index)) => story.choose(index).expect("the option exists"),
            Ok(Turn::Answer(kind)) => {
                let answer = match kind {
                    PromptKind::Int { min, .. } => min.to_string(),
                    PromptKind::Float { min, .. } => min.to_string(),
                    _ => "two words".to_owned(),
                };
                // The save may have changed the bounds.
                if story.answer(&answer).is_err() {
                    return;
                }
            }
            Ok(Turn::Read(text)) => {
                black_box(text);
                continue;
            }
            Ok(Turn::End) => return,
            Err(fault) => return assert!(!fault.to_string().is_empty()),
        }
        observe(story);
    }
}
