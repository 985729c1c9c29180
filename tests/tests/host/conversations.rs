//! Many conversations in one world.

use fate_runtime::{Cause, Event, FateStory, InputError, StartError};

use crate::paragraphs;

mod quay {
    fate_macros::fate! {
        (global int purse 10)
        (global (ptr int) shared)
        (declare_instruction nod () Nods.)
        (define_sequence chandler ()
            (local int price 4)
            (player_choice!
                (if (>= purse price) (option (Buy for (var price)) (set! purse (- purse price))))
                (once (option (Haggle) (set! price 3)))
                (option (Leave (vary cycle now quietly) (rand 1 1000000)))
            )
            It was (var price).
        )
        (define_sequence gull () Squawk (rand 1 1000000).)
        (define_sequence greet ((string who)) Hello (var who).)
        (define_sequence toll () (player_choice! (if (> purse 5) (option (Pay))) (otherwise Broke.)))
        (define_sequence alms () (prompt_integer! purse 0 purse Keep how many?))
        (define_sequence lend ()
            (local int mine 7)
            (set! shared (ptr mine))
            (visit! hold)
        )
        (define_sequence hold () (player_choice! (option (Stop) (end!))))
        (define_sequence peek () (local int own 1) (local (ptr int) p (ptr own)) (at shared) (at p))
        The top has (var purse).
        (global int late 5)
        Late is (var late).
    }
}

mod stocked {
    fate_macros::fate! {
        (global (list int) stock)
        (local int rolled (rand 1 1000000))
        (local (ptr int) held (ptr rolled))
        (list:add! rolled stock)
        (define_sequence count () (list:add! 0 stock) (list:size stock) in stock.)
        (list:size stock) and (= (at held) stock.0).
    }
}

fn options(story: &mut quay::Story) -> Vec<String> {
    let Ok(Event::Choice(options)) = story.advance() else { panic!("no choice is open") };
    options.iter().map(ToString::to_string).collect()
}

fn begin(story: &mut impl FateStory, conversation: &str, sequence: &str) {
    story.switch_to(conversation);
    story.start(sequence).expect("the story has it");
}

#[test]
fn a_choice_stays_open_through_a_bark_and_a_save() -> Result<(), Box<dyn std::error::Error>> {
    let mut story = quay::Story::new(1);
    story.switch_to("shop");
    story.start("chandler")?;
    let first = story.advance()?;
    story.switch_to("barks");
    story.start("gull")?;
    story.advance()?;
    let mut story = quay::Story::load(&story.save())?;
    assert_eq!(story.conversation(), "barks");
    story.switch_to("shop");
    assert_eq!(story.advance()?, first);
    let before = options(&mut story);
    story.globals_mut().purse = 2;
    story.refresh();

    assert_eq!(story.choose(0), Err(InputError::NoChoice));
    assert_eq!(options(&mut story), before[1..]);
    story.choose(0)?;
    assert_eq!(paragraphs!(story), ["It was 3."]);
    begin(&mut story, "other", "chandler");
    assert!(matches!(&options(&mut story)[..], [only] if only.starts_with("Leave quietly")));
    Ok(())
}

#[test]
fn refreshing_and_saving_undo_nothing_that_another_has_drawn() {
    let play = |refreshes: bool| {
        let mut story = quay::Story::new(1);
        begin(&mut story, "shop", "chandler");
        let mut shown = options(&mut story);
        for _ in 0..3 {
            begin(&mut story, "other", "chandler");
            shown.extend(options(&mut story));
            story.switch_to("shop");
            if refreshes {
                story.refresh();
                story = quay::Story::load(&story.save()).expect("its own save");
            }
            shown.extend(options(&mut story));
        }
        (shown, story.save())
    };
    assert_eq!(play(true), play(false));
}

