//! Saves that are cut short, corrupted, or made up.

use fate_runtime::player::session::{Session, start};
use fate_runtime::support::Random;
use fate_runtime::support::outline::seal;
use fate_runtime::{Event, LoadError};
use fatec::saves::show;

use crate::compiled::{fair, fair_patched, tour, tour_patched};
use crate::play;
use crate::samples::sample;

fn save_after(answers: &[&str]) -> Vec<u8> {
    let mut story = start::<tour::Story>(1);
    play(&mut *story, answers);
    story.save()
}

fn refusal(bytes: &[u8]) -> LoadError {
    tour::Story::load(bytes).expect_err("the bytes are no sound save")
}

#[test]
fn each_cause_is_told_apart() {
    let save = save_after(&["Ada", "2"]);
    assert_eq!(refusal(b""), LoadError::NotASave);
    assert_eq!(refusal(b"{\"gold\": 3}"), LoadError::NotASave);
    for length in 1..save.len() {
        assert_eq!(refusal(&save[..length]), LoadError::Truncated);
    }
    assert!(matches!(refusal(&[&save[..], b"\n"].concat()), LoadError::Damaged(_)));

    let mut newer = save.clone();
    newer[8] = 3;
    seal(&mut newer);
    assert_eq!(refusal(&newer), LoadError::Newer(3));

    let (body, checksum) = save.split_at(save.len() - 4);
    let mut with_unknown_section = [body, &[99, 0], checksum].concat();
    seal(&mut with_unknown_section);
    assert_eq!(refusal(&with_unknown_section), LoadError::Newer(2));

    for index in 18..save.len() {
        let mut flipped = save.clone();
        flipped[index] ^= 1 << (index % 8);
        assert_eq!(refusal(&flipped), LoadError::Damaged("its checksum is wrong"));
    }
}

/// Whatever it has loaded, a story gives events or a fault, and can be saved again.
fn exercise(story: &mut dyn Session) {
    story.set_budget(Some(100));
    for step in 0..30 {
        match story.advance() {
            Ok(Event::Choice(options)) => {
                story.choose(step % options.len()).expect("it is offered")
            }
            Ok(Event::Prompt(_)) if story.answer("1").is_ok() => {}
            Ok(Event::End | Event::Prompt(_)) | Err(_) => break,
            Ok(_) => {}
        }
    }
    assert!(!story.save().is_empty());
}

#[test]
fn changes_behind_a_correct_checksum_never_panic() {
    let saves = [&[][..], &["Ada"], &["Ada", "1", "2"]].map(save_after);
    damage(&saves, [start::<tour::Story>(0), start::<tour_patched::Story>(0)], |save| {
        if let Ok(mut recovered) = tour_patched::Story::recover(save) {
            recovered.story.start_parting();
            (0..10).for_each(|_| drop(recovered.story.advance()));
        }
    });
}

#[test]
fn nor_do_changes_to_the_state_of_a_dialogue() {
    let saves = ["disabled", "held"].map(|name| sample(&format!("format-2/fair-{name}.save")));
    damage(&saves, [start::<fair::Story>(0), start::<fair_patched::Story>(0)], |save| {
        if let Ok(mut recovered) = fair_patched::Story::recover(save) {
            recovered.story.start_stall();
            (0..10).for_each(|_| drop(recovered.story.advance()));
        }
    });
}

fn damage(saves: &[Vec<u8>], versions: [Box<dyn Session>; 2], recover: fn(&[u8])) {
    let rounds =
        std::env::var("FATE_DAMAGED_SAVES").map_or(1000, |it| it.parse().expect("a number"));
    let (mut random, mut loaded) = (Random::new(5), 0);
    for round in 0..rounds {
        let mut save = saves[round % saves.len()].clone();
        for _ in 0..=random.below(2) {
            let (index, other) = (random.below(save.len()), random.below(save.len()));
            match random.below(6) {
                0 => save[index] = save[index].wrapping_add(1),
                1 => save[index] = save[index].wrapping_sub(1),
                2 => save[index] = [0, 1, 0x7F, 0xFF][other % 4],
                3 => save.swap(index, other),
                4 => save[index] = random.below(16) as u8,
                _ => drop(
                    save.splice(index..=index, [0xFF; 9].into_iter().chain([1]).skip(other % 10)),
                ),
            }
        }
        seal(&mut save);
        let shown = show(&save).unwrap_or_else(|error| error.to_string());
        assert!(!shown.contains(|letter: char| letter.is_control() && letter != '\n'));
        recover(&save);
        for mut story in versions.iter().filter_map(|version| version.load(&save).ok()) {
            exercise(&mut *story);
            loaded += 1;
        }
    }
    assert!(loaded > rounds / 10, "too few of the changed saves get as far as play");
}
