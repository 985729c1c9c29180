//! Any bytes as a save: loaded or recovered, then played on.
//!
//! The first byte picks the story. The rest is given a right length and checksum before it is read.

#![no_main]

use std::{env, fs};

use fate_runtime::support::outline::seal;
use fate_runtime::support::{Machine, Playable, Reflect};
use fate_runtime::{Event, PromptKind};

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

impl Story {
    const fn of<P: Playable>() -> Self {
        Self { resume: resume::<P>, saves: saves::<P> }
    }
}

fn resume<P: Playable>(save: &[u8]) {
    let mut machine = match Machine::<P::Script>::load(save) {
        Ok(machine) => machine,
        Err(error) => {
            assert!(!error.to_string().is_empty());
            let Ok(recovered) = Machine::recover(save) else { return };
            recovered.story
        }
    };
    Machine::<P::Script>::load(&machine.save()).expect("what was loaded can be saved again");
    play::<P>(&mut machine, save.len(), |_| {});
    machine.save();
}

fn saves<P: Playable>(seed: usize) -> Vec<Vec<u8>> {
    let mut saves = Vec::new();
    play::<P>(&mut Machine::new(seed as u64), seed, |machine| saves.push(machine.save()));
    saves
}

fn play<P: Playable>(
    machine: &mut Machine<P::Script>,
    seed: usize,
    mut observe: impl FnMut(&Machine<P::Script>),
) {
    machine.set_budget(Some(20));
    for step in 0..EVENTS {
        let event = machine.advance(P::resume);
        observe(machine);
        match event {
            Ok(Event::Choice(options)) => {
                machine.choose((seed + step) % options.len()).expect("the option exists");
                observe(machine);
            }
            Ok(Event::Prompt(prompt)) => {
                let answer = match prompt.kind {
                    PromptKind::Int { min, .. } => min.to_string(),
                    PromptKind::Float { min, .. } => min.to_string(),
                    _ => "two words".to_owned(),
                };
                // The save may have changed the bounds.
                if machine.answer(&answer).is_err() {
                    return;
                }
                observe(machine);
            }
            Ok(Event::Text(text)) => drop(format!("{text} {}", text.to_data())),
            Ok(Event::End) => return,
            Ok(_) => {}
            Err(fault) => return assert!(!fault.to_string().is_empty()),
        }
    }
}
