//! Lets a loop keep the numbers and pointers of its frame in registers.
//!
//! The optimiser keeps nothing of the frame in a register past a call, or past the atomic test that
//! comes before a change to a collection. So a loop with either works on copies of the slots that
//! it writes, and stores them when it ends or rests.

use std::collections::{BTreeMap, BTreeSet};

use super::rename;
use crate::lower::draft::Draft;
use crate::lowered::{Access, Callee, Expr, Holder, Node, Place, Step, Stmt, Ty};
use crate::program::{Type, VariableId};

/// Adds what makes the copies to `before`, and returns what stores them after the loop.
pub(super) fn copy_slots(
    draft: &mut Draft<'_>,
    repeat: &mut Stmt,
    before: &mut Vec<Stmt>,
) -> Vec<Stmt> {
    let (mut written, mut has_barrier) = (BTreeSet::new(), false);
    Node::Stmt(repeat).each(&mut |node| match node {
        Node::Place(Place::Variable(variable), Access::Write) => written.extend([*variable]),
        Node::Place(Place::Element(..) | Place::Entry(..) | Place::Target(..), Access::Write) => {
            has_barrier = true
        }
        Node::Expr(Expr::Call(Callee::Visited(..), _)) => has_barrier = true,
        Node::Expr(Expr::Call(Callee::Routine(routine), operands))
            if routine.path().starts_with('.') =>
        {
            has_barrier |= matches!(operands[0], Expr::Borrow(_, Access::Write));
        }
        Node::Stmt(Stmt::Assign(_, Expr::Clone(_))) => has_barrier = true,
        _ => {}
    });
    let mut copies = BTreeMap::new();
    for slot in written.into_iter().filter(|_| has_barrier) {
        let variable = draft.function.variables[slot].clone();
        let is_light =
            draft.is_copy(&variable.ty) || matches!(variable.ty, Ty::Story(Type::Ptr(_)));
        if variable.holder == Holder::Slot && is_light {
            let copy = draft.temporary(&format!("{}_copy", variable.name), variable.ty);
            before.push(Stmt::Let(copy, read(draft, slot)));
            copies.insert(slot, copy);
        }
    }
    let stores =
        copies.iter().map(|(slot, copy)| Stmt::Assign(Place::Variable(*slot), read(draft, *copy)));
    let stores: Vec<_> = stores.collect();
    if !stores.is_empty() {
        rename(Node::Stmt(repeat), &|slot| copies.get(&slot).copied());
        Node::Stmt(repeat).each(&mut |node| {
            if let Node::Block(block) = node
                && let [Stmt::Leave(Step::Rest(_))] = block.stmts[..]
            {
                block.stmts.splice(..0, stores.iter().cloned());
            }
        });
    }
    stores
}

fn read(draft: &Draft<'_>, variable: VariableId) -> Expr {
    let place = Place::Variable(variable);
    if draft.is_copy(&draft.function.variables[variable].ty) {
        Expr::Copy(place)
    } else {
        Expr::Clone(place)
    }
}
