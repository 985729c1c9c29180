//! Which parts of a story were reached: as a list for the author, and as LCOV.

use std::collections::{BTreeMap, HashSet};

use fatec::graph::sketch;
use fatec::probes::Counters;
use fatec::program::{Block, Label, NodeId, Stmt, StmtKind};
use fatec::source::Span;

use super::finding::Place;
use super::lcov::Record;
use crate::cli::story::Story;
use crate::cli::terminal::visible;

/// How many characters of a paragraph or label are quoted.
const EXCERPT: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Sequence,
    Option,
    Paragraph,
    Ending,
    /// Any other instruction.
    Other,
}

struct Part {
    name: String,
    is_reached: bool,
    /// Whether it stands in a sequence or option that was never reached, which says it all.
    is_implied: bool,
}

pub struct Coverage<'s> {
    story: &'s Story,
    counters: &'s Counters,
    reached: &'s HashSet<u32>,
    /// A file that is included twice has its parts here once.
    parts: BTreeMap<(Span, Kind), Part>,
}

impl<'s> Coverage<'s> {
    pub fn of(story: &'s Story, counters: &'s Counters, reached: &'s HashSet<u32>) -> Self {
        let mut coverage = Self { story, counters, reached, parts: BTreeMap::new() };
        for sequence in story.program.sequences.values() {
            let (name, body) = (sequence.name.clone(), &sequence.body);
            let is_reached = name.is_empty()
                || coverage.add(sequence.span, Kind::Sequence, name, body.id, false);
            coverage.add_block(body, !is_reached);
        }
        coverage
    }

    /// Says whether it was reached.
    fn add(
        &mut self,
        span: Span,
        kind: Kind,
        name: String,
        node: NodeId,
        is_implied: bool,
    ) -> bool {
        let is_reached = self.reached.contains(&self.counters.of_node[&node]);
        let part = self.parts.entry((span, kind)).or_insert(Part { name, is_reached, is_implied });
        part.is_reached |= is_reached;
        is_reached
    }

    fn add_block(&mut self, block: &Block, is_implied: bool) {
        block.stmts.iter().for_each(|stmt| self.add_stmt(stmt, is_implied));
    }

    fn add_stmt(&mut self, stmt: &Stmt, is_implied: bool) {
        let program = &self.story.program;
        let words = match &stmt.kind {
            StmtKind::Paragraph(parts) => sketch(program, &Label::Text(parts.clone())),
            _ => String::new(),
        };
        let kind = match stmt.kind {
            StmtKind::End => Kind::Ending,
            _ if words.is_empty() => Kind::Other,
            _ => Kind::Paragraph,
        };
        self.add(stmt.span, kind, words, stmt.id, is_implied);
        let StmtKind::Choice(entries) = &stmt.kind else {
            return stmt.blocks(&mut |block| self.add_block(block, is_implied));
        };
        for entry in entries {
            entry.each_offer(&mut |offer| {
                let label = sketch(program, &offer.label);
                let is_reached =
                    self.add(offer.span, Kind::Option, label, offer.body.id, is_implied);
                self.add_block(&offer.body, !is_reached);
            });
        }
    }

    pub fn describe(&self) -> String {
        let mut out = String::new();
        for (&(span, kind), part) in &self.parts {
            let mut excerpt: String = part.name.chars().take(EXCERPT).collect();
            excerpt.extend((excerpt.len() < part.name.len()).then_some('…'));
            let what = match kind {
                _ if part.is_reached || part.is_implied => continue,
                Kind::Sequence => format!("sequence `{}`", visible(&part.name)),
                Kind::Option => format!("option \"{excerpt}\""),
                Kind::Paragraph => format!("paragraph \"{excerpt}\""),
                Kind::Ending => "ending".to_owned(),
                Kind::Other => continue,
            };
            out += &format!("{}: never reached: {what}\n", Place::of(span, &self.story.sources));
        }
        out.extend((!out.is_empty()).then_some('\n'));
        let share = |(kind, name)| {
            let parts = || self.parts.iter().filter(|(key, _)| key.1 == kind);
            let (reached, all) = (parts().filter(|it| it.1.is_reached).count(), parts().count());
            (all > 0).then(|| format!("{reached} of {all} {name}"))
        };
        let kinds = [
            (Kind::Sequence, "sequences"),
            (Kind::Option, "options"),
            (Kind::Paragraph, "paragraphs"),
            (Kind::Ending, "endings"),
        ];
        match kinds.into_iter().filter_map(share).collect::<Vec<_>>().as_slice() {
            [] => out,
            [only] => out + &format!("Reached {only}.\n"),
            [most @ .., last] => out + &format!("Reached {} and {last}.\n", most.join(", ")),
        }
    }

    /// Sequences are its functions and options its branches. Under steering, how often a line was
    /// played means nothing, so each count is 1 or 0.
    pub fn to_lcov(&self) -> String {
        let (sources, mut out) = (&self.story.sources, String::new());
        let parts: Vec<_> = self.parts.iter().collect();
        for file in parts.chunk_by(|a, b| a.0.0.file == b.0.0.file) {
            let mut record = Record::default();
            for (&(span, kind), Part { name, is_reached, .. }) in file.iter().copied() {
                let first = sources.locate(span).line;
                let mut last = first;
                match kind {
                    Kind::Sequence => {
                        record.add_function(first, visible(name).replace(',', "_"), *is_reached);
                    }
                    Kind::Option => record.add_branch(first, *is_reached),
                    Kind::Paragraph => {
                        last += sources.text(span).trim_end().matches('\n').count() as u32
                    }
                    Kind::Ending | Kind::Other => {}
                }
                record.add_lines(first..=last, *is_reached);
            }
            out += &record.finish(&sources.file(file[0].0.0.file).name);
        }
        out
    }
}
