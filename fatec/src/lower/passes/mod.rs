//! Rewrites of a function's lowered code. None changes what it does.

mod dispatch;
mod divide;
mod elements;
mod moves;
mod pops;
mod prune;
mod registers;
mod usage;
mod wire;

use std::collections::BTreeSet;
use std::mem::take;

pub(super) use dispatch::dispatch;
pub(super) use divide::{HEAVY, OUTCOMES};
pub(super) use wire::wire;

use super::draft::Draft;
use crate::lowered::{Member, Node, Place, Root, Stmt};
use crate::program::VariableId;

pub(super) fn finish(draft: &mut Draft<'_>) {
    let mut own = take(&mut draft.function.bodies[0].block);
    prune::prune(draft.program, &mut own);
    divide::divide(draft, &mut own);
    draft.function.bodies[0].block = own;

    let mut bodies = take(&mut draft.function.bodies);
    for body in &mut bodies {
        Node::Block(&mut body.block).each(&mut |node| {
            if let Node::Block(block) = node {
                pops::fuse_pops(&draft.function.page.sites, &mut block.stmts);
                speed_up_loops(draft, &mut block.stmts);
            }
        });
        prune::prune(draft.program, &mut body.block);
        moves::move_last_uses(&draft.function.variables, &mut body.block);
        usage::note_usage(&mut draft.function.variables, body);
    }
    draft.function.bodies = bodies;
}

fn speed_up_loops(draft: &mut Draft<'_>, stmts: &mut Vec<Stmt>) {
    let is_loop = |stmt: &Stmt| matches!(stmt, Stmt::Loop(..) | Stmt::For(..));
    if !stmts.iter().any(is_loop) {
        return;
    }
    for mut stmt in take(stmts) {
        let mut after = Vec::new();
        if is_loop(&stmt) && !is_dispatch(&mut stmt) {
            after = registers::copy_slots(draft, &mut stmt, stmts);
            elements::hold_lists(draft, &mut stmt, stmts);
        }
        stmts.push(stmt);
        stmts.extend(after);
    }
}

/// Whether it is the loop around the arms of a resume function.
fn is_dispatch(repeat: &mut Stmt) -> bool {
    let mut has_goto = false;
    Node::Stmt(repeat).each(&mut |node| has_goto |= matches!(node, Node::Stmt(Stmt::Goto(_))));
    has_goto
}

/// A variable or global, and fields of it.
type Path = (Root, Vec<Member>);

fn path(place: &Place) -> Option<Path> {
    match place {
        Place::Variable(variable) => Some((Root::Variable(*variable), Vec::new())),
        Place::Global(global) => Some((Root::Global(*global), Vec::new())),
        Place::Field(whole, member) => {
            path(whole).map(|(root, members)| (root, [members, vec![*member]].concat()))
        }
        _ => None,
    }
}

/// Hands `f` each use in `code` of something that is declared outside it.
fn each_free_use(code: Node<'_>, f: &mut dyn FnMut(Root, crate::lowered::Access)) {
    let mut declared = BTreeSet::new();
    code.each(&mut |node| {
        if let Node::Binding(variable) = node {
            declared.insert(Root::Variable(variable));
        }
        node.own_uses(&mut |root, access| {
            if !declared.contains(&root) {
                f(root, access);
            }
        });
    });
}

/// Makes `code` use other variables.
fn rename(code: Node<'_>, renamed: &dyn Fn(VariableId) -> Option<VariableId>) {
    code.each(&mut |node| {
        if let Node::Place(Place::Variable(variable) | Place::Cell(_, variable, _), _) = node {
            *variable = renamed(*variable).unwrap_or(*variable);
        }
    });
}
