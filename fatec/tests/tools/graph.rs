//! Maps, in each format.

use std::fmt::Write;

use crate::SHOWCASE;
use crate::folder::{Folder, Run};

fn map(options: &str) -> String {
    let folder = Folder::new();
    folder.write("tale.fate", include_str!("stories/map.fate"));
    folder.fatec(&format!("graph tale.fate {options}")).run().exits(0).out
}

/// The left, top, right and bottom of each box, signpost and label.
fn rectangles(svg: &str) -> Vec<[f64; 4]> {
    let filled = svg.lines().filter(|it| it.starts_with("<rect x") && !it.contains("\"none\""));
    let corners = |line: &str| {
        let numbers: Vec<f64> = line.split('"').filter_map(|value| value.parse().ok()).collect();
        [numbers[0], numbers[1], numbers[0] + numbers[2], numbers[1] + numbers[3]]
    };
    filled.map(corners).collect()
}

#[track_caller]
fn assert_nothing_overlaps(svg: &str) {
    let mut rectangles = rectangles(svg);
    rectangles.sort_by(|a, b| a[1].total_cmp(&b[1]));
    for (index, a) in rectangles.iter().enumerate() {
        for b in rectangles[index + 1..].iter().take_while(|b| b[1] < a[3] - 0.2) {
            assert!(a[2] <= b[0] || b[2] <= a[0], "{a:?} overlaps {b:?}");
        }
    }
}

#[test]
fn dot_is_the_default() {
    insta::assert_snapshot!(map(""));
}

#[test]
fn mermaid() {
    insta::assert_snapshot!(map("--format mermaid"));
}

#[test]
fn a_picture_escapes_its_labels_and_keeps_them_apart() {
    let svg = map("--format svg");
    assert!(svg.contains("&amp; &lt;wave&gt;") && !svg.contains("<wave"));
    assert!(svg.contains(">unreachable</text>") && svg.contains(">ending</text>"));
    assert_nothing_overlaps(&svg);
}

#[test]
fn the_format_follows_the_name_of_the_file() {
    let folder = Folder::with_story("Hello.");
    for (name, start) in [("a.svg", "<svg"), ("a.mmd", "flowchart"), ("a.dot", "digraph")] {
        folder.fatec(&format!("graph tale.fate -o {name}")).run().exits(0).prints("");
        assert!(folder.read(name).starts_with(start));
    }
    folder.fatec("graph tale.fate -o a.png").run().exits(2).says("--format");
    folder.fatec("graph tale.fate -f dot -o tale.fate").run().exits(2).says("would overwrite");
}

#[test]
fn a_thousand_tangled_scenes_are_drawn() {
    let mut story = String::from("(jump_to! s0)\n");
    for scene in 0..1000 {
        let [next, far] = [(scene + 1) % 1000, scene * 7919 % 1000];
        let _ = writeln!(
            story,
            "(define_sequence s{scene} () (player_choice! (option (On) (jump_to! s{next})) \
             (option (Peek) (visit! s{next})) (option (Away) (jump_to! s{far})) \
             (option (Stay) (jump_to! s{scene})) (option (Home) (jump_to! s0))))"
        );
    }
    let svg = Folder::with_story(&story).fatec("graph tale.fate -f svg").run().exits(0).out;
    assert_eq!(svg.matches("<g id=").count(), 1001);
    assert_eq!(svg.matches("Peek</text>").count(), 1000);
    assert_nothing_overlaps(&svg);
}

#[test]
fn the_map_in_the_manual_is_that_of_the_showcase() {
    let drawn = Folder::new().fatec("graph -f svg").arg(SHOWCASE).run().exits(0).out;
    let kept = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/showcase.svg");
    let kept = std::fs::read_to_string(kept).unwrap().replace('\r', "");
    assert!(drawn == kept, "run `fatec graph examples/showcase/main.fate -o docs/showcase.svg`");
    assert!(!drawn.contains("unreachable"));
    assert_nothing_overlaps(&drawn);
}

#[test]
fn a_map_too_large_for_mermaid_comes_with_a_warning() {
    let graph = |edges: usize, format| {
        let scene = |at| format!("(define_sequence s{at} () (jump_to! s{}))\n", at + 1);
        let scenes: String = (1..edges).map(scene).collect();
        let story = format!("(jump_to! s1)\n{scenes}(define_sequence s{edges} () Bye.)");
        Folder::with_story(&story).fatec("graph tale.fate -f").arg(format).run().exits(0)
    };
    assert_eq!(graph(500, "mermaid").out.matches("-->").count(), 500);
    graph(500, "mermaid").never_says("warning");
    graph(501, "mermaid").says("501 edges").says("--format svg").shows("flowchart");
    graph(501, "dot").never_says("warning");
    graph(2000, "mermaid").says("maxTextSize");
}

#[test]
fn entries_and_picks_are_drawn_as_they_can_play() {
    let story = "(define_options ways () (named flee (option (Run) (jump_to! road))))
        (define_sequence road () (pick ((true) (jump_to! inn)) ((false) (jump_to! moon))))
        (define_sequence inn () (player_choice!
           (enabled_if (> (turns) 2) (option (Sleep) (jump_to! road)))
           (otherwise (jump_to! cellar))))
        (define_sequence cellar () Dark.) (define_sequence moon () Bright.)
        (player_choice!
           (options ways)
           (enabled_if (false) (option (Fly) (jump_to! moon)))
           (otherwise (jump_to! moon)))";
    let map = Folder::with_story(story).fatec("graph tale.fate").run().exits(0);
    let labels = ["Run [flee]", "Sleep (if enabled)", "(otherwise)", "road", "cellar\\nending"];
    let map = labels.iter().fold(map, |map, label| map.shows(&format!("[label=\"{label}\"")));
    map.shows("moon\\nunreachable");
}
