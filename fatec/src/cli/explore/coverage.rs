//! Which parts of a story were reached: as a list for the author, and as LCOV.

use std::collections::{BTreeMap, HashSet};

use fatec::graph::{sketch, sketch_line, sketch_value};
use fatec::probes::{Counters, has_words};
use fatec::program::{Block, Expr, ExprKind, Label, Sequence, Stmt, StmtKind, TextPart, Type};
use fatec::source::{FileId, Span};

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
    /// An `otherwise`.
    Fallback,
    /// Also a text that is handed to an instruction or a sequence.
    Paragraph,
    /// A branch of a conditional within a text.
    Phrase,
    Ending,
    /// Any other instruction.
    Other,
}

struct Part {
    name: String,
    /// One for each copy.
    counters: Vec<u32>,
    is_reached: bool,
    /// Whether it stands in something that was never reached, which says it all.
    is_implied: bool,
}

impl Part {
    fn describe(&self, kind: Kind) -> Option<String> {
        let mut excerpt: String = self.name.chars().take(EXCERPT).collect();
        excerpt.extend((excerpt.len() < self.name.len()).then_some('…'));
        Some(match kind {
            Kind::Sequence => format!("sequence `{}`", visible(&self.name)),
            Kind::Option => format!("option \"{excerpt}\""),
            Kind::Paragraph => format!("paragraph \"{excerpt}\""),
            Kind::Phrase => format!("phrase \"{excerpt}\""),
            Kind::Fallback => "`otherwise`".to_owned(),
            Kind::Ending => "ending".to_owned(),
            Kind::Other => return None,
        })
    }
}

pub struct Coverage<'s> {
    story: &'s Story,
    counters: &'s Counters,
    reached: &'s HashSet<u32>,
    /// Shared options, and a file that is included twice, have their parts here once.
    parts: BTreeMap<(Span, Kind), Part>,
}

impl<'s> Coverage<'s> {
    pub fn of(story: &'s Story, counters: &'s Counters, reached: &'s HashSet<u32>) -> Self {
        let mut coverage = Self { story, counters, reached, parts: BTreeMap::new() };
        for sequence in story.program.sequences.values() {
            let (name, body) = (sequence.name.clone(), &sequence.body);
            let counter = counters.of_node[&body.id];
            let is_reached = name.is_empty()
                || coverage.add(sequence.span, Kind::Sequence, name, counter, false);
            coverage.add_block(body, sequence, !is_reached);
        }
        let functions = story.program.lambdas.values().chain(story.program.computations.values());
        for function in functions.filter(|it| !it.is_constant) {
            coverage.add_phrases(&function.body, false);
        }
        coverage
    }

    /// Says whether this copy of it was reached.
    fn add(
        &mut self,
        span: Span,
        kind: Kind,
        name: String,
        counter: u32,
        is_implied: bool,
    ) -> bool {
        let is_reached = self.reached.contains(&counter);
        let part = self.parts.entry((span, kind)).or_insert(Part {
            name,
            counters: Vec::new(),
            is_reached,
            is_implied,
        });
        part.counters.push(counter);
        part.is_reached |= is_reached;
        part.is_implied &= is_implied;
        is_reached
    }

    fn add_block(&mut self, block: &Block, owner: &Sequence, is_implied: bool) {
        block.stmts.iter().for_each(|stmt| self.add_stmt(stmt, owner, is_implied));
    }

    fn add_stmt(&mut self, stmt: &Stmt, owner: &Sequence, is_implied: bool) {
        let (program, counter) = (&self.story.program, self.counters.of_node[&stmt.id]);
        let words = match &stmt.kind {
            StmtKind::Paragraph(parts) if !passes_on(parts, owner) => sketch_line(program, parts),
            _ => String::new(),
        };
        let kind = match stmt.kind {
            StmtKind::End => Kind::Ending,
            _ if words.is_empty() => Kind::Other,
            _ => Kind::Paragraph,
        };
        let is_reached = self.add(stmt.span, kind, words, counter, is_implied);
        match &stmt.kind {
            StmtKind::Visit(_, arguments)
            | StmtKind::Jump(_, arguments)
            | StmtKind::Command(_, arguments) => {
                arguments.iter().for_each(|it| self.add_argument(it, counter, is_implied))
            }
            // The code that gives a new story its globals has no probes of its own.
            StmtKind::Initialise(..) => {}
            _ => stmt.operands(&mut |operand| self.add_phrases(operand, !is_reached)),
        }
        let StmtKind::Choice(entries) = &stmt.kind else {
            return stmt.blocks(&mut |block| self.add_block(block, owner, is_implied));
        };
        for entry in entries {
            entry.each_offer(&mut |offer| {
                let kind = if matches!(offer.label, Label::Otherwise) {
                    Kind::Fallback
                } else {
                    Kind::Option
                };
                let (label, counter) =
                    (sketch(program, &offer.label), self.counters.of_node[&offer.body.id]);
                let is_reached = self.add(offer.span, kind, label, counter, is_implied);
                self.add_block(&offer.body, owner, !is_reached);
            });
        }
    }

