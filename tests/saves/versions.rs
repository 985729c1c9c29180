//! Saves of one version of a story, loaded by another.

use fate_runtime::LoadError;
use fate_runtime::player::session::{Session, start};

use crate::compiled::{chains, rooms, rooms_broken, tour, tour_patched};
use crate::play;

/// The tour after these answers, and the patched tour loaded from it.
fn patched(answers: &[&str]) -> (Box<dyn Session>, Box<dyn Session>) {
    let mut old = start::<tour::Story>(1);
    play(&mut *old, answers);
    let new = start::<tour_patched::Story>(0).load(&old.save()).expect("the place is still there");
    (old, new)
}

#[test]
fn an_open_choice_is_offered_as_it_now_stands_from_the_same_chance() {
    let (mut old, mut new) = patched(&["Ada", "1"]);
    let before = play(&mut *old, &[]);
    let herbs = before.lines().take(2).map(|line| line.split_once("Buy ").expect("an offer").1);
    let herbs: Vec<_> = herbs.collect();
    let expected =
        format!("* 1 Whistle\n* 2 Buy some {}\n* 3 Buy some {}\n* 4 @wave 2\n", herbs[0], herbs[1]);
    assert_eq!(play(&mut *new, &[]), expected, "the apple stays taken");
}

#[test]
fn an_open_prompt_is_asked_as_it_now_stands() {
    assert_eq!(play(&mut *patched(&[]).1, &[]), "? string 1 30 | Who goes there, stranger?\n");
}

#[test]
fn everything_survives_a_patch() {
    let (mut old, mut new) = patched(&["Ada", "3"]);
    let roll = |ending: &str| {
        ending.split(" roll ").last().expect("a roll").split(' ').next().map(str::to_owned)
    };
    let old_ending = play(&mut *old, &["1", "1", "3", "3", "3", "3"]);
    let ending = play(&mut *new, &["2", "4", "1", "1", "1", "1"]);
    assert!(
        ending.starts_with("* 1 Haggle\n* 2 Thank her warmly\n| She smiles over the sage\n"),
        "{ending}"
    );
    assert!(ending.contains(" on day 1 in the rain\n"), "a new local has its constant");
    assert!(
        ending.contains("| You spent 5 and"),
        "a pointer into a caller's frame still leads there"
    );
    let expected = format!(
        "| Never ever {{tint red|yield}} says Ada with 12 coins weighing 2.5\n\
         | The chain holds 1 and 2\n\
         | Herbs: basil/sage and oil: 5 at north\n\
         | Angry at 3\n\
         | Omen 7 roll {} bonus 102 visits 2\n\
         | The toll is 12\n\
         end\n",
        roll(&old_ending).expect("a roll")
    );
    assert!(ending.ends_with(&expected), "{ending}");
}

#[test]
fn an_option_just_chosen_keeps_its_loop_variable() {
    let mut old = start::<tour::Story>(1);
    play(&mut *old, &["Ada"]);
    old.choose(2).expect("sage is offered");
    let mut new =
        start::<tour_patched::Story>(0).load(&old.save()).expect("the option is still there");
    assert!(play(&mut *new, &[]).starts_with("| The seller slowly wraps the sage\n"));
}

#[test]
fn a_deck_goes_on_where_it_was() {
    for seed in 0..10 {
        let mut old = start::<tour::Story>(seed);
        let first = play(&mut *old, &["Ada", "4"]);
        let mut new =
            start::<tour_patched::Story>(0).load(&old.save()).expect("the choice is there");
        let day = first + &play(&mut *new, &["1"]);
        assert!(
            ["once", "twice", "thrice"].iter().all(|it| day.contains(&format!("rings {it}"))),
            "{day}"
        );
    }
}

/// A save made in a room, at its last choice.
fn saved_in(room: fn(&mut rooms::Story)) -> Vec<u8> {
    let mut story = rooms::Story::new(1);
    room(&mut story);
    loop {
        match story.advance() {
            Ok(rooms::Event::Choice(options)) if options.len() > 1 => {
                story.choose(0).expect("offered")
            }
            Ok(rooms::Event::Choice(_)) | Err(_) => return story.save(),
            Ok(_) => {}
        }
    }
}

#[test]
fn a_refusal_names_what_changed() {
    type Room = fn(&mut rooms::Story);
    let rooms: [(Room, &str); 9] = [
        (rooms::Story::start_cellar, "sequence `cellar` is gone"),
        (rooms::Story::start_attic, "the story needs `(declare_rename sequence attic loft)`"),
        (
            rooms::Story::start_hall,
            "in sequence `hall`, at what was line 17, the option around the visit is gone",
        ),
        (
            rooms::Story::start_stairs,
            "in sequence `stairs`, at what was line 21, the visit is gone",
        ),
        (rooms::Story::start_study, "local `books` was of type `int` and is now of type `string`"),
        (rooms::Story::start_kitchen, "local `pans` is new, and its first value is not a constant"),
        (rooms::Story::start_kennel, "variant `dog` of `#pet` is gone, and global `pet` needs it"),
        (
            rooms::Story::start_vault,
            "field `gold` of `#chest` was of type `int` and is now of type `float`",
        ),
        (rooms::Story::start_tower, "the lambda `spell` of type `(lambda int ())` is gone"),
    ];
    for (room, change) in rooms {
        let error = rooms_broken::Story::load(&saved_in(room)).expect_err(change);
        assert!(error.to_string().contains(change) && error.is_recoverable(), "{error}");
    }
}

#[test]
fn what_a_save_does_not_need_may_change() {
    let mut story =
        rooms_broken::Story::load(&saved_in(rooms::Story::start_wait)).expect("it fits");
    assert_eq!(story.globals().gold, 8);
    assert!(matches!(story.advance(), Ok(rooms_broken::Event::Choice(_))));
}

#[test]
fn a_host_recovers_the_globals_that_fit_and_starts_elsewhere() {
    let recovered =
        rooms_broken::Story::recover(&saved_in(rooms::Story::start_vault)).expect("sound");
    let [(name, reason)] = &recovered.lost[..] else { panic!("{:?}", recovered.lost) };
    assert_eq!(name, "chests");
    assert!(reason.starts_with("field `gold` of `#chest` was"), "{reason}");
    let mut story = recovered.story;
    assert!(story.globals().chests.is_empty());
    story.start_porch();
    let Ok(rooms_broken::Event::Text(text)) = story.advance() else { panic!("no paragraph") };
    assert_eq!(text, "You have 8 gold and a charm of 21");
}

#[test]
fn a_save_made_after_a_fault_can_only_be_recovered() {
    let save = saved_in(rooms::Story::start_pit);
    let error = rooms::Story::load(&save).expect_err("it cannot go on");
    assert!(matches!(&error, LoadError::Faulted(fault) if fault.ends_with("division by zero")));
    assert_eq!(rooms::Story::recover(&save).expect("sound").story.globals().gold, 8);
}

#[test]
fn a_save_of_another_story_is_refused() {
    let mut story = start::<tour::Story>(1);
    let mut saves = vec![story.save()];
    for answers in [&[][..], &["Ada"], &["1", "3", "3", "3", "3", "3"]] {
        play(&mut *story, answers);
        saves.push(story.save());
    }
    for save in saves {
        assert!(matches!(rooms::Story::load(&save), Err(LoadError::Foreign(_))));
        assert!(matches!(chains::Story::load(&save), Err(LoadError::Foreign(_))));
        assert!(matches!(rooms::Story::recover(&save), Err(LoadError::Foreign(_))));
    }
}
