//! Runs the stories in the README and the manual.
//!
//! A `fate` block must pass the checker, and play the `transcript` block after it, if there is one.
//! A `fate,error` block must be refused. A block's first line may name its file: `;; FILE.fate`.
//! A block that names no version is version 1, unless its page says that examples leave out version 2.

#![cfg(feature = "cli")]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

struct Block {
    language: String,
    text: String,
    line: usize,
}

fn blocks(page: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut lines = page.lines().zip(1..);
    while let Some((fence, line)) = lines.next() {
        if let Some(language) = fence.strip_prefix("```") {
            let inside = lines.by_ref().take_while(|(text, _)| *text != "```");
            blocks.push(Block {
                language: language.into(),
                text: inside.map(|(text, _)| format!("{text}\n")).collect(),
                line,
            });
        }
    }
    blocks
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn pages() -> Vec<PathBuf> {
    let manual =
        fs::read_dir(root().join("docs")).expect("docs/").flatten().map(|entry| entry.path());
    manual
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain([root().join("README.md")])
        .collect()
}

fn fatec(command: &str, path: &Path) -> Output {
    let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("fatec-cache");
    let mut fatec = Command::new(env!("CARGO_BIN_EXE_fatec"));
    fatec.env("FATEC_CACHE_DIR", cache).arg(command).arg(path).output().expect("fatec runs")
}

fn report(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr[..]].concat()).into_owned()
}

#[test]
fn every_story_does_what_its_page_says() {
    let folder = tempfile::tempdir().unwrap();
    let mut transcripts = 0;
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let (name, blocks) = (page.file_stem().unwrap().display(), blocks(&text));
        let left_out = if text.contains("leave out `(fate_version 2)`") {
            "(fate_version 2) "
        } else {
            "(fate_version 1) "
        };
        for (index, block) in blocks.iter().enumerate() {
            let status = match block.language.as_str() {
                "fate" => 0,
                "fate,error" => 1,
                _ => continue,
            };
            let named = block
                .text
                .lines()
                .next()
                .and_then(|line| line.strip_prefix(";; "))
                .filter(|name| name.ends_with(".fate"));
            let story = folder
                .path()
                .join(named.map_or(format!("{name}-{}.fate", block.line), str::to_owned));
            let version = if block.text.contains("(fate_version") { "" } else { left_out };
            fs::create_dir_all(story.parent().unwrap()).unwrap();
            fs::write(&story, format!("{version}{}", block.text)).unwrap();
            let checked = fatec("check", &story);
            assert_eq!(
                checked.status.code(),
                Some(status),
                "{name}.md:{}\n{}",
                block.line,
                report(&checked)
            );
            if let Some(transcript) =
                blocks.get(index + 1).filter(|next| next.language == "transcript")
            {
                fs::write(story.with_extension("transcript"), &transcript.text).unwrap();
                transcripts += 1;
            }
        }
    }
    let played = fatec("test", folder.path());
    assert!(transcripts > 0 && played.status.success(), "{}", report(&played));
}

#[test]
fn every_link_leads_to_a_file() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose = text.split("```").step_by(2).flat_map(|prose| prose.split('`').step_by(2));
        for link in prose
            .flat_map(|prose| prose.split("](").skip(1))
            .filter(|link| !link.starts_with("http"))
        {
            let target = link.split([')', '#']).next().unwrap();
            assert!(page.with_file_name("").join(target).exists(), "{}: {target}", page.display());
        }
    }
}
