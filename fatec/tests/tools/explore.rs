//! Stories with planted bugs, and one with none.

use std::collections::BTreeSet;

use crate::SHOWCASE;
use crate::folder::{Folder, Run};

const DEEP: &str = include_str!("stories/deep.fate");
const KINDS: &str = include_str!("stories/kinds.fate");
const TALK: &str = include_str!("stories/talk.fate");
const SLOW: &str = include_str!("stories/slow.fate");

fn with_story(story: &str) -> Folder {
    let folder = Folder::new();
    folder.write("tale.fate", story);
    folder
}

/// The line and kind of each `;; found: KIND`.
fn planted(story: &str) -> Vec<(usize, &str)> {
    let marked = |(number, line)| Some((number, str::split_once(line, ";; found: ")?.1));
    (1..).zip(story.lines()).filter_map(marked).collect()
}

/// The line and kind of each error and warning.
fn reported(report: &str) -> Vec<(usize, &str)> {
    let heads = report.lines().filter_map(|line| line.strip_prefix("tale.fate:"));
    let heads = heads.map(|head| head.split(':').map(str::trim).collect::<Vec<_>>());
    let findings = heads.filter(|head| head[2] != "never reached");
    let mut findings: Vec<_> = findings.map(|head| (head[0].parse().unwrap(), head[3])).collect();
    findings.sort_unstable();
    findings
}

/// For stories whose sequences simply run out when their bug is missed.
fn reported_but_for_loose_ends(report: &str) -> Vec<(usize, &str)> {
    reported(report).into_iter().filter(|finding| finding.1 != "loose end").collect()
}

fn line_of(story: &str, text: &str) -> usize {
    1 + story.lines().position(|line| line.contains(text)).unwrap()
}

fn answers(transcript: &str) -> Vec<&str> {
    transcript.lines().filter_map(|line| line.strip_prefix("> ")).collect()
}

fn file_of((line, kind): (usize, &str)) -> String {
    format!("tale.{}-{line}.transcript", kind.replace(' ', "-"))
}

/// Each transcript leads the player to its bug, and passes as a test.
fn assert_replays(folder: &Folder, story: &str) {
    let mut files = BTreeSet::new();
    for (line, kind) in planted(story).into_iter().filter(|bug| bug.1 != "endless loop") {
        let transcript = folder.read(&file_of((line, kind)));
        let mut command = folder.fatec("run tale.fate -- --transcript");
        for setting in transcript.lines().filter_map(|line| line.strip_prefix("# ")) {
            command.arg(format!("--{}", setting.replacen(' ', "=", 1)));
        }
        let input: String = answers(&transcript).iter().flat_map(|it| [it, "\n"]).collect();
        let played = command.answering(&input);
        assert!(!played.out.is_empty() && transcript.ends_with(&played.out), "{played:?}");
        match kind {
            "failed assertion" => played.shows("\nassert | "),
            "dead end" | "loose end" => played.exits(0),
            _ => played.exits(1).says(&format!("tale.fate:{line}:")),
        };
        files.insert(file_of((line, kind)));
    }
    folder.fatec("test").args(&files).run().exits(0).shows(&format!("{} passed", files.len()));
}

#[test]
fn bugs_of_each_kind_are_found_once_and_replay() {
    let folder = with_story(KINDS);
    let explore = "explore tale.fate --runs 15000 --save-transcripts --lcov tale.info";
    let found = folder.fatec(explore).run().exits(1).says("turns a second");
    assert_eq!(reported_but_for_loose_ends(&found.out), planted(KINDS), "{}", found.out);
    assert_replays(&folder, KINDS);

    let echo = folder.read(&file_of((line_of(KINDS, "Pong."), "endless loop")));
    assert!(echo.contains("> 12\n| Ping.\n| Pong.\n| Ping.\n") && echo.len() < 500, "{echo}");
    let [attic, fly, shown] = ["Dust.", "(Fly)", "Never shown."].map(|it| line_of(KINDS, it));
    let unreached: Vec<_> = found.out.lines().filter(|it| it.contains("never reached")).collect();
    assert_eq!(
        unreached,
        [
            format!("tale.fate:{shown}:46: never reached: paragraph \"Never shown.\""),
            format!("tale.fate:{fly}:25: never reached: option \"Fly\""),
            format!("tale.fate:{attic}:18: never reached: sequence `attic`"),
        ]
    );
    let lcov = folder.read("tale.info");
    let records = [format!("FN:{attic},attic\nFNDA:0,attic"), format!("DA:{fly},0")];
    for record in records.iter().map(String::as_str).chain(["SF:tale.fate", "FNDA:1,pit"]) {
        assert!(lcov.contains(&format!("\n{record}\n")), "no {record} in:\n{lcov}");
    }
    assert!(lcov.contains(&format!("\nBRDA:{fly},")) && lcov.ends_with("\nend_of_record\n"));

    folder.write(&file_of(planted(KINDS)[0]), "My notes.");
    let again = folder.fatec("explore tale.fate --runs 15000 --save-transcripts").run();
    again.exits(2).says("not a transcript");
    assert_eq!(folder.read(&file_of(planted(KINDS)[0])), "My notes.");

    let refused = folder.fatec("explore tale.fate --set level=high").run();
    refused.exits(2).says("takes a whole number");
    let fixed = folder.fatec("explore tale.fate --runs 300 --set mood=calm").run();
    let hosted = (line_of(KINDS, "(/ 4 zero)"), "fault");
    assert!(!reported(&fixed.shows("# set mood=calm").out).contains(&hosted));
}