    /// `counter` is passed whenever `argument` is computed.
    fn add_argument(&mut self, argument: &Expr, counter: u32, is_implied: bool) {
        if has_words(argument) {
            let words = sketch_value(&self.story.program, argument);
            self.add(argument.span, Kind::Paragraph, words, counter, is_implied);
        } else if let ExprKind::Branch(branch) = &argument.kind {
            for outcome in branch.outcomes() {
                match self.counters.of_outcome.get(&outcome.span) {
                    Some(&own) => self.add_argument(outcome, own, is_implied),
                    None => self.add_phrases(outcome, !self.reached.contains(&counter)),
                }
            }
            return;
        }
        self.add_phrases(argument, !self.reached.contains(&counter));
    }

    fn add_phrases(&mut self, value: &Expr, is_implied: bool) {
        let ExprKind::Branch(branch) = &value.kind else {
            return value.operands(&mut |operand| self.add_phrases(operand, is_implied));
        };
        for outcome in branch.outcomes() {
            let counter = self.counters.of_outcome.get(&outcome.span).copied();
            let is_missed = counter.filter(|_| has_words(outcome)).is_some_and(|counter| {
                let words = sketch_value(&self.story.program, outcome);
                !self.add(outcome.span, Kind::Phrase, words, counter, is_implied)
            });
            self.add_phrases(outcome, is_implied || is_missed);
        }
    }

    /// The parts whose frequency in random play is wanted, each as the report names it and with its
    /// counters: the endings, or else all.
    pub fn to_count(&self, all: bool) -> Vec<(String, Vec<u32>)> {
        let wanted = self.parts.iter().filter(|(key, _)| all || key.1 == Kind::Ending);
        let named = wanted.filter_map(|(&(span, kind), part)| {
            let place = Place::of(span, &self.story.sources);
            Some((format!("{place}: {}", part.describe(kind)?), part.counters.clone()))
        });
        named.collect()
    }

    /// The place and the counters of the first part that starts on a line, or of the paragraph that
    /// runs over it.
    pub fn on_line(&self, file: FileId, line: u32) -> Option<(Place, Vec<u32>)> {
        let sources = &self.story.sources;
        let parts = self.parts.iter().filter(|(key, _)| key.0.file == file);
        let line_at = |start| sources.locate(Span { file, start, end: start }).line;
        let ((span, _), part) =
            parts.clone().find(|(key, _)| line_at(key.0.start) == line).or_else(|| {
                let mut paragraphs = parts.filter(|(key, _)| key.1 == Kind::Paragraph);
                paragraphs
                    .find(|(key, _)| (line_at(key.0.start)..=line_at(key.0.end)).contains(&line))
            })?;
        Some((Place::of(*span, sources), part.counters.clone()))
    }

    /// Whether the story has something to show, and none of it was reached.
    pub fn is_empty(&self) -> bool {
        let is_shown = |kind| matches!(kind, Kind::Option | Kind::Paragraph);
        let mut shown = self.parts.iter().filter(|(key, _)| is_shown(key.1)).peekable();
        shown.peek().is_some() && shown.all(|(_, part)| !part.is_reached)
    }

    pub fn describe(&self) -> String {
        let mut out = String::new();
        for (&(span, kind), part) in
            self.parts.iter().filter(|it| !it.1.is_reached && !it.1.is_implied)
        {
            let Some(what) = part.describe(kind) else { continue };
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
            (Kind::Phrase, "phrases"),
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
                    Kind::Option | Kind::Fallback => record.add_branch(first, *is_reached),
                    Kind::Paragraph => {
                        last += sources.text(span).trim_end().matches('\n').count() as u32
                    }
                    Kind::Phrase | Kind::Ending | Kind::Other => {}
                }
                record.add_lines(first..=last, *is_reached);
            }
            out += &record.finish(&sources.file(file[0].0.0.file).name);
        }
        out
    }
}

/// Whether a paragraph only shows a text that its sequence was given, which is counted where it is
/// written.
fn passes_on(parts: &[TextPart], owner: &Sequence) -> bool {
    let is_given = |part: &TextPart| {
        matches!(part, TextPart::Value(Expr { kind: ExprKind::Local(local), ty: Type::Text, .. })
            if owner.parameters.contains(local))
    };
    let is_worded =
        |part: &TextPart| matches!(part, TextPart::Prose(it) if it.contains(char::is_alphanumeric));
    parts.iter().any(is_given) && !parts.iter().any(is_worded)
}
