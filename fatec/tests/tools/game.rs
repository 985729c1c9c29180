//! Exploring a story whose game is not there.

use crate::folder::{Folder, Run};

const CHARACTERS: &str = "(declare_enum_type #sky (clear) (stormy))
(declare_extra_computation int #luck)
(declare_extra_computation #sky #sky_now)
(declare_extra_computation (list string) #pack)
(global bool has_key (false))
(define_sequence smith ((string who))
   (if (= who Wren) (set! has_key (true)) ( Take the key. )))
(define_sequence guard ()
   ( You carry (list:size (#pack)) things. )
   (player_choice!
      (option (Leave) (end!))
      (if has_key (option (Unlock) (visit! vault)))))
(define_sequence vault ()
   (if (= (#sky_now) (#sky:stormy))
      (if (= (* 3 (#luck)) 2331)
         ( Each gets (/ 1 (- (#luck) 5)). ))))";

#[test]
fn values_are_tried_and_sequences_started_and_the_finding_replays() {
    let folder = Folder::with_story(CHARACTERS);
    let found = folder.fatec("explore tale.fate --runs 2000 --save-transcripts").run().exits(1);
    let found = found.shows("tale.fate:17:").shows("error: fault: division by zero");
    let found = found
        .shows("# --give #luck=777\n    # --give #luck=5\n    # --start smith\n    # --then guard");
    let found = found.shows("Reached 3 of 3 sequences").shows("Found 1 error and 0 warnings");
    found.shows("Started as a host would: `smith`, `guard`.").shows("`#pack` was tried only");
    folder.fatec("test").run().exits(0).shows("1 passed");
}

#[test]
fn random_play_is_counted_and_a_route_is_given() {
    let folder = Folder::with_story(
        "(player_choice! (option (Stay) (end!)) (option (Go) ( )))
         (player_choice! (option (Left) (end!))
            (option (Right)
               ( A door. )
               (end!)))
         (if (false) ( Never. ))",
    );
    let found = folder.fatec("explore tale.fate --runs 50 --frequencies --route 5").run().exits(0);
    let share = |part: &str| -> f64 {
        let line =
            found.out.lines().find(|line| line.contains('%') && line.contains(part)).unwrap();
        line.split('%').next().unwrap().trim().parse().unwrap()
    };
    assert!((share(":2:32: ending") - 50.0).abs() < 6.0, "{}", found.out);
    assert!((share("\"A door.\"") - 25.0).abs() < 6.0, "{}", found.out);
    found.shows("tale.fate:5:").shows(r"replay: printf '%s\n' 2 2 |");
    let explore = |line: &str| folder.fatec("explore tale.fate --runs 50 --route").arg(line).run();
    explore("tale.fate:7").exits(1).shows("no route was found");
    explore("1").exits(2).says("nothing that is played");
    explore("other.fate:2").exits(2).says("no file of the story");
}

#[test]
fn a_story_that_no_run_can_enter_is_no_success() {
    let folder = Folder::with_story("(declare_instruction greet () Hello.)");
    folder.fatec("explore tale.fate --runs 5").run().exits(1).shows("no run could enter the story");
}