#[test]
fn faults_ten_choices_deep_are_found_by_the_shortest_way() {
    let folder = with_story(DEEP);
    let found = folder.fatec("explore tale.fate --runs 20000 --save-transcripts").run().exits(1);
    assert_eq!(reported_but_for_loose_ends(&found.out), planted(DEEP), "{}", found.out);
    assert_replays(&folder, DEEP);
    let lengths = planted(DEEP).into_iter().map(|bug| answers(&folder.read(&file_of(bug))).len());
    assert_eq!(lengths.collect::<Vec<_>>(), [11, 12, 11, 11, 11, 11, 11, 31, 151]);

    let report =
        |options: &str| folder.fatec(&format!("explore tale.fate --runs 2000 {options}")).run().out;
    assert_eq!(report("--seed 5 --jobs 1"), report("--seed 5 --jobs 7"));
    assert_ne!(report("--seed 5"), report("--seed 6"));
}

#[test]
fn slow_loops_are_no_bugs_and_hide_none() {
    let folder = with_story(SLOW);
    let found = folder.fatec("explore tale.fate --save-transcripts").run().exits(1);
    assert_eq!(reported(&found.out), planted(SLOW), "{}", found.out);
    let nag = folder.read(&file_of((line_of(SLOW, "Not yet."), "failed assertion")));
    assert!(nag.ends_with("\nassert | Not yet.\n") && nag.len() < 500, "{}", nag.len());
}

#[test]
fn lines_count_where_they_are_written_and_a_loose_end_is_a_warning() {
    let folder = with_story(TALK);
    let found = folder.fatec("explore tale.fate --runs 300 --save-transcripts").run().exits(0);
    assert_eq!(reported(&found.out), planted(TALK), "{}", found.out);
    assert_replays(&folder, TALK);
    let unreached = found.out.lines().filter_map(|it| Some(it.split_once("never reached: ")?.1));
    let expected = [
        "option \"Bribe her\"",
        "phrase \"and you are rich\"",
        "paragraph \"You owe me.\"",
        "`otherwise`",
        "paragraph \"Welcome.\"",
    ];
    assert_eq!(unreached.collect::<Vec<_>>(), expected);
    found.shows("8 of 9 options, 4 of 7 paragraphs, 3 of 4 phrases and 2 of 4 endings.");
}

#[test]
fn counts_tell_states_apart_only_where_the_story_reads_them() {
    let story = "(global bool locked)\n(while (true) (player_choice!\n\
                 (named pace (option (Pace))) (option (Lock) (set! locked (true)))\n\
                 (enabled_if (not locked) (option (Leave) (end!)))))";
    let explore =
        |story: &str| Folder::with_story(story).fatec("explore tale.fate --runs 300").run();
    explore(story).exits(0).shows("dead end: after these answers, no choices lead");
    let patient = story.replace("(not locked)", "(or (not locked) (> (chosen pace) 3))");
    explore(&patient).exits(0).shows("0 errors and 0 warnings");
}

#[test]
fn the_example_in_the_manual_is_reported_as_shown() {
    let manual = include_str!("../../../docs/tools.md").replace('\r', "");
    let block = |kind| manual.split(kind).nth(1).unwrap().split("\n```").next().unwrap().to_owned();
    let folder = Folder::new();
    folder.story("party.fate", &block("```fate\n"));
    let found = folder.fatec("explore party.fate --runs 100").run();
    // The count of turns changes with any change to the search.
    let shown = block("```text\n");
    found.exits(1).shows(shown.split_once(" runs and ").unwrap().0);
}

#[test]
fn the_showcase_has_no_fault_and_is_reached_in_full() {
    let found = Folder::new().fatec("explore --runs 6000").arg(SHOWCASE).run().exits(0);
    let [reached, tally] =
        found.out.lines().skip_while(|it| !it.starts_with("Reached")).collect::<Vec<_>>()[..]
    else {
        panic!("{}", found.out)
    };
    let numbers: Vec<u32> = reached.split(' ').filter_map(|word| word.parse().ok()).collect();
    assert!(numbers.len() >= 8, "{reached}");
    assert!(numbers.chunks(2).all(|share| share[0] > 1 && share[0] == share[1]), "{reached}");
    assert!(tally.starts_with("Found 0 errors and 0 warnings in 6000 runs"), "{tally}");
}

#[test]
fn a_story_with_no_end_is_left_by_itself_with_only_a_warning() {
    let story = "(global int laps)\n(while (true)\n\
                 (player_choice! (option (Run) (set! laps (+ laps 1))) (option (Rest) Ah.)))";
    let found = Folder::with_story(story).fatec("explore tale.fate").run().exits(0);
    assert_eq!(reported(&found.out), [(4, "dead end")]);
}
