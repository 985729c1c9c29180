//! What leads to each line of a story: what is shown before it, and on which conditions.

use std::collections::{BTreeMap, HashMap};

use fatec::program::{
    Block, Branch, Entry, Expr, ExprKind, Label, Mark, Offer, Pattern, Program, SequenceId, Stmt,
    StmtKind, Target, TextPart, Type,
};
use fatec::source::{FileId, Sources, Span};

/// How many of the things that may come before a line are named.
pub const MAX_LEADS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Lead {
    /// A paragraph or a prompt.
    Line(Span),
    Option(Span),
    /// An `event` or an `otherwise`.
    Unlabelled(Span),
    Start(SequenceId),
    Return(SequenceId),
}

#[derive(Default)]
pub struct Context {
    pub tags: Vec<String>,
    pub conditions: Vec<String>,
    leads: Vec<Lead>,
}

pub struct Contexts<'s> {
    program: &'s Program,
    sources: &'s Sources,
    /// Of every statement and option, by where it starts.
    found: BTreeMap<(FileId, u32), (Span, Context)>,
    /// What comes before the visits and jumps to each sequence.
    entrances: HashMap<SequenceId, Vec<Lead>>,
    /// Those around the place that the walk has reached.
    conditions: Vec<String>,
}

impl<'s> Contexts<'s> {
    pub fn new(program: &'s Program, sources: &'s Sources) -> Self {
        let (found, entrances, conditions) = Default::default();
        let mut contexts = Self { program, sources, found, entrances, conditions };
        for (id, sequence) in program.sequences.iter() {
            contexts.block(&sequence.body, vec![Lead::Start(id)]);
        }
        contexts
    }

    /// That of the innermost statement or option around `span`, and the span of that.
    pub fn at(&self, span: Span) -> Option<&(Span, Context)> {
        let before = self.found.range((span.file, 0)..=(span.file, span.start));
        before.rev().map(|it| it.1).find(|it| span.end <= it.0.end)
    }

    /// At the start of a sequence, they are those of the places that name it.
    pub fn leads(&self, context: &Context) -> Vec<Lead> {
        let mut all = Vec::new();
        for lead in &context.leads {
            let entrances = if let Lead::Start(id) = lead { self.entrances.get(id) } else { None };
            add(&mut all, entrances.map_or(&[*lead][..], Vec::as_slice));
        }
        all
    }

