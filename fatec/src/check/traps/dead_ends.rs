//! A sequence that was jumped to and just stops, in a story that ends with `end!` elsewhere.

use std::collections::{HashMap, HashSet};

use crate::check::common::fixes::closing;
use crate::diagnostic::category::DEAD_END;
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::program::{
    Block, Branch, ExprKind, Program, SequenceId, Stmt, StmtKind, Target, TextPart,
};
use crate::source::Span;

type Edges = HashMap<SequenceId, Vec<SequenceId>>;

fn reached(mut pending: Vec<SequenceId>, edges: &Edges) -> HashSet<SequenceId> {
    let mut found = HashSet::new();
    while let Some(id) = pending.pop() {
        if found.insert(id) {
            pending.extend(edges.get(&id).into_iter().flatten());
        }
    }
    found
}

pub fn dead_ends(program: &Program, warnings: &mut Vec<Diagnostic>) {
    let (mut jumps, mut callers) = (Edges::new(), Edges::new());
    let (mut visited, mut endings) = (Vec::new(), Vec::new());
    for (id, sequence) in program.sequences.iter() {
        sequence.body.each_stmt(&mut |stmt| match stmt.kind {
            StmtKind::Jump(Target::Named(target), _) => {
                jumps.entry(id).or_default().push(target);
                callers.entry(target).or_default().push(id);
            }
            StmtKind::Visit(Target::Named(target), _) => {
                visited.push(target);
                callers.entry(target).or_default().push(id);
            }
            StmtKind::End if id != Program::TOP_LEVEL => endings.push(id),
            _ => {}
        });
    }
    if endings.is_empty() {
        return;
    }
    program.each_expr(&mut |value| {
        if let ExprKind::Sequence(id) = value.kind {
            visited.push(id);
        }
    });
    let (jumped_to, may_return) =
        (reached(vec![Program::TOP_LEVEL], &jumps), reached(visited, &jumps));
    let search = Search { may_end: reached(endings, &callers) };
    for (id, sequence) in program.sequences.iter().skip(1) {
        if jumped_to.contains(&id)
            && !may_return.contains(&id)
            && let Some(span) = search.block(&sequence.body, sequence.span, true)
        {
            let message = format!("the story stops after this: `{}` leads nowhere", sequence.name);
            let end = TextEdit::before(closing(sequence.body.span), " (end!)");
            let hint = "a jump does not come back: go on with `(jump_to! ...)`, or add `(end!)` if \
                        this is an ending";
            let hint = Hint::new(hint).fix(Fix::new("End the story there", [end]));
            warnings.push(Diagnostic::warning(DEAD_END, span, message).hint(hint));
        }
    }
}

struct Search {
    may_end: HashSet<SequenceId>,
}

impl Search {
    /// The last thing on some way out of the bottom of `block`, or `empty` if it holds nothing.
    /// `is_last` is whether nothing follows it in its sequence.
    fn block(&self, block: &Block, empty: Span, is_last: bool) -> Option<Span> {
        // Several tests in a row that each leave may well cover every case.
        let (mut last, mut guarded_exits) = (empty, 0);
        for (index, stmt) in block.stmts.iter().enumerate() {
            let is_last = is_last && index + 1 == block.stmts.len();
            last = match &stmt.kind {
                StmtKind::Branch(branch) => match self.branch(branch, is_last) {
                    Some(span) => {
                        guarded_exits = 0;
                        span
                    }
                    None if branch.is_total() => return None,
                    None => {
                        guarded_exits += branch.outcomes().len();
                        stmt.span
                    }
                },
                _ => {
                    guarded_exits = 0;
                    self.stmt(stmt, is_last)?
                }
            };
        }
        (guarded_exits < 2).then_some(last)
    }

    fn branch(&self, branch: &Branch<Block>, is_last: bool) -> Option<Span> {
        let outcomes = branch.outcomes();
        let written = branch.picks().map_or(outcomes.len(), <[_]>::len);
        outcomes[..written].iter().find_map(|it| self.block(it, it.span, is_last))
    }

    fn stmt(&self, stmt: &Stmt, is_last: bool) -> Option<Span> {
        match &stmt.kind {
            StmtKind::End | StmtKind::Done | StmtKind::Jump(..) => None,
            StmtKind::Visit(Target::Named(id), _) if is_last && self.may_end.contains(id) => None,
            StmtKind::Visit(Target::Value(_), _) => None,
            StmtKind::Paragraph(parts) if is_last && says_the_end(parts) => None,
            StmtKind::Block(block) => self.block(block, stmt.span, is_last),
            StmtKind::Loop(repeat) => {
                // A loop with a way out may be meant never to fail its test.
                let (mut breaks, mut leaves) = (false, false);
                repeat.body.each_stmt(&mut |inner| {
                    breaks |= matches!(inner.kind, StmtKind::Break);
                    leaves |= matches!(inner.kind, StmtKind::End | StmtKind::Jump(..));
                });
                let is_endless = matches!(repeat.test.kind, ExprKind::Bool(true));
                (breaks || !(is_endless || leaves && is_last)).then_some(stmt.span)
            }
            StmtKind::Choice(entries) => {
                let mut found = None;
                for entry in entries {
                    entry.each_offer(&mut |offer| {
                        let is_loose = || self.block(&offer.body, offer.span, is_last).is_some();
                        found = found.or_else(|| is_loose().then_some(offer.span));
                    });
                }
                found
            }
            _ => Some(stmt.span),
        }
    }
}

fn says_the_end(parts: &[TextPart]) -> bool {
    let is_last_words = |words: &str| {
        let words = words.trim_end_matches(|c: char| !c.is_alphabetic()).to_lowercase();
        words.ends_with("the end") || words.ends_with("game over")
    };
    parts.iter().any(|part| matches!(part, TextPart::Prose(words) if is_last_words(words)))
}
