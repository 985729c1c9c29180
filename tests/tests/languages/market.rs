//! What a host sees of a translated story.

fate_macros::include_fate!("tests/languages/market.fate");

/// The paragraphs up to the next choice, and then its labels.
fn read(story: &mut Story) -> Vec<String> {
    let mut shown = Vec::new();
    loop {
        match story.advance().expect("it has no faults") {
            Event::Text(text) => shown.push(text.to_string()),
            Event::Choice(options) => {
                shown.extend(options.iter().map(|option| format!("* {option}")));
                return shown;
            }
            _ => return shown,
        }
    }
}

fn in_language(language: Language) -> Story {
    let mut story = Story::new(1);
    story.set_language(language);
    story
}

fn take(story: &mut Story, index: usize) -> Vec<String> {
    story.choose(index).expect("a choice is open");
    read(story)
}

#[test]
fn a_translation_reorders_adds_plurals_and_selects_on_a_global() {
    let mut story = in_language(Language::Pl);
    let expected = [
        "Witaj.",
        "Ona jest zła, a ty masz 22 monety.",
        "Twój płaszcz jest mokry i ciężki.",
        "Jesteś gotowa.",
        "* Kup jabłko",
        "* Czytaj",
        "* Odejdź",
    ];
    assert_eq!(read(&mut story), expected);
    assert_eq!(take(&mut story, 0)[0], "Mówisz: Kup jabłko cicho.");

    let mut story = in_language(Language::Pl);
    let globals = story.globals_mut();
    (globals.gender, globals.gold, globals.wet) = (Gender::He, 25, false);
    let expected =
        ["Ona jest zła, a ty masz 25 monet.", "Twój płaszcz jest ciężki.", "Jesteś gotowy."];
    assert_eq!(read(&mut story)[1..4], expected);
}

#[test]
fn a_line_has_its_speaker_and_one_id_in_every_language() {
    let first = |language| match in_language(language).advance() {
        Ok(Event::Text(text)) => text,
        other => panic!("{other:?}"),
    };
    let (source, polish) = (first(Language::Source), first(Language::Pl));
    assert_eq!(polish.speaker(), Some(Speaker::Ann));
    assert_eq!(polish.speaker_name().map(Text::as_str), Some("Ania"));
    assert!(source.id().is_some_and(|id| id.starts_with("top-")));
    assert_eq!(source.id(), polish.id());
}

#[test]
fn each_reading_of_a_line_has_a_recording_of_its_own() {
    let coat = |is_wet| {
        let mut story = in_language(Language::Pl);
        story.globals_mut().wet = is_wet;
        let Some(Ok(Event::Text(text))) = (0..3).map(|_| story.advance()).last() else { panic!() };
        text.recording_id().zip(text.id()).map(|(name, id)| name[id.len()..].to_owned())
    };
    assert_eq!([true, false].map(coat), [".1", ".2"].map(|it| Some(it.to_owned())));
}

#[test]
fn an_open_choice_is_shown_again_and_a_missing_line_falls_back() {
    let mut story = Story::new(1);
    assert_eq!(read(&mut story)[4], "* Buy the apple");
    story.set_language(Language::PtBr);
    // From pt-BR, from pt, and from the source, since the last is fuzzy.
    assert_eq!(read(&mut story), ["* Comprar a maçã", "* Ler", "* Leave"]);
    story.set_language(Language::Source);
    assert_eq!(read(&mut story)[0], "* Buy the apple");
    assert_eq!(Language::from_code("pt_PT.UTF-8"), Some(Language::Pt));
    assert_eq!(Language::ALL.map(Language::code), ["en", "pl", "pt", "pt-BR"]);
}

#[test]
fn a_save_is_the_same_in_every_language_and_goes_on_in_another() {
    let saves = Language::ALL.map(|language| {
        let mut story = in_language(language);
        read(&mut story);
        take(&mut story, 0);
        take(&mut story, 0);
        story.save()
    });
    assert!(saves.iter().all(|save| *save == saves[0]));
    let mut story = Story::load(&saves[2]).expect("it is sound");
    assert_eq!(story.globals().diary, "Diary: bought for 21. bought for 20.");
    story.set_language(Language::Pl);
    let diary = "Dziennik: zostało 21. zostało 20.";
    assert_eq!(story.translate(&story.globals().diary), diary);
    assert_eq!(read(&mut story)[0], "* Kup jabłko");
    assert_eq!(take(&mut story, 1)[0], diary);
}

/// The sample was saved after two purchases. It must never be made again.
#[test]
fn a_sample_save_keeps_the_origin_of_its_texts() {
    let mut story = Story::load(include_bytes!("market.save")).expect("it is sound");
    story.set_language(Language::Pl);
    assert_eq!(read(&mut story)[0], "* Kup jabłko");
    assert_eq!(take(&mut story, 1)[0], "Dziennik: zostało 21. zostało 20.");
}

#[test]
fn a_text_that_grows_and_grows_is_translated_up_to_its_limit() {
    let mut story = in_language(Language::Pl);
    read(&mut story);
    for (rounds, start) in [(1000, "Dziennik:"), (4000, "Diary:")] {
        (0..rounds).for_each(|_| drop(take(&mut story, 0)));
        let mut loaded = Story::load(&story.save()).expect("it is sound");
        loaded.set_language(Language::Pl);
        assert!(take(&mut loaded, 1)[0].starts_with(start), "{rounds}");
    }
}
