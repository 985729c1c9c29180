//! Routes through a stand-in for a story of one choice, so that nothing is compiled.

use super::*;

/// A story is written `Label: what it shows | Label: ...`. A disabled label starts with `-`.
fn play(story: &str, answer: &mut Answerer) -> Playthrough {
    let options: Vec<_> = story.split(" | ").map(|it| it.split_once(": ").unwrap()).collect();
    let (mut events, mut enabled) = (String::new(), Vec::new());
    for (label, shown) in options {
        if label.starts_with("- ") {
            events += &format!("{label}\n+ tag\n");
        } else {
            enabled.push(shown);
            events += &format!("* {} {label}\n+ tag\n", enabled.len());
        }
    }
    let mut last_turn = 0;
    if let Some(number) = answer(&events) {
        events += &format!("> {number}\n");
        last_turn = events.len();
        events += &format!("@ann | {}\nend\n", enabled[number.parse::<usize>().unwrap() - 1]);
    }
    Playthrough { events, last_turn, messages: String::new(), ending: Ending::Orderly }
}

/// The option of `new` to which option `number` of `old` leads.
fn followed(old: &str, number: usize, new: &str) -> Option<usize> {
    let transcript = Transcript::parse(&play(old, &mut |_| Some(number.to_string())).events);
    let (played, _) = follow(&transcript, |answer| Ok(play(new, answer))).ok()?;
    Some(Transcript::parse(&played.events).answers().next()?.parse().unwrap())
}

#[test]
fn a_label_is_found_wherever_it_has_gone() {
    let old = "Knock: Silence. | Leave: Home.";
    assert_eq!(followed(old, 1, "Wait: Silence. | Leave: Home. | Knock: A dog barks."), Some(3));
    assert_eq!(followed(old, 2, "Leave: Home."), Some(1));
    assert_eq!(followed(old, 1, "Leave: Home."), None);
}

#[test]
fn twins_are_told_apart_by_what_they_lead_to() {
    let old = "Door: You take the left path. | Door: You take the right path.";
    for (new, expected) in [
        ("Wait: No. | Door: You take the left path. | Door: You take the right path.", Some(3)),
        ("Door: You take the right path. | Door: You take the left path.", Some(1)),
        ("Door: Mice. | Door: You take the left path. | Door: You take the right path.", Some(3)),
        ("Door: You take the left path. | Gate: You take the right path.", Some(2)),
        ("Door: Mice. | Door: Bats.", Some(2)),
        ("Door: Mice. | Door: Bats. | Door: Owls.", None),
        ("Door: You take the left path.", None),
    ] {
        assert_eq!(followed(old, 2, new), expected, "{new}");
    }
}

#[test]
fn a_reworded_label_is_followed_and_a_replaced_one_is_not() {
    let old = "Knock: Nobody answers. | Leave: Home.";
    for (new, expected) in [
        ("Rap: Nobody answers. | Leave: Home.", Some(1)),
        ("Rap: Nobody answers. | Go: Home.", Some(1)),
        ("Knock twice: A dog barks. | Leave: Home.", Some(1)),
        ("Leave: Home. | Knock twice: Nobody answers.", Some(2)),
        ("Dance: You twirl. | Leave: Home.", None),
        ("Leave: Home. | Dance: Nobody answers.", None),
    ] {
        assert_eq!(followed(old, 1, new), expected, "{new}");
    }
    let old = "Go north: You walk a long way north. | Go south: You walk a long way south.";
    let new = "Head south: You walk a long way south. | Head north: You walk a long way north.";
    assert_ne!(followed(old, 1, new), Some(1));
}

#[test]
fn a_label_may_hold_other_values() {
    let old = "Pay 5: You have 15. | Pay 10: You have 10. | @knock 3: Who?";
    let new = "@knock -4: Well? | Run: No. | Pay 6: You have 14. | Pay 12: You have 8.";
    assert_eq!([1, 2, 3].map(|number| followed(old, number, new)), [3, 4, 1].map(Some));
    assert_eq!(followed("Room 1: In. | Room 2: In.", 1, "Room 2: In. | Room 3: In."), None);
}

#[test]
fn a_disabled_option_is_neither_chosen_nor_taken_for_a_rewording() {
    let old = "- Buy the rope: Sold. | Buy the ropes: Sold. | Leave: Home.";
    assert_eq!(followed(old, 2, &old.replace("- ", "")), Some(3));
    assert_eq!(followed(&old.replace("- ", ""), 3, old), Some(2));
    assert_eq!(
        followed(old, 1, "Buy the rope: Sold. | - Buy the ropes: Sold. | Leave: Home."),
        None
    );
    assert_eq!(followed(old, 1, "Buy the rope: Sold. | Leave: Home."), None);
}
