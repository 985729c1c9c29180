//! Saving, starting, memory and size, beside bladeink.

use std::hint::black_box;
use std::process::Command;

use fate_bench::large_story::Story;
use fate_bench::{LARGE_IMAGE, Outcome};
use fate_runtime::Event;

use crate::timing::{best_of, built, duration, figure, package, run, seconds};

/// How many choices are made before saving, which gives every global a value.
const TURNS: usize = 500;

pub fn table() -> Outcome<()> {
    println!(
        "\n| The story of 100,000 words | fatec | bladeink | bladeink over fatec |\n|---|---|---|---|"
    );
    let row = |name: &str, ours: f64, theirs: f64, show: &dyn Fn(f64) -> String| {
        println!("| {name} | {} | {} | {} |", show(ours), show(theirs), figure(theirs / ours));
    };
    let (mut fate, mut ink) = (Story::new(1), bladeink::story::Story::new_from_image(LARGE_IMAGE)?);
    for turn in 0..=TURNS {
        while let Event::Text(text) = fate.advance()? {
            if text.as_str() != ink.cont()?.trim_end() {
                return Err("the two large stories differ".into());
            }
        }
        if turn < TURNS {
            fate.choose(turn % 3)?;
            ink.choose_choice_index(turn % 3)?;
        }
    }
    let (saved, ink_saved) = (fate.save(), ink.save_state()?);
    let ours = best_of(2000, |_| seconds(|| Ok(black_box(&fate).save())))?;
    row("save", ours, best_of(2000, |_| seconds(|| Ok(ink.save_state()?)))?, &duration);
    let ours = best_of(2000, |_| seconds(|| Ok(Story::load(&saved)?)))?;
    row(
        "restore",
        ours,
        best_of(2000, |_| seconds(|| Ok(ink.load_state(&ink_saved)?)))?,
        &duration,
    );

    let (ours, theirs) = (start("large_fate")?, start("large_ink")?);
    row("start, to the first line", ours[0], theirs[0], &duration);
    row("peak memory, played to the end", ours[1], theirs[1], &|kib| {
        format!("{} MiB", figure(kib / 1024.0))
    });
    let size = |name| -> Outcome<f64> { Ok(built(package(), name)?.metadata()?.len() as f64) };
    let megabytes = |bytes| format!("{} MB", figure(bytes / 1e6));
    row(
        "smallest stripped host (the dialogue)",
        size("small_fate")?,
        size("small_ink")?,
        &megabytes,
    );
    Ok(())
}

/// The least seconds and KiB that a host reports in twenty runs.
fn start(host: &str) -> Outcome<[f64; 2]> {
    let host = built(package(), host)?;
    let mut best = [f64::NAN; 2];
    for _ in 0..20 {
        let report = String::from_utf8(run(&mut Command::new(&host))?.stdout)?;
        for (best, figure) in best.iter_mut().zip(report.split_whitespace()) {
            *best = best.min(figure.parse()?);
        }
    }
    Ok(best)
}
