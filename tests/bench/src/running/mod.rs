//! How fast generated code runs, beside plain Rust and the interpreters.

mod games;
mod generated;
mod peers;
mod plain;

use std::fmt::{self, Write};
use std::hint::black_box;

use fate_bench::Outcome;

use crate::timing::{duration, figure, seconds};

/// How many choices one run of the dialogue makes.
const TURNS: usize = 3000;

/// Has each line and label written into one buffer.
#[derive(Default)]
pub struct Screen {
    buffer: String,
    kept: Option<Vec<String>>,
}

impl Screen {
    #[inline]
    pub fn show(&mut self, line: fmt::Arguments<'_>) {
        self.write(|buffer| _ = buffer.write_fmt(line));
    }

    #[inline]
    pub fn write(&mut self, write: impl FnOnce(&mut String)) {
        self.buffer.clear();
        write(&mut self.buffer);
        match &mut self.kept {
            Some(kept) => kept.push(self.buffer.trim_end().to_owned()),
            None => _ = black_box(&self.buffer),
        }
    }
}

/// Sets a player up, which is not timed, and returns what plays it.
type Player = Box<dyn Fn() -> Outcome<Box<dyn FnOnce(&mut Screen) -> Outcome<()>>>>;

struct Workload {
    name: &'static str,
    unit: &'static str,
    units: usize,
    /// fatec, plain Rust, and then the peers in which it is written.
    players: Vec<Player>,
}

fn native(play: fn(&mut Screen) -> Outcome<()>) -> Player {
    Box::new(move || Ok(Box::new(play)))
}

fn workloads() -> Vec<Workload> {
    macro_rules! workload {
        ($name:literal, $module:ident, $unit:literal, $units:expr $(, $peer:ident)*) => {
            Workload {
                name: $name,
                unit: $unit,
                units: $units,
                players: vec![
                    native(generated::$module::play),
                    native(plain::$module),
                    $(peers::$peer(include_str!(concat!("../../stories/", $name, ".", stringify!($peer))))),*
                ],
            }
        };
    }
    vec![
        workload!("dialogue", dialogue, "a turn", TURNS, ink, yarn),
        workload!("shop", shop, "a turn", TURNS),
        workload!("battle", battle, "a round of 16 fighters", 2000),
        workload!("loop", checksum, "a round", 100_000, ink, yarn),
        workload!("fib", fib, "a call", 57_313, ink),
        workload!("lists", lists, "an element added, mapped, filtered, sorted and folded", 20_000),
        workload!("queue", queue, "a pop and an add", 100_000),
        workload!("sieve", sieve, "an element incremented", 201_177),
        workload!("sets", sets, "a test and a change", 20_000),
        workload!("dicts", dicts, "a look-up and a change", 20_000),
        workload!("passing", passing, "a visit with a large list", 2000),
        workload!("pointers", pointers, "a visit that changes a structure", 99_900),
    ]
}

pub fn table(wants: &dyn Fn(&str) -> bool) -> Outcome<()> {
    for (index, workload) in workloads().iter().filter(|workload| wants(workload.name)).enumerate()
    {
        if index == 0 {
            println!(
                "| Running | fatec | plain Rust | bladeink | yarnspinner | fatec over Rust | bladeink over fatec |"
            );
            println!("|---|---|---|---|---|---|---|");
        }
        workload.compare_outputs()?;
        let times = workload.times()?;
        let cell = |player: usize| times.get(player).map_or(String::new(), |time| duration(*time));
        let cells = [0, 1, 2, 3].map(cell).join(" | ");
        let speed_up = times.get(2).map_or(String::new(), |ink| figure(ink / times[0]));
        println!(
            "| {}, {} | {cells} | {} | {speed_up} |",
            workload.name,
            workload.unit,
            figure(times[0] / times[1])
        );
    }
    if wants("translated") {
        let players = vec![native(generated::translated::play), native(generated::dialogue::play)];
        let times = Workload { name: "translated", unit: "", units: TURNS, players }.times()?;
        let (time, ratio) = (duration(times[0]), figure(times[0] / times[1]));
        println!("\nA translated turn takes {time}: {ratio} times an untranslated one.");
    }
    Ok(())
}

impl Workload {
    fn compare_outputs(&self) -> Outcome<()> {
        let mut outputs = Vec::new();
        for player in &self.players {
            let mut screen = Screen { kept: Some(Vec::new()), ..Screen::default() };
            player()?(&mut screen)?;
            outputs.push(screen.kept.unwrap_or_default());
        }
        if outputs[0].is_empty() || outputs.iter().any(|output| *output != outputs[0]) {
            let ends: Vec<_> = outputs.iter().map(|output| output.last()).collect();
            return Err(format!("the outputs of {} differ; they end in {ends:?}", self.name).into());
        }
        Ok(())
    }

    /// The best seconds a unit for each player. They take turns, so that all meet the same noise.
    fn times(&self) -> Outcome<Vec<f64>> {
        let mut best = vec![f64::INFINITY; self.players.len()];
        for round in 0..300 {
            // The slower a player is, the fewer turns it gets.
            let players = 2 + usize::from(round % 15 == 0) + usize::from(round % 150 == 0);
            for (best, player) in best.iter_mut().zip(&self.players).take(players) {
                let play = player()?;
                *best = best.min(seconds(|| play(&mut Screen::default()))? / self.units as f64);
            }
        }
        Ok(best)
    }
}