    /// On one line.
    pub fn code(&self, span: Span) -> String {
        self.sources.text(span).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Shared options and included files come more than once. They keep their first conditions.
    fn record(&mut self, span: Span, parts: &[TextPart], leads: &[Lead]) {
        let mut context = Context { conditions: self.conditions.clone(), ..Context::default() };
        self.tags(parts, &mut context.tags);
        let known = self.found.entry((span.file, span.start)).or_insert((span, context));
        add(&mut known.1.leads, leads);
    }

    fn tags(&self, parts: &[TextPart], tags: &mut Vec<String>) {
        for part in parts {
            match part {
                TextPart::Mark(Mark::Tag(id, values), _) => {
                    let name = self.program.tags[*id].name.clone();
                    tags.push(values.iter().fold(name, |tag, it| tag + " " + &self.code(it.span)));
                }
                TextPart::Value(value) => value.each(&mut |inner| {
                    if let ExprKind::Text(parts) = &inner.kind {
                        let marks = parts.iter().filter(|it| matches!(it, TextPart::Mark(..)));
                        self.tags(&marks.cloned().collect::<Vec<_>>(), tags);
                    }
                }),
                _ => {}
            }
        }
    }

    fn under<T>(&mut self, condition: String, walk: impl FnOnce(&mut Self) -> T) -> T {
        self.conditions.push(condition);
        let result = walk(self);
        self.conditions.pop();
        result
    }

    /// Takes what may come before it, and gives what may come before the next.
    fn block(&mut self, block: &Block, leads: Vec<Lead>) -> Vec<Lead> {
        block.stmts.iter().fold(leads, |leads, stmt| self.statement(stmt, leads))
    }

    fn statement(&mut self, stmt: &Stmt, mut leads: Vec<Lead>) -> Vec<Lead> {
        if let StmtKind::Block(block) | StmtKind::Steps(_, block) = &stmt.kind {
            return self.block(block, leads);
        }
        let parts = if let StmtKind::Paragraph(parts) = &stmt.kind { &parts[..] } else { &[] };
        self.record(stmt.span, parts, &leads);
        if let StmtKind::Visit(Target::Named(id), _) | StmtKind::Jump(Target::Named(id), _) =
            &stmt.kind
        {
            add(self.entrances.entry(*id).or_default(), &leads);
        }
        let (condition, body) = match &stmt.kind {
            StmtKind::Paragraph(_) | StmtKind::Prompt(_) => return vec![Lead::Line(stmt.span)],
            StmtKind::Jump(..) | StmtKind::Done | StmtKind::End => return Vec::new(),
            StmtKind::Visit(Target::Named(id), _)
                if !self.program.sequences[*id].is_instruction =>
            {
                return vec![Lead::Return(*id)];
            }
            StmtKind::Choice(entries) => return self.entries(entries, &leads),
            StmtKind::Branch(branch) => {
                let mut after = self.branch(branch, |this, block| this.block(block, leads.clone()));
                add(&mut after, if branch.is_total() { &[] } else { &leads });
                return after;
            }
            StmtKind::Loop(repeat) => {
                (format!("while {}", self.code(repeat.test.span)), &repeat.body)
            }
            StmtKind::ForEach(walk, body) => {
                (format!("for each of {}", self.code(walk.source.span)), body)
            }
            _ => return leads,
        };
        let after = self.under(condition, |this| this.block(body, leads.clone()));
        add(&mut leads, &after);
        leads
    }

    fn entries(&mut self, entries: &[Entry], leads: &[Lead]) -> Vec<Lead> {
        let mut after = Vec::new();
        entries.iter().for_each(|entry| add(&mut after, &self.entry(entry, leads)));
        after
    }

    fn entry(&mut self, entry: &Entry, leads: &[Lead]) -> Vec<Lead> {
        let (condition, entries) = match entry {
            Entry::Offer(offer) => return self.offer(offer, leads),
            Entry::Branch(branch) => {
                return self.branch(branch, |this, it| this.entries(it, leads));
            }
            Entry::Named(_, entries) | Entry::Shared(_, entries) => {
                return self.entries(entries, leads);
            }
            Entry::ForEach(walk, entries) => {
                (format!("for each of {}", self.code(walk.source.span)), entries)
            }
            Entry::For(repeat) => {
                (format!("while {}", self.code(repeat.test.span)), &repeat.entries)
            }
            Entry::Once(_, entries) => ("once".to_owned(), entries),
            Entry::Enabled(test, entries) => {
                (format!("enabled if {}", self.code(test.span)), entries)
            }
        };
        self.under(condition, |this| this.entries(entries, leads))
    }

    fn offer(&mut self, offer: &Offer, leads: &[Lead]) -> Vec<Lead> {
        let (lead, parts) = match &offer.label {
            Label::Text(parts) => (Lead::Option(offer.span), &parts[..]),
            Label::Input(..) | Label::Otherwise => (Lead::Unlabelled(offer.span), &[][..]),
        };
        self.record(offer.span, parts, leads);
        self.block(&offer.body, vec![lead])
    }

    fn branch<T>(
        &mut self,
        branch: &Branch<T>,
        walk: impl Fn(&mut Self, &T) -> Vec<Lead>,
    ) -> Vec<Lead> {
        let mut after = Vec::new();
        for (rank, outcome) in branch.outcomes().into_iter().enumerate() {
            let condition = self.condition(branch, rank);
            add(&mut after, &self.under(condition, |this| walk(this, outcome)));
        }
        after
    }

    fn condition<T>(&self, branch: &Branch<T>, rank: usize) -> String {
        let code = |expr: &Expr| self.code(expr.span);
        if let Some(picks) = branch.picks() {
            return picks
                .get(rank)
                .map(|it| format!("picked if {}", code(&it.1)))
                .unwrap_or_default();
        }
        let (subject, case) = match branch {
            Branch::If { arms, .. } => {
                return match (arms.get(rank), &arms[..]) {
                    (Some((test, _)), _) => {
                        format!("{}if {}", if rank > 0 { "else " } else { "" }, code(test))
                    }
                    (None, [(test, _)]) => format!("unless {}", code(test)),
                    (None, _) => "else".to_owned(),
                };
            }
            Branch::Switch { subject, cases, .. } => {
                (subject, cases.get(rank).map(|it| code(&it.0)))
            }
            Branch::Match { subject, arms } => (
                subject,
                match (&arms[rank].0, &subject.ty) {
                    (Pattern::Any, _) => None,
                    (Pattern::Variant(variant, _), Type::Enum(id)) => {
                        Some(self.program.enums[*id].variants[*variant].name.clone())
                    }
                    (Pattern::Variant(variant, _), _) => {
                        Some(if *variant == 0 { "none" } else { "some" }.to_owned())
                    }
                },
            ),
        };
        format!("if {} is {}", code(subject), case.as_deref().unwrap_or("anything else"))
    }
}

/// Keeps one more than are named, which tells that there are others.
fn add(leads: &mut Vec<Lead>, more: &[Lead]) {
    for lead in more {
        if leads.len() <= MAX_LEADS && !leads.contains(lead) {
            leads.push(*lead);
        }
    }
}
