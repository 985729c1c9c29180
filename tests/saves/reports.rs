//! What `fatec check-saves` says that saves would lose or repeat.

use fatec::outline::outline;
use fatec::saves::{Source, compare};
use fatec::source::MemoryFiles;

use crate::following::{check, lowered};

const PAGE: &str = "(player_choice! (option (Continue) ( )))";

/// Each as the text that it points to, and its message.
fn losses(old: &str, new: &str) -> Vec<String> {
    let [old, new] = [old, new].map(|story| {
        let text = format!("(fate_version 1) {}", story.replace("PAGE", PAGE));
        check(&[("story.fate", text)].into_iter().collect::<MemoryFiles>(), "story.fate")
    });
    let report =
        compare(&outline(&lowered(&old)), &outline(&lowered(&new))).expect("outlines are sound");
    let losses = report.losses.iter().map(|loss| {
        let (version, span) = match loss.source {
            Source::Old(span) => (&old, span),
            Source::New(span) => (&new, span),
        };
        let text = &version.sources.file(span.file).text[span.start as usize..span.end as usize];
        format!("{text}: {}", loss.message)
    });
    losses.collect()
}

#[track_caller]
fn reports(old: &str, new: &str, expected: &[&str]) {
    let found = losses(old, new);
    let fits = found.iter().zip(expected).all(|(found, expected)| {
        let (start, end) = expected.split_once("...").expect("it has dots");
        found.starts_with(start) && found.contains(end)
    });
    assert!(fits && found.len() == expected.len(), "{found:#?}");
}

#[test]
fn a_story_that_is_changed_past_knowing() {
    let old = "(global int gold 1) You carry (var gold) coins. PAGE";
    let new = "(global int coins 1) Your purse holds (var coins) pennies. PAGE";
    let found = losses(old, new);
    assert!(found.iter().any(|it| it.contains("refused as from another story")), "{found:?}");
    reports(old, &format!("(declare_rename global gold coins) {new}"), &[]);
}

#[test]
fn items_of_a_vary_that_change_places() {
    let story = |items: &str| format!("(while (true) ( (vary {items}) ) PAGE)");
    let old = story("once ( Hello, stranger. ) ( The key is under the mat. ) ( Farewell. )");
    for items in [
        "once ( The key is under the mat. ) ( Hello, stranger. ) ( Farewell. )",
        "once ( The old key is under the mat. ) ( Well, hello, stranger. ) ( Farewell. )",
        "once ( Ahem. ) ( Hello, stranger. ) ( The key is under the mat. ) ( Farewell. )",
        "once ( The key is under the mat. ) ( Farewell. )",
    ] {
        reports(&old, &story(items), &["(vary once...have moved"]);
    }
    let dealt = "deck ( Hello, stranger. ) ( The key is under the mat. ) ( Farewell. )";
    reports(&old, &story(dealt), &["(vary once...another order"]);
    for items in [
        "once ( Hello, stranger. ) ( The key is under the mat. ) ( Farewell. ) ( Go away. )",
        "cycle ( Good day. ) ( The key is under the doormat. ) ( Farewell. )",
    ] {
        reports(&old, &story(items), &[]);
    }
    reports(&story("random a b c"), &story("random c b a"), &[]);
}

#[test]
fn visits_that_were_not_counted() {
    let story = |name: &str, rest: &str| {
        format!("(define_sequence {name} () You sleep.) (visit! {name}) PAGE {rest}")
    };
    let asks = story("inn", "( (visits inn) (visits inn) )");
    reports(&story("inn", ""), &asks, &["(visits inn)...did not count visits to `inn`"]);
    reports(&asks, &story("hotel", "( (visits hotel) ) (declare_rename sequence inn hotel)"), &[]);
    reports(&story("inn", ""), &story("inn", "(define_sequence bar () (visits bar))"), &[]);
}

#[test]
fn instructions_that_move_past_a_place() {
    let story = |body: &str| {
        let body = body.replace("PAY", "(set! gold (+ gold 10))");
        format!("(global int gold 0) ( The captain counts out your wages. ) {body} ( The end. )")
    };
    reports(&story("PAY PAGE"), &story("PAGE PAY"), &["(set! gold...runs it again"]);
    reports(&story("PAGE PAY"), &story("PAY PAGE"), &["(set! gold...skips it"]);
    let nested =
        |body| story(&format!("(player_choice! (option (Wait) You wait a while. {body}))"));
    reports(&nested("PAY PAGE"), &nested("PAGE PAY"), &["(set! gold...runs it again"]);
    reports(&story("PAY PAGE"), &story("PAY PAGE ( A bonus. ) PAY PAGE"), &[]);
    reports(&story("PAY (++! gold) PAGE"), &story("(++! gold) PAY PAGE"), &[]);
}

#[test]
fn scenes_that_change_places() {
    let scenes = "(define_sequence fight ((int _foes)) PAGE)";
    let [wolves, bandits] =
        ["( Wolves come down. ) (visit! fight 2)", "( Bandits attack. ) (visit! fight 3)"];
    reports(
        &format!("{scenes} {wolves} {bandits}"),
        &format!("{scenes} {bandits} {wolves}"),
        &["(visit! fight 2)...runs it again", "(visit! fight 3)...skips it"],
    );
}

