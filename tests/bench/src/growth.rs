//! Whether very long forms take time in proportion.

use fate_bench::Outcome;

use crate::building::Desk;
use crate::timing::{best_of, duration, figure};

/// What is counted, how many the larger story has, the command, and the story. Each stretch between
/// `[` and `]` is repeated, with a number for `#`.
const FORMS: [(&str, usize, &str, &str); 8] = [
    ("string globals", 4000, "run", "[(global string s# (string a#))] (var s7)"),
    ("string globals", 4000, "build", "[(global string s# (string a#))] (var s7)"),
    ("string locals", 4000, "run", "[(local string s# (string a#))] [( Has (var s#). )]"),
    ("string locals", 4000, "build", "[(local string s# (string a#))] [( Has (var s#). )]"),
    ("options in one choice", 4000, "run", "(player_choice! [(option (Take #) (set! n #))])"),
    ("branches of a `cond`", 4000, "run", "(cond [((= n #) ( Is #. ))])"),
    ("paragraphs, each with a value", 20_000, "run", "[( Line # of (var n). )]"),
    ("sums in one paragraph", 20_000, "run", "( [(+ n #) ] )"),
];

pub fn table(desk: &Desk) -> Outcome<()> {
    println!("\n| Growing | A quarter as many | All | All over a quarter |\n|---|---|---|---|");
    for (rank, (name, count, command, pattern)) in FORMS.into_iter().enumerate() {
        let time = |count: usize| {
            best_of(2, |run| {
                // A global of its own makes each of these a story that the cache has never seen.
                let title = format!("long_{rank}_{count}_{run}");
                let head = format!("(fate_version 1) (external int n) (external int {title})");
                desk.time(command, &title, &(head + &expanded(pattern, count)))
            })
        };
        let (quarter, all) = (time(count / 4)?, time(count)?);
        let cells = [duration(quarter), duration(all), figure(all / quarter)].join(" | ");
        println!("| {count} {name}: `fatec {command}` | {cells} |");
    }
    Ok(())
}

fn expanded(pattern: &str, count: usize) -> String {
    let stretches = pattern.split(['[', ']']).enumerate().map(|(rank, stretch)| match rank % 2 {
        0 => stretch.to_owned(),
        _ => (0..count).map(|index| stretch.replace('#', &index.to_string()) + "\n").collect(),
    });
    stretches.collect()
}
