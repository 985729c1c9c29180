//! Values that are there before anything runs: constants, and the globals of version 2.

use std::collections::HashSet;

use crate::check::common::build::mistake;
use crate::check::common::call::Call;
use crate::check::names::declare::Claim;
use crate::check::state::Checker;
use crate::check::state::names::Namespace;
use crate::check::state::scopes::{Variable, Wall};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::category::INVALID_USE;
use crate::index::{Symbol, SymbolKind};
use crate::program::{Edit, EditOp, Expr, ExprKind, Function, Op, Program, Stmt, StmtKind, Timing};

/// Every expression that computing `value` may evaluate, but for the lambdas held by globals. Each
/// comes with the part of `value` that leads to it.
fn evaluated<'p>(program: &'p Program, value: &'p Expr) -> Vec<(&'p Expr, &'p Expr)> {
    let (mut found, mut pending, mut lambdas) = (Vec::new(), vec![(value, None)], Vec::new());
    let (mut called, mut evaluates) = (HashSet::new(), false);
    while let Some((expr, origin)) = pending.pop() {
        let lead = origin.unwrap_or(expr);
        found.push((expr, lead));
        match &expr.kind {
            // The address of a global says nothing of its value.
            ExprKind::AddressOf(place) if matches!(place.kind, ExprKind::Global(_)) => continue,
            ExprKind::Call(id, _) if called.insert(*id) => {
                pending.push((&program.computations[*id].body, Some(lead)));
            }
            ExprKind::Lambda(id) => lambdas.push((&program.lambdas[*id].body, Some(lead))),
            ExprKind::Eval(..) => evaluates = true,
            _ => {}
        }
        expr.operands(&mut |operand| pending.push((operand, origin)));
        if evaluates {
            pending.append(&mut lambdas);
        }
    }
    found
}

fn draws(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        ExprKind::Op(Op::Random, _) | ExprKind::Edit(Edit::Apply(EditOp::Shuffle, _), _)
    )
}

impl Checker<'_> {
    pub fn constant(&mut self, call: Call) -> Option<()> {
        self.names.declaring = call.arguments.get(1).map(|name| name.span);
        let parts = self.walled(Wall::Constant, call.span, &[], |checker| {
            checker.purely("a constant", |checker| checker.variable_parts(call, 3))
        });
        self.names.declaring = None;
        let (node, ty, value) = parts?;
        if call.arguments.len() == 2 && self.reports.is_clean() {
            self.between(call, 3, 3);
        }
        let name = self.new_name(node, "variable")?;
        self.note_symbol(Symbol::new(SymbolKind::Constant, &name, node.span).ty(&ty));
        let value = value.unwrap_or(Expr { ty, ..mistake(call.span) });
        self.require_constant(&value);
        if self.claim(Namespace::Variable, &name, node.span) == Claim::New {
            let function = Function::new(name.clone(), Vec::new(), value, node.span);
            let id = self.program.computations.push(Function { is_constant: true, ..function });
            self.names.constants.insert(name, id);
            self.uses.watched.push(Variable::Constant(id));
        }
        Some(())
    }

    fn require_constant(&mut self, value: &Expr) {
        let program = &self.program;
        let obstacle = evaluated(program, value).into_iter().find_map(|(expr, lead)| {
            let what = match &expr.kind {
                ExprKind::Global(id) => {
                    format!("`{}`, which can change", program.globals[*id].name)
                }
                ExprKind::HostCall(..) => "an extra computation".to_owned(),
                ExprKind::Deref(_) => "the target of a pointer".to_owned(),
                ExprKind::Vary(..) | ExprKind::Pick(_) => "something that varies".to_owned(),
                ExprKind::Visits(_) | ExprKind::Chosen(_) | ExprKind::Turns => {
                    "what the player has done".to_owned()
                }
                _ if draws(expr) => "chance".to_owned(),
                _ => return None,
            };
            Some((format!("a constant cannot depend on {what}"), lead.span))
        });
        if let Some((message, span)) = obstacle {
            let hint = "a constant is not saved, so it is made of literals and other constants; \
                        make this a `global`";
            self.report(Diagnostic::error(INVALID_USE, span, message).hint(hint));
        }
    }

    /// When a global of version 2 gets `value`. `steps` is whether instructions prepare it.
    pub(super) fn timing(&mut self, value: &Expr, has_steps: bool) -> Timing {
        let (program, mut is_late, mut is_drawn) = (&self.program, has_steps, false);
        let mut obstacle = None;
        for (expr, lead) in evaluated(program, value) {
            is_drawn |= draws(expr)
                || matches!(expr.kind, ExprKind::Eval(..) | ExprKind::Vary(..) | ExprKind::Pick(_));
            match &expr.kind {
                ExprKind::Global(id) => {
                    let global = &program.globals[*id];
                    is_late |= global.timing != Timing::Early;
                    if global.timing == Timing::InPlace && !global.external {
                        let what = format!("`{}`, a global of version 1", global.name);
                        obstacle = Some((what, lead.span));
                    }
                }
                ExprKind::HostCall(..) => {
                    obstacle = Some(("an extra computation".into(), lead.span))
                }
                ExprKind::Eval(..) | ExprKind::Deref(_) => is_late = true,
                _ => {}
            }
        }
        if let Some((what, span)) = obstacle {
            let message =
                format!("a global gets its value before anything runs, so it cannot use {what}");
            let hint = "declare the global with no value, and then `set!` it";
            self.report(Diagnostic::error(INVALID_USE, span, message).hint(hint));
        }
        // Chance is drawn, and a `vary` or a `pick` advances, in the order of the declarations.
        is_late |= is_drawn && self.opening.has_late_draw;
        self.opening.has_late_draw |= is_late && is_drawn;
        if is_late { Timing::First } else { Timing::Early }
    }

    /// Moves the statements from `start` on to the opening of the top level.
    pub(super) fn hoist(&mut self, start: usize, timing: Timing) {
        let stmts = self.out.drain(start..);
        match timing {
            Timing::Early => self.opening.early.extend(stmts),
            _ => self.opening.first.extend(stmts),
        }
    }

    pub fn open_top_level(&mut self, stmts: &mut Vec<Stmt>) {
        let opening = std::mem::take(&mut self.opening);
        debug_assert!(opening.early.iter().all(|it| matches!(it.kind, StmtKind::Initialise(..))));
        stmts.splice(..0, opening.early.into_iter().chain(opening.first));
    }
}
