//! Instructions that can never run.

use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::UNREACHABLE;
use crate::program::{Block, ExprKind, Program, Stmt, StmtKind};

/// The ways in which control can get past a statement.
#[derive(Clone, Copy, Default)]
struct Exits {
    goes_on: bool,
    breaks: bool,
}

pub fn unreachable_code(program: &Program, warnings: &mut Vec<Diagnostic>) {
    for sequence in program.sequences.values() {
        block_exits(&sequence.body, warnings);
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
