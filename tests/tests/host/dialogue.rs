//! Speakers, tags and options that cannot be chosen.

use fate_runtime::{Choice, InputError};

fate_macros::fate!(
    r#"(fate_version 2)
    (declare_text_effect bold)
    (declare_input_event wave)
    (external string name)
    (declare_speaker old-ann Ann)
    (declare_speaker hero Sir (text_effect bold (var name)))
    (declare_tag mood string)
    (declare_tag costs int bool)
    (declare_tag aside)
    (old-ann: (tag mood wary) You again? (tag aside))
    (hero: Yes.)
    Rain falls.
    (player_choice!
       (enabled_if (false) (option ((tag costs 5 (true)) Pay) Paid.))
       (option (Beg (tag mood meek)) (hero: (echo).))
       (enabled_if (false) (event (wave) Waved.))
       (option (Go) Gone.)
    )
    "#
);

fn line(story: &mut Story) -> Text {
    match story.advance() {
        Ok(Event::Text(text)) => text,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_line_has_its_speaker_and_its_tags() {
    let mut story = Story::new(1);
    story.globals_mut().name = "Kay".into();
    let [ann, hero, rain] = [(); 3].map(|()| line(&mut story));
    assert_eq!((ann.as_str(), ann.speaker()), ("You again?", Some(Speaker::OldAnn)));
    assert_eq!((ann.speaker_id(), ann.speaker_name()), (Some("old-ann"), Some(&"Ann".into())));
    assert_eq!(ann.tags(), [Tag::Mood("wary".into()), Tag::Aside]);

    let name = hero.speaker_name().unwrap();
    assert_eq!((hero.speaker(), name.as_str()), (Some(Speaker::Hero), "Sir Kay"));
    assert!(name.spans().any(|span| span.text() == "Kay" && span.effects().eq([&Effect::Bold])));
    assert_eq!((hero.tags(), rain.tags()), (&[][..], &[][..]));
    assert_eq!((rain.speaker(), rain.speaker_name()), (None, None));
    assert_eq!(Speaker::ALL, [Speaker::OldAnn, Speaker::Hero]);
}

#[test]
fn disabled_options_have_places_but_no_index_and_are_saved() {
    let mut story = Story::new(1);
    while !matches!(story.advance(), Ok(Event::Choice(_))) {}
    for mut story in [Story::load(&story.save()).unwrap(), story] {
        let Ok(Event::Choice(options)) = story.advance() else { panic!("the choice is open") };
        assert_eq!(options.iter().map(ToString::to_string).collect::<Vec<_>>(), ["Beg", "Go"]);
        let indices: Vec<_> = options.all().map(|(index, _)| index).collect();
        assert_eq!(indices, [None, Some(0), None, Some(1)]);
        let disabled: Vec<_> = options.disabled().collect();
        let [(0, Choice::Text(pay)), (2, Choice::Input(Input::Wave))] = disabled[..] else {
            panic!("{disabled:?}")
        };
        assert_eq!((pay.as_str(), pay.tags()), ("Pay", &[Tag::Costs(5, true)][..]));
        assert!(matches!(&options[0], Choice::Text(it) if it.tags() == [Tag::Mood("meek".into())]));

        assert!(matches!(story.choose(2), Err(InputError::NoSuchOption { count: 2, .. })));
        story.choose(0).unwrap();
        let echo = line(&mut story);
        assert_eq!((echo.as_str(), echo.tags()), ("Beg.", &[][..]));
    }
}

#[test]
fn types_named_speaker_and_tag_keep_their_names() {
    mod released {
        fate_macros::fate! {
            (declare_enum_type #speaker (ann) (bo))
            (declare_structure #tag (int size))
            (external #speaker who)
            (external #tag label)
            (var who) (var label.size)
        }
    }
    let mut story = released::Story::new(1);
    story.globals_mut().who = released::Speaker::Bo;
    story.globals_mut().label = released::Tag { size: 3 };
    let Ok(released::Event::Text(text)) = story.advance() else { panic!("it shows a line") };
    assert_eq!((text.as_str(), text.speaker(), text.tags().len()), ("bo 3", None, 0));
}

#[test]
fn such_types_make_way_where_the_story_has_speakers_and_tags() {
    mod both {
        fate_macros::fate! {
            (declare_enum_type #speaker (left) (right))
            (declare_enum_type #tag (red))
            (declare_speaker ann Ann)
            (declare_tag from #speaker #tag)
            (ann: (tag from (#speaker:right) (#tag:red)) Hello.)
        }
    }
    let Ok(both::Event::Text(text)) = both::Story::new(1).advance() else { panic!("a line") };
    assert_eq!(text.speaker(), Some(both::Speaker::Ann));
    assert_eq!(text.tags(), [both::Tag::From(both::SpeakerType::Right, both::TagType::Red)]);
}
