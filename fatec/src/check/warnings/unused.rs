//! Sequences and shared options that nothing reaches, and variables that nothing reads.

use std::collections::{HashMap, HashSet};

use crate::check::state::Checker;
use crate::check::state::scopes::Variable;
use crate::diagnostic::category::{UNUSED_SEQUENCE, UNUSED_VARIABLE};
use crate::diagnostic::{Cause, Diagnostic, Fix, Hint, TextEdit};
use crate::program::{Expr, ExprKind, Id, Program, Stmt, StmtKind};
use crate::source::Span;
use crate::syntax::as_typed;

/// What writers call their first scene.
const OPENINGS: [&str; 7] = ["start", "main", "intro", "begin", "beginning", "opening", "prologue"];

fn variable_in(value: &Expr) -> Option<Variable> {
    match value.kind {
        ExprKind::Global(id) => Some(Variable::Global(id)),
        ExprKind::Local(id) => Some(Variable::Local(id)),
        ExprKind::Call(id, _) => Some(Variable::Constant(id)),
        _ => None,
    }
}

impl Checker<'_> {
    pub fn unreached_sequences(&self, warnings: &mut Vec<Diagnostic>) {
        let sequences = &self.program.sequences;
        let is_idle = |stmt: &Stmt| matches!(stmt.kind, StmtKind::Initialise(..) | StmtKind::End);
        if sequences[Program::TOP_LEVEL].body.stmts.iter().all(is_idle) {
            return warnings.extend(self.nothing_starts());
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
            let fix = Fix::wrap(sequence.body.span, "(ignore_error! unused_sequence ", ")");
            let hint = Hint::new(hint).fix(fix);
            warnings.push(Diagnostic::warning(UNUSED_SEQUENCE, sequence.span, message).hint(hint));
        }
    }

    /// It stands at a sequence, so it is dropped where a host can start those.
    fn nothing_starts(&self) -> Option<Diagnostic> {
        let called: HashSet<_> = self.uses.calls.iter().map(|&(_, callee)| callee).collect();
        let starts = self.program.sequences.iter().skip(1).filter(|(_, it)| {
            !it.is_instruction && it.parameters.is_empty() && !it.name.starts_with('_')
        });
        let starts: Vec<_> = starts.collect();
        let roots: Vec<_> = starts.iter().filter(|(id, _)| !called.contains(id)).collect();
        let (_, first) = match roots[..] {
            [] => starts.first()?,
            [only] => only,
            // Several ways in are the mark of a file that another one loads.
            _ => roots.into_iter().find(|(_, it)| OPENINGS.contains(&&*it.name))?,
        };
        let jump = format!("(jump_to! {})", as_typed(&first.name));
        let top = &self.program.sequences[Program::TOP_LEVEL].body;
        let end = self.sources.file(top.span.file).text.len() as u32;
        let edit = match top.stmts.iter().find(|stmt| matches!(stmt.kind, StmtKind::End)) {
            Some(stmt) => TextEdit::before(stmt.span, format!("{jump}\n")),
            None => TextEdit::after(Span { end, ..top.span }, format!("\n{jump}\n")),
        };
        let hint = format!(
            "put `{jump}` at the end of the file; if a host or another file starts it, put it in \
             `(ignore_error! unused_sequence ...)`"
        );
        let hint = Hint::new(hint).fix(Fix::new(format!("Add `{jump}`"), [edit]));
        let message = format!("this story shows nothing: nothing starts `{}`", first.name);
        Some(Diagnostic::warning(UNUSED_SEQUENCE, first.span, message).hint(hint))
    }

    pub fn unused_options(&self, warnings: &mut Vec<Diagnostic>) {
        for (name, shared) in &self.names.options {
            if !self.uses.shared.contains(&shared.span) && !name.starts_with('_') {
                let message = format!("no choice offers the options `{name}`");
                let hint = format!("put `(options {name} ...)` among the entries of a choice");
                let fix = Fix::new("Remove them", [TextEdit::delete(shared.span)]);
                let warning = Diagnostic::warning(UNUSED_SEQUENCE, shared.name, message);
                warnings.push(warning.hint(Hint::new(hint).fix(fix)));
            }
        }
    }

    pub fn unread_variables(&self, warnings: &mut Vec<Diagnostic>) {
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
        let locals = self.program.locals.values().map(|local| &local.name);
        let taken: HashSet<_> = locals
            .chain(self.names.globals.keys())
            .chain(self.names.constants.keys())
            .filter_map(|name| name.strip_prefix('_'))
            .collect();
        for &variable in self.uses.watched.iter().filter(|variable| reads[variable] == 0) {
            let (name, _, span) = self.describe(variable);
            if !name.starts_with('_') {
                let hint = format!(
                    "in prose, `(var {name})` shows it; if it is meant to be unread, name it `_{name}`"
                );
                let fix = (!taken.contains(name))
                    .then(|| Fix::replace(span, format!("_{}", as_typed(name))));
                let message = format!("the variable `{name}` is never read");
                let warning = Diagnostic::warning(UNUSED_VARIABLE, span, message);
                warnings.push(warning.cause(Cause::BadName).hint(Hint::new(hint).fix(fix)));
            }
        }
    }
}
