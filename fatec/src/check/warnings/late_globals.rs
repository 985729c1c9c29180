//! Globals that have no value for a host that starts the story at a sequence.

use std::collections::HashSet;

use crate::diagnostic::category::LATE_GLOBAL;
use crate::diagnostic::{Diagnostic, Fix, Hint};
use crate::program::{Expr, ExprKind, GlobalId, Program};

pub(super) fn late_globals(program: &Program, warnings: &mut Vec<Diagnostic>) {
    let declarations = program.declarations().into_iter();
    let doubtful: Vec<_> = declarations.filter_map(|it| Some((it, it.kind.obstacle()?))).collect();
    if doubtful.is_empty() || !program.has_starts() {
        return;
    }
    let (end, used) = (program.set_up_end(), used_elsewhere(program));
    for (declaration, obstacle) in doubtful {
        if declaration.index < end || !used.contains(&declaration.global) {
            continue;
        }
        let global = &program.globals[declaration.global];
        let message = format!(
            "`{}` gets no first value if a host starts the story at a sequence: that value {obstacle}",
            global.name
        );
        let hint = "move it above the first thing that the story shows; if no host starts this story, put it in `(ignore_error! late_global ...)`";
        let fix = Fix::wrap(declaration.stmt.span, "(ignore_error! late_global ", ")");
        let warning = Diagnostic::warning(LATE_GLOBAL, global.span, message);
        warnings.push(warning.hint(Hint::new(hint).fix(fix)));
    }
}

/// By anything that can run once the top level has been left.
fn used_elsewhere(program: &Program) -> HashSet<GlobalId> {
    let mut used = HashSet::new();
    let mut note = |value: &Expr| {
        value.each(&mut |part| {
            if let ExprKind::Global(global) = part.kind {
                used.insert(global);
            }
        });
    };
    for sequence in program.sequences.values().skip(1) {
        sequence.body.each_stmt(&mut |stmt| stmt.operands(&mut note));
    }
    program.lambdas.values().chain(program.computations.values()).for_each(|it| note(&it.body));
    program.declarations().iter().for_each(|declaration| note(declaration.value));
    used
}