#[test]
fn globals_that_would_not_get_or_keep_their_values() {
    let story = |body: &str| {
        format!("(declare_extra_computation int roll) (local int n 2) {body} ( End. )")
    };
    let lost =
        |old: &str, new: &str, expected: &[&str]| reports(&story(old), &story(new), expected);
    lost("PAGE", "(global int a 4) (global int b (/ a 2)) (global int c (rand 1 6)) PAGE", &[]);
    lost("PAGE", "(global int a n) PAGE", &["a...needs a local of the top level"]);
    lost("PAGE", "(global int a (+ 1 (roll))) PAGE", &["a...needs an extra computation"]);
    lost("PAGE (global int a 4)", "(global int a 4) PAGE", &[]);
    lost("PAGE (global int a 4)", "(global int a n) PAGE", &["a...does not get it"]);
    lost("(global int a 4) PAGE", "PAGE (global int a 4)", &["a...loses its value"]);
}

#[test]
fn onces_that_would_be_offered_again() {
    let room = |prose: &str, entry: &str| {
        format!("( {prose} ) (player_choice! {entry} (option (Leave) ( )))")
    };
    let (plain, once) = ("(option (Search) ( ))", "(once (option (Search) ( )))");
    reports(&room("The cellar.", plain), &room("The cellar.", once), &["(once...is new"]);

    let [cellar, attic, barn] = ["The cellar.", "The attic.", "The barn."].map(|it| room(it, once));
    reports(&cellar, &format!("{attic} {cellar}"), &[]);
    let house = |rooms: [&str; 2]| format!("(define_sequence house () {})", rooms.concat());
    reports(&house([&cellar, ""]), &house([&attic, &cellar]), &["(once...can forget"]);
    let found = losses(&house([&cellar, &attic]), &house([&attic, &barn]));
    assert!(found.iter().any(|it| it.ends_with("can take this `once` for another")), "{found:#?}");
}

#[test]
fn branches_of_a_pick_that_are_forgotten() {
    let story = |branches: &[&str]| {
        let branches: String = branches.iter().map(|it| format!("((true) {it})")).collect();
        format!("(while (true) (pick {branches}) PAGE)")
    };
    let [rain, gulls, bell] = ["Rain drums on the roof.", "Gulls wheel overhead.", "A bell tolls."];
    let old = story(&[rain, gulls]);
    reports(&old, &story(&[bell, gulls, "Rain drums on the tin roof."]), &[]);
    let lost = losses(&old, &story(&[rain, bell, "Nothing stirs."]));
    let forgotten = format!("((true) {gulls}): saves forget when this branch of `pick` last ran");
    assert!(lost.contains(&forgotten), "{lost:#?}");
}

#[test]
fn names_of_entries_that_come_and_go() {
    let story = |entry: &str, rest: &str| {
        format!("(while (true) (player_choice! {entry} (option (Wait) Time passes.)) {rest})")
    };
    let option = "(option (Ask about the wreck) She looks away.)";
    let named = |name| story(&format!("(named {name} {option})"), &format!("( (chosen {name}) )"));
    let lost = losses(&named("ask"), &named("pry"));
    assert!(lost.iter().any(|it| it.ends_with("`(declare_rename entry ask pry)`")), "{lost:#?}");
    reports(&named("ask"), &(named("pry") + "(declare_rename entry ask pry)"), &[]);
    let uncounted = ["(chosen ask)...no entry named `ask`"];
    reports(&story(option, "( (+ 0 0) )"), &named("ask"), &uncounted);
    reports(&story("", "( (+ 0 0) )"), &named("ask"), &[]);
}

#[test]
fn turns_that_were_not_counted() {
    reports("PAGE", "PAGE ( (turns) )", &["(turns)...did not count turns"]);
    reports("(declare_tag loud) PAGE", "PAGE ( (turns) )", &[]);
}

#[test]
fn a_global_that_has_become_a_constant() {
    let story = |form| format!("({form} int price 3) PAGE ( (var price) )");
    reports(&story("global"), &story("constant"), &["price...is now a constant"]);
    reports(&story("constant"), &story("global"), &[]);
}

#[test]
fn shared_options_are_reported_once_and_may_gain_users() {
    let story = |entries: &str, users: &[&str]| {
        let user =
            |it| format!("(define_sequence {it} () (player_choice! (options all))) (visit! {it})");
        let users: String = users.iter().map(user).collect();
        format!("(define_options all () {entries} (option (Wait) Time passes.)) {users}")
    };
    let look = "(once (option (Look) ( (vary cycle ( Dust. ) ( Cobwebs. )) )))";
    let old = story(look, &["hall", "attic"]);
    reports(&old, &story(look, &["cellar", "hall", "attic", "roof"]), &[]);
    let lost = losses(&old, &story("", &["hall", "attic"]));
    assert_eq!(lost.iter().filter(|it| it.contains("this `once`")).count(), 1, "{lost:#?}");
}
