//! The options that a line stands in. They tell twins apart that a list of lines would not.

use std::collections::BTreeMap;

use crate::program::{Program, StmtKind};
use crate::source::Span;
use crate::translation::line::Line;

/// For each line, the ranks of the options around it, from the outermost: `2.1`. A label is in
/// its own option.
pub fn option_paths(lines: &[Line], program: &Program) -> Vec<String> {
    let mut ranks = BTreeMap::new();
    for sequence in program.sequences.values() {
        sequence.body.each_stmt(&mut |stmt| {
            let StmtKind::Choice(entries) = &stmt.kind else { return };
            let mut rank = 0;
            for entry in entries {
                entry.each_offer(&mut |offer| {
                    rank += 1;
                    ranks.entry(offer.span).or_insert(rank);
                });
            }
        });
    }
    let mut sorted: Vec<_> =
        (0..lines.len()).filter_map(|it| Some((lines[it].span?, it))).collect();
    sorted.sort_unstable();
    let (mut options, mut open) = (ranks.into_iter().peekable(), Vec::<(Span, usize)>::new());
    let mut paths = vec![String::new(); lines.len()];
    for (span, line) in sorted {
        while let Some(option) =
            options.next_if(|it| (it.0.file, it.0.start) <= (span.file, span.start))
        {
            open.push(option);
        }
        open.retain(|(option, _)| option.file == span.file && span.start < option.end);
        paths[line] = open.iter().map(|(_, rank)| rank.to_string()).collect::<Vec<_>>().join(".");
    }
    paths
}
