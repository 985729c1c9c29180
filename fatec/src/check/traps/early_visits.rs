//! A global of version 1 that a sequence uses before the top level has given it its value.

use std::collections::{HashMap, HashSet};

use crate::diagnostic::category::{LATE_GLOBAL, UNREACHABLE};
use crate::diagnostic::{Diagnostic, Fix, Hint, TextEdit};
use crate::program::{
    ComputationId, Expr, ExprKind, GlobalId, Program, SequenceId, Stmt, StmtKind, Target, Timing,
};
use crate::source::{Sources, Span};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Code {
    Sequence(SequenceId),
    Computation(ComputationId),
}

/// What the top level has led to so far.
#[derive(Default)]
struct Reach {
    seen: HashSet<Code>,
    pending: Vec<Code>,
    globals: Vec<GlobalId>,
}

impl Reach {
    fn code(&mut self, code: Code) {
        self.pending.extend(self.seen.insert(code).then_some(code));
    }

    fn value(&mut self, value: &Expr) {
        value.each(&mut |part| match part.kind {
            ExprKind::Global(id) => self.globals.push(id),
            ExprKind::Call(id, _) => self.code(Code::Computation(id)),
            _ => {}
        });
    }

    fn stmt(&mut self, stmt: &Stmt) {
        if let StmtKind::Visit(Target::Named(id), _) | StmtKind::Jump(Target::Named(id), _) =
            stmt.kind
        {
            self.code(Code::Sequence(id));
        }
        stmt.operands(&mut |value| self.value(value));
    }

    fn follow(&mut self, program: &Program, stmt: &Stmt) {
        self.stmt(stmt);
        stmt.blocks(&mut |block| block.each_stmt(&mut |inner| self.stmt(inner)));
        while let Some(code) = self.pending.pop() {
            match code {
                Code::Sequence(id) => program.sequences[id].body.each_stmt(&mut |it| self.stmt(it)),
                Code::Computation(id) => self.value(&program.computations[id].body),
            }
        }
    }
}

pub fn early_visits(program: &Program, sources: &Sources, warnings: &mut Vec<Diagnostic>) {
    let unreachable: HashSet<Span> =
        warnings.iter().filter(|it| it.category == UNREACHABLE).map(|it| it.span).collect();
    let (mut reach, mut first_uses, mut declared) =
        (Reach::default(), HashMap::new(), HashSet::new());
    for stmt in &program.sequences[Program::TOP_LEVEL].body.stmts {
        if unreachable.contains(&stmt.span) {
            return;
        }
        if let StmtKind::Initialise(id, value) = &stmt.kind
            && declared.insert(*id)
            && program.globals[*id].timing == Timing::InPlace
            && let Some(&first_use) = first_uses.get(id)
        {
            let global = &program.globals[*id];
            let message = format!("`{}` is used before it gets this value", global.name);
            let hint = "move the declaration above that, or open the file with `(fate_version 2)`";
            let hint = Hint::new(hint).fix(move_up(sources, stmt.span, value, first_use));
            let warning = Diagnostic::warning(LATE_GLOBAL, global.span, message);
            warnings.push(warning.related(first_use, "this runs first, and uses it").hint(hint));
        }
        reach.follow(program, stmt);
        for id in reach.globals.drain(..) {
            first_uses.entry(id).or_insert(stmt.span);
        }
    }
}

/// Only a plain value is sure to mean the same further up.
fn move_up(sources: &Sources, declaration: Span, value: &Expr, above: Span) -> Option<Fix> {
    use ExprKind::{Bool, Float, Int, String};
    let can_move = matches!(value.kind, Bool(_) | Float(_) | Int(_) | String(_))
        && above.file == declaration.file
        && sources.file(above.file).text[..above.start as usize].ends_with('\n');
    let moved = TextEdit::before(above, format!("{}\n", sources.text(declaration)));
    can_move.then(|| Fix::new("Move the declaration up", [moved, TextEdit::delete(declaration)]))
}