#[test]
fn refreshing_can_fall_back_and_moves_the_bounds_of_a_prompt() {
    let mut story = quay::Story::new(1);
    begin(&mut story, "gate", "toll");
    assert_eq!(options(&mut story), ["Pay"]);
    begin(&mut story, "church", "alms");
    story.advance().unwrap();
    story.globals_mut().purse = 3;
    story.refresh();
    assert!(matches!(story.advance(), Ok(Event::Prompt(_))));
    assert!(story.answer_int(4).is_err() && story.answer_int(3).is_ok());
    story.switch_to("gate");
    story.refresh();
    assert_eq!(paragraphs!(story), ["Broke."]);
}

#[test]
fn conversations_and_sequences_are_listed_and_closed() {
    let mut story = quay::Story::new(1);
    assert_eq!(story.sequences(), ["chandler", "gull", "toll", "alms", "lend", "hold", "peek"]);
    assert_eq!(story.start("greet"), Err(StartError::NeedsArguments("greet".into())));
    for name in ["", "nod!", "Gull"] {
        assert_eq!(story.start(name), Err(StartError::Unknown(name.into())));
    }
    story.switch_to("zoo");
    assert_eq!(story.advance(), Ok(Event::End));
    begin(&mut story, "barks", "gull");
    assert_eq!(story.conversations(), ["barks", "main", "zoo"]);
    assert!(story.close("zoo") && !story.close("zoo") && story.close("barks"));
    assert_eq!((story.conversation(), story.conversations()), ("main", vec!["main"]));
    assert_eq!(story.save(), quay::Story::new(1).save());
    assert!(story.close("main"));
    assert_eq!(story.advance(), Ok(Event::End));
    story.start_greet("Ann");
    assert_eq!((paragraphs!(story), story.globals().late), (vec!["Hello Ann.".into()], 5));
}

#[test]
fn the_top_level_overwrites_nothing_that_another_conversation_has_changed() {
    for has_begun in [false, true] {
        let mut story = quay::Story::new(1);
        if has_begun {
            story.advance().unwrap();
        }
        begin(&mut story, "shop", "chandler");
        options(&mut story);
        story.choose(0).unwrap();
        paragraphs!(story);
        story.globals_mut().late += 1;
        story.close("shop");
        let mut story = quay::Story::load(&story.save()).unwrap();
        assert_eq!(paragraphs!(story), ["The top has 6.", "Late is 6."][usize::from(has_begun)..]);
    }
}

#[test]
fn the_set_up_runs_once_whoever_comes_first_and_keeps_its_locals() {
    let mut story = stocked::Story::new(1);
    begin(&mut story, "a", "count");
    begin(&mut story, "b", "count");
    let mut story = stocked::Story::load(&story.save()).unwrap();
    assert_eq!(paragraphs!(story), ["2 in stock."]);
    let mut story = stocked::Story::load(&story.save()).unwrap();
    story.switch_to("a");
    assert_eq!(paragraphs!(story), ["3 in stock."]);
    story.switch_to("main");
    assert_eq!(paragraphs!(story), ["3 and true."]);
}

#[test]
fn a_pointer_to_a_local_lives_as_long_as_its_conversation() {
    let endings: [fn(&mut quay::Story); 3] = [
        |story| assert!(story.close("lender")),
        |story| story.start_gull(),
        |story| assert!(story.choose(0).is_ok() && story.advance() == Ok(Event::End)),
    ];
    for end in endings {
        let mut story = quay::Story::new(1);
        begin(&mut story, "lender", "lend");
        options(&mut story);
        let mut sizes = Vec::new();
        for _ in 0..3 {
            begin(&mut story, "reader", "peek");
            assert_eq!(story.advance(), Ok(Event::Text("7 1".into())));
            sizes.push(story.save().len());
        }
        assert_eq!(sizes[0], sizes[2]);
        story.start_peek();
        story.switch_to("lender");
        end(&mut story);
        story.switch_to("reader");
        assert_eq!(story.advance().unwrap_err().cause(), &Cause::DeadPointer);

        let story = quay::Story::load(&story.save()).unwrap();
        assert!(matches!(story.lost_conversations(), [(name, _)] if name == "reader"));
    }
}
