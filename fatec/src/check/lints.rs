//! Warnings about a story that has no errors: what never runs, and what is never read.

use std::collections::HashMap;

use super::scopes::Variable;
use super::{Checker, UNREACHABLE, UNUSED_SEQUENCE, UNUSED_VARIABLE};
use crate::diagnostic::Diagnostic;
use crate::program::{Block, Expr, ExprKind, Id, Program, SequenceId, Stmt, StmtKind};

#[derive(Default)]
pub(super) struct Uses {
    /// Each sequence with one that it names.
    pub calls: Vec<(SequenceId, SequenceId)>,
    /// The variables that exist only to be read.
    pub watched: Vec<Variable>,
}

/// The ways in which control can get past a statement.
#[derive(Clone, Copy, Default)]
struct Exits {
    goes_on: bool,
    breaks: bool,
}

fn variable_in(value: &Expr) -> Option<Variable> {
    match value.kind {
        ExprKind::Global(id) => Some(Variable::Global(id)),
        ExprKind::Local(id) => Some(Variable::Local(id)),
        _ => None,
    }
}

impl Checker<'_> {
    pub(super) fn lint(&mut self) {
        let mut warnings = Vec::new();
        for sequence in self.program.sequences.values() {
            block_exits(&sequence.body, &mut warnings);
        }
        self.unreached_sequences(&mut warnings);
        self.unread_variables(&mut warnings);
        self.reports.diagnostics.append(&mut warnings);
    }

    fn unreached_sequences(&self, warnings: &mut Vec<Diagnostic>) {
        let sequences = &self.program.sequences;
        // With nothing to run at the top level, it is the host that starts the sequences.
        let is_idle = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Initialise(..) | StmtKind::End);
        if sequences[Program::TOP_LEVEL].body.stmts.iter().all(is_idle) {
            return;
        }
        let mut callees = vec![Vec::new(); sequences.len()];
        for &(caller, callee) in &self.uses.calls {
            callees[caller.index()].push(callee);
        }
        let mut is_reached = vec![false; sequences.len()];
        let meant = sequences.iter().filter(|(_, sequence)| sequence.name.starts_with('_'));
        let mut pending: Vec<_> = meant.map(|(id, _)| id).chain([Program::TOP_LEVEL]).collect();
        while let Some(id) = pending.pop() {
            is_reached[id.index()] = true;
            pending.append(&mut callees[id.index()]);
        }
        for (_, sequence) in sequences
            .iter()
            .filter(|(id, sequence)| !is_reached[id.index()] && !sequence.is_instruction)
        {
            let message = format!("nothing reaches the sequence `{}`", sequence.name);
            let hint = "visit it or remove it; if the host starts it, put it in `(ignore_error! unused_sequence ...)`";
            warnings.push(Diagnostic::warning(UNUSED_SEQUENCE, sequence.span, message).hint(hint));
        }
    }

    fn unread_variables(&self, warnings: &mut Vec<Diagnostic>) {
        let mut reads: HashMap<Variable, usize> =
            self.uses.watched.iter().map(|&variable| (variable, 0)).collect();
        self.program.each_expr(&mut |value| {
            if let Some(count) = variable_in(value).and_then(|variable| reads.get_mut(&variable)) {
                *count += 1;
            }
        });
        let mut discount_write = |stmt: &Stmt| {
            let place = match &stmt.kind {
                StmtKind::Assign(place, _)
                | StmtKind::Edit(_, place)
                | StmtKind::Allocate(place) => place,
                StmtKind::Prompt(prompt) => &prompt.target,
                _ => return,
            };
            if let Some(count) =
                variable_in(place.root()).and_then(|variable| reads.get_mut(&variable))
            {
                *count -= 1;
            }
        };
        self.program
            .sequences
            .values()
            .for_each(|sequence| sequence.body.each_stmt(&mut discount_write));
        for &variable in self.uses.watched.iter().filter(|variable| reads[variable] == 0) {
            let (name, _, span) = self.describe(variable);
            if !name.starts_with('_') {
                let hint = format!(
                    "in prose, `(var {name})` shows it; if it is meant to be unread, name it `_{name}`"
                );
                warnings.push(
                    Diagnostic::warning(
                        UNUSED_VARIABLE,
                        span,
                        format!("the variable `{name}` is never read"),
                    )
                    .hint(hint),
                );
            }
        }
    }
}

/// Also warns of the first statement in `block` that control cannot reach.
fn block_exits(block: &Block, warnings: &mut Vec<Diagnostic>) -> Exits {
    let mut breaks = false;
    for (index, stmt) in block.stmts.iter().enumerate() {
        let exits = stmt_exits(stmt, warnings);
        breaks |= exits.breaks;
        if !exits.goes_on {
            // An `(end!)` for safety after a jump is an idiom, not a mistake.
            let is_more = |next: &&Stmt| !matches!(next.kind, StmtKind::End | StmtKind::Done);
            if let Some(next) = block.stmts[index + 1..].iter().find(is_more) {
                let (message, hint) = match next.kind {
                    StmtKind::Paragraph(_) => {
                        ("this paragraph is unreachable", "move it up, or remove it")
                    }
                    StmtKind::Initialise(..) => (
                        "this initial value is unreachable, so the global keeps its default",
                        "move the declaration up",
                    ),
                    _ => ("this instruction is unreachable", "move it up, or remove it"),
                };
                let warning = Diagnostic::warning(UNREACHABLE, next.span, message);
                warnings.push(warning.related(stmt.span, "nothing after this runs").hint(hint));
            }
            return Exits { goes_on: false, breaks };
        }
    }
    Exits { goes_on: true, breaks }
}

fn stmt_exits(stmt: &Stmt, warnings: &mut Vec<Diagnostic>) -> Exits {
    let mut inner = Exits::default();
    stmt.blocks(&mut |block| {
        let exits = block_exits(block, warnings);
        inner =
            Exits { goes_on: inner.goes_on || exits.goes_on, breaks: inner.breaks || exits.breaks };
    });
    match &stmt.kind {
        StmtKind::End | StmtKind::Done | StmtKind::Jump(..) => Exits::default(),
        StmtKind::Break => Exits { goes_on: false, breaks: true },
        StmtKind::Block(_) | StmtKind::Steps(..) | StmtKind::Choice(_) => inner,
        StmtKind::Branch(branch) => Exits { goes_on: inner.goes_on || !branch.is_total(), ..inner },
        StmtKind::Loop(repeat) if matches!(repeat.test.kind, ExprKind::Bool(true)) => {
            Exits { goes_on: inner.breaks, breaks: false }
        }
        _ => Exits { goes_on: true, breaks: false },
    }
}
