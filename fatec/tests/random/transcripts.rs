//! Tests the evaluator itself, against the stories that have a transcript.

use std::fs;
use std::path::{Path, PathBuf};

use crate::evaluator::{self, Ending, Host, Question};

/// The others load files, are too large, or rely on what the language leaves open.
const LEAST_PLAYED: usize = 255;

struct Replay<'a> {
    answers: Vec<&'a str>,
    played: String,
}

impl Host for Replay<'_> {
    fn event(&mut self, lines: &str, _: Vec<(String, String)>) {
        for line in lines.split('\n') {
            // A transcript drops the spaces at both ends of a text.
            let (mark, rest) = line.split_once(' ').unwrap_or((line, ""));
            self.played += format!("{mark} {}", rest.trim_start_matches(' ')).trim_end_matches(' ');
            self.played += "\n";
        }
    }

    fn answer(&mut self, _: Question) -> Option<String> {
        let line = self.answers.pop()?;
        self.played += &format!("{line}\n");
        Some(line.get(2..).unwrap_or_default().to_owned())
    }
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten();
    entries.map(|entry| entry.expect("a readable folder").path()).collect()
}

#[test]
fn the_evaluator_plays_the_transcripts() {
    let stories = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/stories");
    let mut paths: Vec<_> = entries(&stories).iter().flat_map(|group| entries(group)).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "transcript"));
    let (mut played, mut wrong) = (0, Vec::new());
    for path in &paths {
        let read = |path: &Path| fs::read_to_string(path).expect("a readable file");
        let (source, transcript) = (read(&path.with_extension("fate")), read(path));
        let answers = transcript.lines().rev().filter(|line| line.starts_with('>')).collect();
        let mut replay = Replay { answers, played: String::new() };
        match crate::with_large_stack(|| evaluator::play(&source, 1, &mut replay)) {
            Ending::End | Ending::Unanswered => {}
            Ending::Fault(_) => replay.played += "error\n",
            early @ (Ending::Unspecified(_) | Ending::Unsupported(_)) => {
                println!("{}: {early:?}", path.display());
                if transcript.starts_with(&replay.played) {
                    continue;
                }
            }
        }
        played += 1;
        if replay.played != transcript {
            wrong.push(format!("{}\n{}", path.display(), replay.played));
        }
    }
    println!("{played} of {} played", paths.len());
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(played >= LEAST_PLAYED, "only {played} of {} were played", paths.len());
}
