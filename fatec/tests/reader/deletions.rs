//! Deletes each closing parenthesis of the example stories in turn.

use std::fs;
use std::path::Path;

use fatec::source::FileId;
use fatec::syntax::{Tab, read};

#[test]
fn a_missing_parenthesis_is_found_within_two_lines() {
    let mut stories = Vec::new();
    collect_stories(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples"), &mut stories);
    assert_share("as written", &stories);
    let trailing: Vec<_> = stories.iter().map(|story| with_trailing_parentheses(story)).collect();
    assert_share("with trailing parentheses", &trailing);
}

fn assert_share(style: &str, stories: &[String]) {
    let (mut found, mut total) = (0, 0);
    for story in stories {
        for (offset, _) in story.match_indices(')') {
            let (before, after) = (&story[..offset], &story[offset + 1..]);
            if before.rsplit('\n').next().is_some_and(|line| line.contains(";;")) {
                continue;
            }
            let damaged = format!("{before}{after}");
            let line = |offset: usize| damaged[..offset].matches('\n').count();
            let errors = read(FileId(0), &damaged, Tab::Character).diagnostics;
            assert_eq!(errors.len(), 1, "line {} of\n{story}", line(offset) + 1);
            found += usize::from(line(errors[0].span.start as usize).abs_diff(line(offset)) <= 2);
            total += 1;
        }
    }
    println!("{style}: {found} of {total}");
    assert!(total > 0 && 100 * found >= 95 * total, "{style}: {found} of {total}");
}

fn collect_stories(folder: &Path, stories: &mut Vec<String>) {
    for entry in fs::read_dir(folder).expect("the folder can be read").flatten() {
        let path = entry.path();
        if path.is_dir() && !path.ends_with("target") {
            collect_stories(&path, stories);
        } else if path.extension().is_some_and(|extension| extension == "fate") {
            stories.push(fs::read_to_string(path).expect("the story is UTF-8"));
        }
    }
}

/// Moves each `)` that has a line to itself up to the line before, as Lisp is usually written.
fn with_trailing_parentheses(story: &str) -> String {
    let mut result = String::new();
    for line in story.lines() {
        let follows_comment = result.trim_end().lines().last().is_some_and(|l| l.contains(";;"));
        if line.trim() == ")" && !follows_comment {
            result = format!("{})\n", result.trim_end());
        } else {
            result += &format!("{line}\n");
        }
    }
    result
}
